import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { CALLBACK, checkOptions, type Rule } from "../../common/options.js";
import type { DeclareEffect } from "../../types/index.js";
import type { Call, Effect, Overlap } from "./call.js";
import { keyEntry, metaOf, reduceStatuses } from "./statuses.js";

const OVERLAPS = ["latest", "all", "queue", "first"] as const;

interface Options {
  overlap?: (typeof OVERLAPS)[number];
  key?: (arg: unknown) => unknown;
}

const isKey = (value: unknown): value is string | number =>
  typeof value === "string" || typeof value === "number";

const ignore = (): void => undefined;

function createOverlap({ overlap = "latest", key }: Options): Overlap {
  const outcomes = new WeakMap<Call, Promise<unknown>>();

  function keyOf(call: Call, arg: unknown): string | undefined {
    if (!key) return undefined;
    const value = key(arg);
    if (isKey(value)) return String(value);
    return fail("BAD_ARGUMENT", `The "key" of the effect "${call.name}" gave ${describe(value)}.`, {
      feature: "model",
      fix: DEV && "Make it return a string or a number.",
    });
  }

  return {
    admit(call, arg, others, start) {
      try {
        call.key = keyOf(call, arg);
      } catch (error) {
        // It fails as the effect itself would: to the caller, to the status and to onError.
        return start(Promise.reject(error as Error));
      }
      const rivals = others.filter((other) => other.key === call.key);
      const last = rivals.length ? outcomes.get(rivals[rivals.length - 1] as Call) : undefined;
      if (overlap === "first" && last) return last;
      if (overlap === "latest") for (const rival of rivals) rival.controller.abort();

      // The effect may be called again before `start` returns, so the promise for others is there first.
      let follow!: (outcome: unknown) => void;
      const shared = new Promise((resolve) => (follow = resolve));
      shared.catch(ignore);
      outcomes.set(call, shared);
      const outcome = start(overlap === "queue" ? last?.catch(ignore) : undefined);
      follow(outcome);
      return outcome;
    },
    metaOf,
    reduce: reduceStatuses,
    entryOf: (name, given) => (key && isKey(given) ? keyEntry(name, given) : name),
  };
}

const OPTIONS: Record<keyof Options, Rule> = {
  overlap: [(value) => OVERLAPS.some((each) => each === value), '"latest", "all", "queue" or "first"'],
  key: CALLBACK,
};

function declareEffect(run: Effect, options: Options = {}): Effect {
  if (typeof run !== "function") {
    fail("BAD_ARGUMENT", `effect takes a function, got ${describe(run)}.`, {
      feature: "model",
    });
  }
  checkOptions(options, OPTIONS, "After its function, effect", { feature: "model" });
  return Object.assign((arg: unknown, context: object) => run(arg, context), {
    $overlap: createOverlap(options),
  });
}

/** Says what a call of an effect does while another is in flight: in all, or for each `key`. */
export const effect = declareEffect as DeclareEffect;
