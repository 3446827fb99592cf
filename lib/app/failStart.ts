import { locate } from "../common/errors.js";
import { pathTo, reach } from "../container/instance.js";
import type { Instance, Run } from "../container/records.js";
import type { Faults } from "./faults.js";
import { tellHolds } from "./holds.js";
import { isAbort, isAlive, sourceOf } from "./hooks.js";
import type { Stopper } from "./stop.js";

/** Reports that a step of a run has thrown, and stops the run with all that waits for it. */
export type FailStart = (run: Run, step: string, thrown: unknown, feature?: string) => void;

export const createFailStart =
  (stop: Stopper["stop"], asOneChange: (work: () => void) => void, faults: Faults): FailStart =>
  (run, step, thrown, feature) => {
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
  };
