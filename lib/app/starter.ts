import { isThenable } from "../container/construct.js";
import { dependenciesOf, inOrder, nameOf, pathTo, reach, type Node } from "../container/node.js";
import { locate } from "../errors.js";
import { turnOf, whileBusy, type Core } from "./core.js";
import { undoAll } from "./kinds.js";
import { callAndReport, callHook, isAbort, sourceOf, type Run } from "./run.js";
import { all, drive, type Pending, type Steps } from "./steps.js";

/** What the lifecycle tells the splash screen. */
export interface Progress {
  show: (module: string, message: string) => void;
  ready: (node: Node) => void;
}

/**
 * Takes a batch of nodes through `willStart`, the kinds, `init` and `didStart`.
 * Any call into users' code may stop a run, so each step asks first whether its run is still alive.
 */
export function createStarter(
  core: Core,
  runs: Map<Node, Run>,
  progress: Progress,
): (roots: Iterable<Node>) => void {
  let order = 0;
  const isAlive = (run: Run): boolean => runs.get(run.node) === run;
  const idle = (nodes: Node[]): Node[] => nodes.filter((node) => !runs.has(node));

  function enlist(node: Node, leave: () => void): Run {
    const declared = node.enabled ? node.facts?.declared : undefined;
    const hooks = declared?.find(({ kind }) => kind.feature === "lifecycle")?.content as Run["hooks"];
    const run: Run = {
      node,
      order: order++,
      stage: "queued",
      hooks,
      controller: hooks && new AbortController(),
      undos: [],
      checked: 0,
      leave,
      show: hooks && ((message) => void (isAlive(run) && progress.show(nameOf(node), message))),
      time: 0,
    };
    core.lifecycle.failed.delete(node);
    runs.set(node, run);
    return run;
  }

  /** The earlier runs of the same instances must have stopped, and the kinds of dependencies have started. */
  function obstacles(batch: Run[]): Pending[] {
    const { stopping } = core.lifecycle;
    const alive = batch.filter(isAlive);
    const waits: Pending[] = [];
    // By name, because a hot swap gives an instance a new node.
    const names = new Set(stopping.size ? alive.map(({ node }) => nameOf(node)) : []);
    for (const [node, work] of stopping) if (names.has(nameOf(node))) waits.push(work);
    for (const { node, leave } of alive) {
      for (const { to } of node.edges) {
        const run = runs.get(to);
        // The runs of one batch share their `leave`.
        if (!run || run.leave === leave) continue;
        // With no `opening` yet, its batch is further up this very call stack.
        if (run.stage === "queued" || run.stage === "begun") waits.push(run.opening ?? Promise.resolve());
      }
    }
    return waits;
  }

  function* open(batch: Run[]): Steps {
    for (let wait = turnOf(core); (wait ??= all(obstacles(batch))); wait = undefined) yield wait;
    for (const run of batch) {
      if (!isAlive(run)) continue;
      run.stage = "begun";
      if (!run.hooks) continue;
      const began = performance.now();
      try {
        yield callHook(core, run, "willStart");
      } catch (error) {
        abandon(run, "willStart", error);
      }
      run.time += performance.now() - began;
    }
    for (const run of batch) startKinds(run);
    for (const [feature, part] of core.kinds.parts) {
      whileBusy(core, () => undoAll(core, [[() => part.afterStart?.(), { feature }]]));
    }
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
        const undo = whileBusy(core, () => part.start?.(content, facts.module));
        if (undo) run.undos.push([undo, sourceOf(run, kind.feature)]);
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
        const result = loan?.ready ?? (run.hooks && callHook(core, run, "init"));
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
    if (isAlive(run)) core.holds.tell([run.node]);
    core.changed();
    for (const dependent of run.node.dependents) {
      const next = runs.get(dependent);
      if (next) queue.push(next);
    }
    return queue;
  }

  /** A failed start takes with it all that waits for it. */
  function abandon(run: Run, step: string, thrown: unknown, feature?: string): void {
    if (isAbort(run, thrown)) return;
    const source = sourceOf(run, feature);
    const error = locate(thrown, "START_FAILED", `${step} failed`, { ...source, path: pathTo(run.node) });
    core.report(error, source);
    const doom = (): Node[] => {
      const reached = isAlive(run) ? [...reach([run.node], (node) => node.dependents)] : [];
      const nodes = reached.filter((node) => runs.has(node));
      for (const node of nodes) core.lifecycle.failed.set(node, error);
      return nodes;
    };
    core.hub.batch(() => {
      // The holders go first, so that what they give up stops in one reverse order.
      core.holds.tell(doom(), error);
      // Left are those that something else holds, and what a `stop` hook or a swap has just built on it.
      const rest = doom();
      void core.lifecycle.stop(rest);
      core.holds.tell(rest, error);
    });
  }

  return (roots) => {
    const nodes = inOrder(reach(idle([...roots]), (node) => idle(dependenciesOf(node))));
    let left = nodes.length;
    if (!left) return;
    const batch = nodes.map((node) => enlist(node, leave));
    function leave(): void {
      if (--left) return;
      for (const run of batch) {
        const work = run.hooks && isAlive(run) && drive(callAndReport(core, run, "didStart"));
        if (work) core.track(work, `${nameOf(run.node)} didStart`);
      }
    }
    const opening = drive(open(batch));
    if (opening) for (const run of batch) run.opening = opening;
    core.changed();
  };
}
