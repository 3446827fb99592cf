// A start takes a group of instances through the kinds' `willStart`, their own `willStart`, the kinds' `start`,
// `init` and `didStart`. Any call into users' code may stop a run, so each step asks first whether it is still alive.
import { dependenciesOf, inOrder, nameOf, pathTo, reach } from "../container/instance.js";
import { isQueued, move, moveOnStart } from "../container/phases.js";
import type { StartGroup, Hold, Instance, Run } from "../container/records.js";
import { locate, type ModulistError } from "../errors.js";
import { isThenable } from "../objects.js";
import type { Undo } from "../types/index.js";
import type { Track } from "./activity.js";
import { disposedError, type AppPhase } from "./appPhase.js";
import type { Faults } from "./faults.js";
import { tellHolds } from "./holds.js";
import { callHook, isAbort, sourceOf } from "./hooks.js";
import type { Kinds } from "./kinds.js";
import { all, drive, type Pending, type Steps } from "./steps.js";
import type { Stopper } from "./stop.js";
import type { Turns } from "./turns.js";

/** Starts the held instances and their dependencies, if the app runs. `done` hears once: when all run, or the first fault. */
export type Start = (holds: readonly Hold[], done: (error?: ModulistError) => void) => void;

export interface StartListener {
  /** Gives the parameters of a run's hooks. */
  paramsFor: (run: Run) => () => object;
  onRunning: (instance: Instance) => void;
  graphChanged: () => void;
}

export const isAlive = (run: Run): boolean => run.instance.run === run;

export function createStart(
  app: AppPhase,
  { parts }: Kinds,
  { stop, stopping }: Stopper,
  asOneChange: (work: () => void) => void,
  turns: Turns,
  faults: Faults,
  track: Track,
  { paramsFor, onRunning, graphChanged }: StartListener,
): Start {
  let order = 0;

  function queue(roots: Instance[]): void {
    const idle = (instances: Instance[]): Instance[] => instances.filter(({ run }) => !run);
    const instances = inOrder(reach(idle(roots), (each) => idle(dependenciesOf(each))));
    let left = instances.length;
    if (!left) return;
    const group: StartGroup = { countDown: () => void (--left || runs.forEach(didStart)) };
    const runs = instances.map((instance) => createRun(instance, group));
    group.opening = drive(open(runs, group));
    graphChanged();
  }

  function createRun(instance: Instance, group: StartGroup): Run {
    const controller = instance.hooks && new AbortController();
    const run: Run = {
      instance,
      order: order++,
      group,
      params: undefined,
      controller,
      undos: [],
      checked: 0,
      time: 0,
    };
    if (controller) run.params = paramsFor(run);
    instance.run = run;
    instance.error = undefined;
    moveOnStart(instance);
    return run;
  }

  /** The earlier runs of the same instances must have stopped, and the kinds of dependencies have started. */
  function obstacles(runs: Run[], group: StartGroup): Pending {
    const alive = runs.filter(isAlive).map(({ instance }) => instance);
    const waits: Pending[] = [];
    // By name, because a hot swap makes a new instance.
    const names = new Set(stopping.size ? alive.map(nameOf) : []);
    for (const [instance, work] of stopping)
      if (names.has(nameOf(instance)) || instance.run?.group === group) waits.push(work);
    for (const { edges } of alive) {
      for (const { to } of edges) {
        const other = to.run?.group ?? group;
        const isEarly = isQueued(to) || to.phase === "starting";
        // With no `opening` yet, that group is further up this very call stack.
        if (other !== group && isEarly) waits.push(other.opening ?? Promise.resolve());
      }
    }
    return all(waits);
  }

  /** Everything before `init`. */
  function* open(runs: Run[], group: StartGroup): Steps {
    for (let wait = turns.afterUserCode(); (wait ??= obstacles(runs, group)); wait = undefined) yield wait;
    const preparing: Pending[] = [];
    for (const run of runs) {
      callKinds(run, "willStart", (result, onFault) => {
        if (isThenable(result)) preparing.push(Promise.resolve(result).then(() => undefined, onFault));
      });
    }
    yield all(preparing);
    for (const run of runs) {
      if (!isAlive(run)) continue;
      move(run.instance, "starting");
      if (!run.instance.hooks) continue;
      const began = performance.now();
      try {
        yield turns.callUserCode(() => callHook(run, "willStart"));
      } catch (error) {
        fail(run, "willStart", error);
      }
      run.time += performance.now() - began;
    }
    for (const run of runs) {
      callKinds(
        run,
        "start",
        (undo, _, feature) => undo && run.undos.push([undo as Undo, sourceOf(run, feature)]),
      );
    }
    for (const [feature, part] of parts)
      void turns.callUserCode(() => faults.attempt(() => part.afterStart?.(), { feature }));
    for (const run of runs) if (isAlive(run)) move(run.instance, "waiting");
    init([...runs]);
  }

  function callKinds(
    run: Run,
    step: "willStart" | "start",
    take: (result: unknown, onFault: (error: unknown) => void, feature: string) => void,
  ): void {
    const { info } = run.instance;
    if (!info?.enabled) return;
    for (const { kind, content } of info.features) {
      const part = parts.get(kind.feature);
      if (!part?.[step] || !isAlive(run)) continue;
      const onFault = (error: unknown): void => fail(run, "Starting it", error, kind.feature);
      const began = performance.now();
      try {
        take(
          turns.callUserCode(() => part[step]?.(content, info.module)),
          onFault,
          kind.feature,
        );
      } catch (error) {
        onFault(error);
      }
      run.time += performance.now() - began;
    }
  }

  /** Runs the `init` of each run whose dependencies are running. The list grows as runs finish. */
  function init(candidates: Run[]): void {
    for (const run of candidates) {
      const { instance } = run;
      const { edges, hooks, fromParent } = instance;
      if (!isAlive(run) || instance.phase !== "waiting") continue;
      while (edges[run.checked]?.to.phase === "running") run.checked++;
      if (run.checked < edges.length) continue;
      move(instance, "initializing");
      const began = hooks ? performance.now() : 0;
      const onFault = (error: unknown): void => fail(run, "init", error);
      try {
        const result =
          fromParent?.whenStarted?.() ?? (hooks && turns.callUserCode(() => callHook(run, "init")));
        if (isThenable(result)) result.then(() => init(finish(run, began, [])), onFault);
        else finish(run, began, candidates);
      } catch (error) {
        onFault(error);
      }
    }
  }

  /** Marks a run as running, and adds its dependents to the candidates for `init`. */
  function finish(run: Run, began: number, candidates: Run[]): Run[] {
    if (!isAlive(run)) return candidates;
    const { instance } = run;
    move(instance, "running");
    if (began) run.time += performance.now() - began;
    onRunning(instance);
    run.group.countDown();
    if (isAlive(run)) tellHolds([instance]);
    graphChanged();
    for (const dependent of instance.dependents) if (dependent.run) candidates.push(dependent.run);
    return candidates;
  }

  function didStart(run: Run): void {
    if (!run.instance.hooks || !isAlive(run)) return;
    const work = drive(callDidStart(run));
    if (work) track(work, `${nameOf(run.instance)} didStart`);
  }

  function* callDidStart(run: Run): Steps {
    try {
      yield turns.callUserCode(() => callHook(run, "didStart"));
    } catch (error) {
      if (!isAbort(run, error)) faults.report(error, sourceOf(run));
    }
  }

  /** A failed start takes with it all that waits for it. */
  function fail(run: Run, step: string, thrown: unknown, feature?: string): void {
    if (isAbort(run, thrown)) return;
    const source = sourceOf(run, feature);
    const error = locate(thrown, "START_FAILED", `${step} failed`, { ...source, path: pathTo(run.instance) });
    faults.report(error, source);
    const markFailed = (): Instance[] => {
      const reached = isAlive(run) ? [...reach([run.instance], (each) => each.dependents)] : [];
      const failed = reached.filter((each) => each.run);
      for (const each of failed) each.error = error;
      return failed;
    };
    asOneChange(() => {
      // The holders go first, so that what they give up stops in one reverse order.
      tellHolds(markFailed(), error);
      // Left are those that something else holds, and what a `stop` hook or a swap has just built on it.
      const rest = markFailed();
      void stop(rest);
      tellHolds(rest, error);
    });
  }

  return (holds, done) => {
    if (app.now === "disposed") return done(disposedError());
    const waiting = app.now === "running" ? holds.filter(({ instance }) => instance.phase !== "running") : [];
    let left = waiting.length;
    if (!left) return done();
    const onStart: Hold["onStart"] = (error) => {
      if (!error && --left) return;
      for (const hold of waiting) hold.onStart = undefined;
      done(error);
    };
    for (const hold of waiting) hold.onStart = onStart;
    queue(waiting.map(({ instance }) => instance));
  };
}
