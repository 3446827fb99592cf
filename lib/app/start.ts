// A start takes a group of instances through the kinds' `willStart`, their own `willStart`, the kinds' `start`,
// `init` and `didStart`. Any call into users' code may stop a run, so each step asks first whether it is still alive.
import { locate, type ModulistError } from "../common/errors.js";
import { all, drive, guard, type Pending, type Steps } from "../common/steps.js";
import { dependenciesOf, inOrder, nameOf, pathTo, reach } from "../container/instance.js";
import { isQueued, move, moveOnStart } from "../container/phases.js";
import type { Hold, Instance, Run, StartGroup } from "../container/records.js";
import type { ModuleInfo } from "../module/info.js";
import type { Undo } from "../types/kind.js";
import { disposedError, type Base } from "./base.js";
import { tellHolds } from "./holds.js";
import type { Kinds } from "./kinds.js";
import { callHook, isAlive, sourceOf, type Stopper } from "./stop.js";

/** Starts the held instances and their dependencies, if the app runs. `done` is called once: when all of them run, or with the first fault. */
export type Start = (holds: readonly Hold[], done: (error?: ModulistError) => void) => void;

interface Uses extends Pick<
  Base,
  "phase" | "store" | "turns" | "faults" | "track" | "noteHook" | "graphChanged" | "isolator"
> {
  kinds: Kinds;
  stopper: Stopper;
  /** Gives the parameters of a run's hooks. */
  paramsFor: (run: Run) => () => object;
  onRunning: (instance: Instance) => void;
}

/** A hook that gives up because its signal was aborted has done as it was asked. */
const isAbort = ({ controller }: Run, error: unknown): boolean =>
  !!controller?.signal.aborted && (error as Error | undefined)?.name === "AbortError";

export function createStart(uses: Uses): Start {
  const { phase, store, kinds, stopper, turns, faults, track, graphChanged, paramsFor, onRunning } = uses;
  const [{ parts }, { stopping }] = [kinds, stopper];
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

  /** What a group must wait for: a restart's reset, the stop of earlier runs of its instances, and the start of its dependencies' kinds. */
  function obstacles(runs: Run[], group: StartGroup): Pending {
    const alive = runs.filter(isAlive).map(({ instance }) => instance);
    const waits: Pending[] = [phase.pause];
    // By name, because a hot swap makes a new instance.
    const names = new Set(stopping.size ? alive.map(nameOf) : []);
    for (const [instance, work] of stopping) if (names.has(nameOf(instance))) waits.push(work);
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

  /** Calls users' code as a step of a run, which its failure ends. */
  function call(run: Run, step: string, work: () => unknown, feature?: string): Pending {
    const began = performance.now();
    const addTime = (): void => void (run.time += performance.now() - began);
    const pending = guard(
      () => turns.callUserCode(work),
      (error) => failRun(run, step, error, feature),
    );
    if (!pending) return void addTime();
    const forget = uses.noteHook(nameOf(run.instance), feature ? `${feature} willStart` : step);
    const limited = uses
      .isolator()
      ?.limitStart(run, step, pending, (error) => failRun(run, step, error, feature));
    return new Promise((resolve) => {
      const end = (): void => (forget(), resolve());
      // A stop ends the wait too, so that a hook which never ends does not hold up the rest of its group.
      run.undos.push([end, sourceOf(run)]);
      void (limited ?? pending).then(() => (addTime(), end()));
    });
  }

  /** Reports that a step of a run has thrown, and stops the run with all that waits for it. */
  function failRun(run: Run, step: string, thrown: unknown, feature?: string): void {
    if (isAbort(run, thrown)) return;
    const source = sourceOf(run, feature);
    const error = locate(thrown, "START_FAILED", `${step} failed`, { ...source, path: pathTo(run.instance) });
    if (isAlive(run) && uses.isolator()?.contain(run.instance, error, source)) return;
    // A step that has timed out may fail as well, later on.
    if (!run.instance.isEjected) faults.report(error, source);
    const markFailed = (): Instance[] => {
      const reached = isAlive(run) ? [...reach([run.instance], (each) => each.dependents)] : [];
      const failed = reached.filter((each) => each.run);
      for (const each of failed) each.error = error;
      return failed;
    };
    store.batch(() => {
      // The holders go first, so that the instances which they give up stop in one reverse order.
      tellHolds(markFailed(), error);
      // Some instances are still running: those with other holders, and any that a `stop` hook or a swap has just
      // built on them. So the list is made again.
      const rest = markFailed();
      void stopper.stop(rest);
      tellHolds(rest, error);
    });
  }

  /** Calls one function of each kind that a module declares. `start` gives an undo, and `willStart` may be async. */
  function callKinds(run: Run, step: "willStart" | "start", pending: Pending[] = []): void {
    const { info } = run.instance;
    if (!info?.enabled) return;
    for (const { kind, content } of info.features) {
      const { feature } = kind;
      const part = parts.get(feature);
      if (!part?.[step] || !isAlive(run)) continue;
      function work(): unknown {
        const result = part?.[step]?.(content, (info as ModuleInfo).module);
        if (step === "willStart") return result;
        return result && run.undos.push([result as Undo, sourceOf(run, feature)]);
      }
      const waiting = call(run, "Starting it", work, feature);
      if (waiting) pending.push(waiting);
    }
  }

  function tellKinds(step: "afterWillStart" | "afterStart"): void {
    for (const [feature, part] of parts)
      if (part[step]) void faults.attempt(() => turns.callUserCode(() => part[step]?.()), { feature });
  }

  /** Everything before `init`. */
  function* open(runs: Run[], group: StartGroup): Steps {
    for (let wait = turns.afterUserCode(); (wait ??= obstacles(runs, group)); wait = undefined) yield wait;
    const pending: Pending[] = [];
    for (const run of runs) callKinds(run, "willStart", pending);
    yield all(pending);
    tellKinds("afterWillStart");
    for (const run of runs) {
      if (!isAlive(run)) continue;
      move(run.instance, "starting");
      if (run.instance.hooks) yield call(run, "willStart", () => callHook(run, "willStart"));
    }
    for (const run of runs) callKinds(run, "start");
    tellKinds("afterStart");
    for (const run of runs) if (isAlive(run)) move(run.instance, "waiting");
    init([...runs]);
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
      const pending =
        (fromParent ?? hooks) && call(run, "init", fromParent?.whenStarted ?? (() => callHook(run, "init")));
      if (pending) void pending.then(() => init(finish(run, [])));
      else finish(run, candidates);
    }
  }

  /** Marks a run as running, and adds its dependents to the candidates for `init`. */
  function finish(run: Run, candidates: Run[]): Run[] {
    if (!isAlive(run)) return candidates;
    const { instance } = run;
    move(instance, "running");
    onRunning(instance);
    run.group.countDown();
    if (isAlive(run)) tellHolds([instance]);
    graphChanged();
    for (const dependent of instance.dependents) if (dependent.run) candidates.push(dependent.run);
    return candidates;
  }

  /** A failure of this hook is only reported. */
  function didStart(run: Run): void {
    if (!run.instance.hooks || !isAlive(run)) return;
    const pending = guard(
      () => turns.callUserCode(() => callHook(run, "didStart")),
      (error) => void (isAbort(run, error) || faults.report(error, sourceOf(run))),
    );
    if (pending) track(pending, `${nameOf(run.instance)} didStart`);
  }

  return (holds, done) => {
    if (phase.now === "disposed") return done(disposedError());
    const waiting =
      phase.now === "running" ? holds.filter(({ instance }) => instance.phase !== "running") : [];
    let left = waiting.length;
    if (!left) return done();
    const onStart: Hold["onStart"] = (error) => {
      if (!error && --left) return;
      for (const hold of waiting) hold.onStart = undefined;
      done(error);
    };
    for (const hold of waiting) hold.onStart = onStart;
    const roots = waiting.map(({ instance }) => instance);
    const isolator = uses.isolator();
    if (!isolator) return queue(roots);
    // A group waits for all of its `willStart` hooks, so each isolated module starts in a group of its own.
    const apart = new Set(roots.filter(isolator.of));
    queue(roots.filter((each) => !apart.has(each)));
    for (const each of apart) if (each.needs && phase.now === "running") queue([each]);
  };
}
