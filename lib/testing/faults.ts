import { ModulistError, type FaultSource } from "../common/errors.js";
import { after } from "../common/timers.js";
import { badArgument, show } from "./messages.js";
import type { ErrorPattern } from "./types.js";

interface Fault extends FaultSource {
  error: unknown;
  /** Whether a rejection has carried it to the test. */
  told: boolean;
}

export interface Faults {
  errors: readonly unknown[];
  add: (error: unknown, source: FaultSource) => void;
  expect: (pattern: ErrorPattern) => void;
  /** The failure for the unexpected errors so far, if any. The caller must hand it to the test. */
  takeUnexpected: () => ModulistError | undefined;
  /** The failure for expected errors that have not come, if any. */
  missing: () => ModulistError | undefined;
  /** Throws, out of band, what has reached the test by no other way when this turn of the event loop ends. */
  raiseSoon: () => void;
}

function matches(pattern: ErrorPattern, error: unknown): boolean {
  if (typeof pattern === "function") return pattern(error);
  const { message } = Object(error) as { message?: unknown };
  const text = typeof message === "string" ? message : show(error, Infinity);
  return typeof pattern === "string" ? text.includes(pattern) : text.search(pattern) >= 0;
}

/** Keeps what reaches `onError`, and what the test expects of it. */
export function createFaults(): Faults {
  const faults: Fault[] = [];
  const errors: unknown[] = [];
  const patterns: ErrorPattern[] = [];
  const unexpected = (): Fault[] =>
    faults.filter(({ error }) => !patterns.some((pattern) => matches(pattern, error)));

  function tell(list: Fault[]): ModulistError | undefined {
    const [first] = list;
    if (!first) return undefined;
    for (const fault of list) fault.told = true;
    const lines = list.map(({ error, module = "the app" }) => `\n  ${module}: ${show(error, 1000)}`);
    const count = list.length > 1 ? `${list.length} errors were` : "An error was";
    return new ModulistError("TEST_FAILED", `${count} not expected:${lines.join("")}`, {
      module: first.module,
      feature: first.feature,
      cause: first.error,
      fix: "Mend the module, or call expectError() before the step that causes the error.",
    });
  }

  return {
    errors,
    add(error, source) {
      faults.push({ ...source, error, told: false });
      errors.push(error);
    },
    expect(pattern) {
      if (typeof pattern !== "string" && typeof pattern !== "function" && !(pattern instanceof RegExp)) {
        throw badArgument("expectError() takes a text, a regular expression or a function", pattern);
      }
      patterns.push(pattern);
    },
    takeUnexpected: () => tell(unexpected()),
    missing() {
      const unmet = patterns.filter((pattern) => !errors.some((error) => matches(pattern, error)));
      if (!unmet.length) return undefined;
      const list = unmet.map((pattern) => show(pattern)).join(", ");
      return new ModulistError("TEST_FAILED", `An error was expected, but none matched ${list}.`);
    },
    raiseSoon() {
      // A test may never call finish(). An uncaught error is the one signal that needs no runner's API.
      after(0, () => {
        const failure = tell(unexpected().filter(({ told }) => !told));
        if (failure) throw failure;
      });
    },
  };
}
