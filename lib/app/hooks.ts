import type { FaultSource } from "../common/errors.js";
import { nameOf } from "../container/instance.js";
import type { HookName } from "../container/markers.js";
import type { Run } from "../container/records.js";

export const sourceOf = (run: Run, feature = "lifecycle"): FaultSource => ({
  module: nameOf(run.instance),
  feature,
});

/** Calls a lifecycle hook of a module or a service, if it has that one. */
export const callHook = (run: Run, name: HookName): unknown =>
  run.instance.hooks?.[name]?.(run.params?.() ?? {});

/** A hook that gives up because its signal was aborted has done as it was asked. */
export function isAbort({ controller }: Run, error: unknown): boolean {
  return !!controller?.signal.aborted && (error as Error | undefined)?.name === "AbortError";
}

/** A stop takes the run from its instance. */
export const isAlive = (run: Run): boolean => run.instance.run === run;
