import { DEV } from "../common/development.js";
import { locate, type FaultSource, type ModulistError } from "../common/errors.js";
import { guard, type Pending } from "../common/steps.js";
import type { AppOptions, KindTools, Undo } from "../types/index.js";

/** The way to an app's `onError`. */
export interface Faults {
  report: KindTools["report"];
  /** Runs users' code whose failure must stop nothing else. For async code it gives a promise, which never rejects. */
  attempt: (work: () => unknown, source?: FaultSource) => Pending;
  /** Undoes things, last first, and empties the list. */
  undoAll: (undos: [Undo | void, FaultSource?][]) => void;
  /** Reports why a load, an import or a swap failed. Many may wait for one import, and it is reported once. */
  reportFailure: (thrown: unknown, what?: "Importing" | "Replacing") => ModulistError;
  /** Notes an error that has come out of a dispatch, and returns it. Whoever dispatched is not to blame for it. */
  noteEscape: (error: unknown) => unknown;
  hasEscaped: (error: unknown) => boolean;
}

export function createFaults(onError: AppOptions["onError"]): Faults {
  const failedImports = new WeakSet();

  /** Reported errors that are on their way to a caller, which may be a hook, a saga or a watcher. */
  const thrownOn = new WeakSet();

  function report(error: unknown, source: FaultSource = {}, isThrownOn = false): void {
    if (isThrownOn) thrownOn.add(Object(error) as object);
    else if (thrownOn.delete(error as object)) return;
    function log(): void {
      const place = `[redux-modulist] ${[source.module, source.feature].filter(Boolean).join(" ")}`;
      console.error("%s", place, error, ...(source.sagaStack ? [source.sagaStack] : []));
    }
    if (!onError) return log();
    void guard(
      () => onError(error, source),
      (second) => {
        console.error("[redux-modulist] onError threw", second);
        log();
      },
    );
  }

  const attempt: Faults["attempt"] = (work, source) => guard(work, (error) => report(error, source));

  let escaped: [unknown] | undefined;

  return {
    report,
    noteEscape: (error) => (escaped = [error])[0],
    hasEscaped: (error) => !!escaped && Object.is(escaped[0], error),
    attempt,
    undoAll(undos) {
      for (const [undo, source] of undos.splice(0).reverse()) {
        // A one-line arrow function in JavaScript returns whatever its expression gave.
        if (typeof undo === "function") void attempt(undo, source);
      }
    },
    reportFailure(thrown, what) {
      if (failedImports.has(thrown as object)) return thrown as ModulistError;
      const error = locate(thrown, "START_FAILED", DEV && `${what ?? "Loading"} it failed`, {});
      if (what === "Importing") failedImports.add(error).add(thrown as object);
      report(error, { module: error.module, feature: error.feature });
      return error;
    },
  };
}
