import { nameOf, type Node } from "../container/node.js";
import type { ModulistError } from "../errors.js";
import { turnOf, whileBusy, type Core } from "./core.js";
import { undoAll } from "./kinds.js";
import { callAndReport, type Run } from "./run.js";
import { createStarter, type Progress } from "./starter.js";
import { all, drive, type Pending, type Steps } from "./steps.js";

/** Which nodes run, and how they stop. */
export interface Lifecycle {
  /** Starts these nodes and their dependencies, but none that runs already. Their holds hear the outcome. */
  start: (nodes: Iterable<Node>) => void;
  /** Stops these nodes in reverse order. */
  stop: (nodes: Iterable<Node>) => Pending;
  /** Work that must end before a node may start again or leave. */
  stopping: ReadonlyMap<Node, Promise<void>>;
  /** Nodes whose last start failed, and why. */
  failed: WeakMap<Node, ModulistError>;
  /** How long a node took to start, or nothing if it is not ready. */
  timeOf: (node: Node) => number | undefined;
}

export function createLifecycle(core: Core, progress: Progress): Lifecycle {
  const runs = new Map<Node, Run>();
  const stopping = new Map<Node, Promise<void>>();
  const stopsOf = (nodes: Iterable<Node>): Pending[] => [...nodes].map((node) => stopping.get(node));

  function stop(given: Iterable<Node>): Pending {
    const nodes = [...given];
    const turn = turnOf(core);
    const ending = nodes.flatMap((node) => runs.get(node) ?? []).sort((a, b) => b.order - a.order);
    for (const { node } of ending) runs.delete(node);
    let previous = turn;
    for (const run of ending) {
      const { node, stage } = run;
      // Later, so that a batch that is failing as a whole is stopped before its `didStart` could run.
      if (stage !== "ready") queueMicrotask(run.leave);
      const work = stage === "queued" ? undefined : whileBusy(core, () => drive(close(run, previous)));
      if (!work) continue;
      previous = work.then(() => void stopping.delete(node));
      stopping.set(node, previous);
      core.track(previous, `${nameOf(node)} stop`);
    }
    core.changed();
    const stopped = (): Pending => all(stopsOf(nodes));
    return turn ? turn.then(stopped) : stopped();
  }

  /** A run only ever waits for runs that began after it, so no two wait for each other. */
  function* close(run: Run, previous: Pending): Steps {
    yield previous;
    if (stopping.size) yield all(stopsOf(run.node.dependents));
    run.controller?.abort();
    if (run.hooks) yield* callAndReport(core, run, "stop");
    undoAll(core, run.undos);
  }

  return {
    start: createStarter(core, runs, progress),
    stop,
    stopping,
    failed: new WeakMap(),
    timeOf(node) {
      const run = runs.get(node);
      return run?.stage === "ready" ? run.time : undefined;
    },
  };
}
