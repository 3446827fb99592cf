import { nameOf, type Node } from "../container/node.js";
import type { FaultSource } from "../errors.js";
import type { Undo } from "../types/index.js";
import { whileBusy, type Core } from "./core.js";
import type { Pending, Steps } from "./steps.js";

type HookName = "willStart" | "init" | "didStart" | "stop";

/** One start of one node, until it is stopped. */
export interface Run {
  node: Node;
  /** Rises with each run, so a run's is above its dependencies'. */
  order: number;
  stage: "queued" | "begun" | "open" | "init" | "ready";
  hooks: Partial<Record<HookName, (params: object) => unknown>> | undefined;
  controller: AbortController | undefined;
  undos: [Undo | void, FaultSource][];
  /** How many of its edges are known to lead to a ready node. */
  checked: number;
  /** Until the kinds of its batch have started. */
  opening?: Pending;
  /** Tells its batch that this run no longer holds up `didStart`. */
  leave: () => void;
  show: ((message: string) => void) | undefined;
  time: number;
}

export const sourceOf = (run: Run, feature = "lifecycle"): FaultSource => ({
  module: nameOf(run.node),
  feature,
});

export function callHook(core: Core, run: Run, name: HookName): unknown {
  const { app, kinds } = core;
  return whileBusy(core, () =>
    run.hooks?.[name]?.({
      ...kinds.hookParams,
      app,
      dispatch: app.store.dispatch,
      getState: app.store.getState,
      signal: run.controller?.signal,
      showStatus: run.show,
    }),
  );
}

/** For the hooks that cannot fail a start. */
export function* callAndReport(core: Core, run: Run, name: HookName): Steps {
  try {
    yield callHook(core, run, name);
  } catch (error) {
    if (name === "stop" || !isAbort(run, error)) core.report(error, sourceOf(run));
  }
}

/** A hook that gives up because its signal was aborted has done as it was asked. */
export function isAbort({ controller }: Run, error: unknown): boolean {
  return !!controller?.signal.aborted && (error as Error | undefined)?.name === "AbortError";
}
