import { inOrder, nameOf, pathTo, reach, type Node } from "../container/node.js";
import { isThenable } from "../container/construct.js";
import { locate, type FaultSource } from "../errors.js";
import type { Undo } from "../module/kind.js";
import type { Core } from "./core.js";
import { undoAll } from "./kinds.js";
import { all, drive, type Pending, type Steps } from "./steps.js";

type HookName = "willStart" | "init" | "didStart" | "stop";

/** One start of one node, until it is stopped. */
interface Run {
  node: Node;
  order: number;
  stage: "queued" | "begun" | "open" | "init" | "ready";
  hooks: Partial<Record<HookName, (params: object) => unknown>> | undefined;
  controller?: AbortController;
  undos: [Undo | void, FaultSource][];
  /** How many of its edges are known to lead to a ready node. */
  checked: number;
  /** Until the kinds of its batch have started. */
  opening?: Pending;
  /** Tells its batch that this run no longer holds up `didStart`. */
  leave: () => void;
  time: number;
}

export interface Lifecycle {
  /** Starts these nodes and their dependencies, but none that runs already. Their holds hear the outcome. */
  start: (nodes: Iterable<Node>) => void;
  /** Stops these nodes in reverse order. */
  stop: (nodes: Iterable<Node>) => Pending;
  /** Work that must end before a node may start again or leave. */
  stopping: ReadonlyMap<Node, Promise<void>>;
  /** Adds to that work. */
  wait: (node: Node, work: Promise<void>) => Promise<void>;
  /** Nodes whose last start failed. */
  failed: WeakSet<Node>;
  /** How long a node took to start, or nothing if it is not ready. */
  timeOf: (node: Node) => number | undefined;
}

/** What the lifecycle tells the splash screen. */
export interface Progress {
  show: (module: string, message: string) => void;
  ready: (node: Node) => void;
}

export function createLifecycle(core: Core, progress: Progress): Lifecycle {
  const runs = new Map<Node, Run>();
  const stopping = new Map<Node, Promise<void>>();
  const failed = new WeakSet<Node>();
  let order = 0;
  let stopDepth = 0;

  const isAlive = (run: Run): boolean => runs.get(run.node) === run;
  const sourceOf = (run: Run, feature = "lifecycle"): FaultSource => ({ module: nameOf(run.node), feature });

  function callHook(run: Run, name: HookName): unknown {
    const { app, kinds } = core;
    return run.hooks?.[name]?.({
      ...kinds.hookParams,
      app,
      dispatch: app.store.dispatch,
      getState: app.store.getState,
      signal: run.controller?.signal,
      showStatus: (message: string) => isAlive(run) && progress.show(nameOf(run.node), message),
    });
  }

  /** For the hooks that cannot fail a start. */
  function* callAndReport(run: Run, name: HookName): Steps {
    try {
      yield callHook(run, name);
    } catch (error) {
      if (name === "stop" || !isAbort(run, error)) core.report(error, sourceOf(run));
    }
  }

  /** A failed start takes with it all that waits for it. */
  function abandon(run: Run, step: string, thrown: unknown, feature?: string): void {
    if (isAbort(run, thrown)) return;
    const source = sourceOf(run, feature);
    const error = locate(thrown, "START_FAILED", `${step} failed`, { ...source, path: pathTo(run.node) });
    core.report(error, source);
    if (!isAlive(run)) return;
    const doomed = [...reach([run.node], (node) => node.dependents)].filter((node) => runs.has(node));
    const doomedRuns = doomed.map((node) => runs.get(node) as Run);
    core.hub.batch(() => {
      for (const node of doomed) failed.add(node);
      core.holds.tell(doomed, error);
      void stop(doomedRuns.filter(isAlive).map(({ node }) => node));
    });
  }

  function start(roots: Iterable<Node>): void {
    const idle = (nodes: Node[]): Node[] => nodes.filter((node) => !runs.has(node));
    const nodes = inOrder(reach(idle([...roots]), ({ edges }) => idle(edges.map(({ to }) => to))));
    if (!nodes.length) return;
    let left = nodes.length;
    const batch = nodes.map((node) => {
      const declared = node.enabled ? node.facts?.declared : undefined;
      const hooks = declared?.find(({ kind }) => kind.feature === "lifecycle")?.content as Run["hooks"];
      const run: Run = {
        node,
        order: order++,
        stage: "queued",
        hooks,
        undos: [],
        checked: 0,
        leave,
        time: 0,
      };
      if (hooks) run.controller = new AbortController();
      failed.delete(node);
      runs.set(node, run);
      return run;
    });
    function leave(): void {
      if (--left) return;
      for (const run of batch) {
        const work = run.hooks && isAlive(run) && drive(callAndReport(run, "didStart"));
        if (work) core.track(work, `${nameOf(run.node)} didStart`);
      }
    }
    const opening = drive(open(batch));
    if (opening) for (const run of batch) run.opening = opening;
    core.changed();
  }

  function* open(batch: Run[]): Steps {
    // Asked for from within a stop, whose later nodes are not in `stopping` yet.
    if (stopDepth) yield Promise.resolve();
    const members = new Set(batch);
    const openingOf = (run?: Run): Pending => (run && !members.has(run) ? run.opening : undefined);
    const waits = batch.flatMap(({ node }) => [
      stopping.get(node),
      ...node.edges.map(({ to }) => openingOf(runs.get(to))),
    ]);
    yield all(waits);

    for (const run of batch) {
      if (!isAlive(run)) continue;
      run.stage = "begun";
      if (!run.hooks) continue;
      const began = performance.now();
      try {
        yield callHook(run, "willStart");
      } catch (error) {
        abandon(run, "willStart", error);
      }
      run.time += performance.now() - began;
    }
    for (const run of batch) startKinds(run);
    for (const [feature, part] of core.kinds.parts) undoAll(core, [[() => part.afterStart?.(), { feature }]]);
    for (const run of batch) {
      run.stage = "open";
      run.opening = undefined;
    }
    advance([...batch]);
  }

  function startKinds(run: Run): void {
    const { facts } = run.node;
    if (!facts?.enabled) return;
    for (const { kind, content } of facts.declared) {
      const part = core.kinds.parts.get(kind.feature);
      if (!part?.start || !isAlive(run)) continue;
      const began = performance.now();
      try {
        run.undos.push([part.start(content, facts.module), sourceOf(run, kind.feature)]);
        // It may have been released by something that it dispatched.
        if (!isAlive(run)) undoAll(core, run.undos);
      } catch (error) {
        abandon(run, "Starting it", error, kind.feature);
      }
      run.time += performance.now() - began;
    }
  }

  /** Runs the `init` of each run whose dependencies are ready. The queue grows as runs become ready. */
  function advance(queue: Run[]): void {
    for (const run of queue) {
      if (run.stage !== "open" || !isAlive(run)) continue;
      const { edges, loan } = run.node;
      while (runs.get(edges[run.checked]?.to as Node)?.stage === "ready") run.checked++;
      if (run.checked < edges.length) continue;
      run.stage = "init";
      const began = run.hooks ? performance.now() : 0;
      const onError = (error: unknown): void => abandon(run, "init", error);
      try {
        const result = loan?.ready ?? (run.hooks && callHook(run, "init"));
        if (isThenable(result)) result.then(() => advance(finish(run, began, [])), onError);
        else finish(run, began, queue);
      } catch (error) {
        onError(error);
      }
    }
  }

  function finish(run: Run, began: number, queue: Run[]): Run[] {
    if (!isAlive(run)) return queue;
    run.stage = "ready";
    if (began) run.time += performance.now() - began;
    progress.ready(run.node);
    run.leave();
    core.holds.tell([run.node]);
    core.changed();
    for (const dependent of run.node.dependents) {
      const next = runs.get(dependent);
      if (next) queue.push(next);
    }
    return queue;
  }

  function stop(given: Iterable<Node>): Pending {
    const nodes = [...given];
    const ending = nodes.flatMap((node) => runs.get(node) ?? []).sort((a, b) => b.order - a.order);
    for (const { node } of ending) runs.delete(node);
    let previous: Pending;
    stopDepth++;
    for (const run of ending) {
      const { node } = run;
      // Later, so that a batch that is failing as a whole is stopped before its `didStart` could run.
      if (run.stage !== "ready") queueMicrotask(run.leave);
      const earlier = stopping.size && [node, ...node.dependents].map((each) => stopping.get(each));
      const work = drive(close(run, earlier ? all([previous, ...earlier]) : undefined));
      if (!work) continue;
      previous = wait(node, work);
      core.track(previous, `${nameOf(node)} stop`);
    }
    stopDepth--;
    core.changed();
    return all(nodes.map((node) => stopping.get(node)));
  }

  function wait(node: Node, work: Promise<void>): Promise<void> {
    const done: Promise<void> = work.then(() => void (stopping.get(node) === done && stopping.delete(node)));
    stopping.set(node, done);
    return done;
  }

  function* close(run: Run, turn: Pending): Steps {
    const begun = run.stage !== "queued";
    yield turn;
    run.controller?.abort();
    if (begun && run.hooks) yield* callAndReport(run, "stop");
    undoAll(core, run.undos);
  }

  return {
    start,
    stop,
    stopping,
    wait,
    failed,
    timeOf(node) {
      const run = runs.get(node);
      return run?.stage === "ready" ? run.time : undefined;
    },
  };
}

/** A hook that gives up because its signal was aborted has done as it was asked. */
function isAbort({ controller }: Run, error: unknown): boolean {
  return !!controller?.signal.aborted && (error as Error | undefined)?.name === "AbortError";
}
