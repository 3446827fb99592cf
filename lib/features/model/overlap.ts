// `effect()`: what a call does while others are in flight, and the reducers for its steps.
import { nanoid } from "@reduxjs/toolkit";
import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { CALLBACK, checkOptions, DURATION, type Rule } from "../../common/options.js";
import { markHandled } from "../../common/steps.js";
import { later } from "../../common/timers.js";
import type { DeclareEffect } from "../../types/index.js";
import { IDLE, STEPS, type Call, type Effect, type Overlap, type Turn } from "./call.js";
import { countOthers, reduceStatuses, statusOfKey } from "./statuses.js";

const OVERLAPS = ["latest", "all", "queue", "first"] as const;

type Steps = Overlap["steps"];

interface Options extends Steps {
  overlap?: (typeof OVERLAPS)[number];
  key?: (arg: unknown) => unknown;
  debounce?: number;
}

const isKey = (value: unknown): value is string | number =>
  typeof value === "string" || typeof value === "number";

const ignore = (): void => undefined;

function createOverlap({ overlap = "latest", key, debounce, ...steps }: Options): Overlap {
  const hasSteps = STEPS.some((step) => steps[step]);
  const outcomes = new WeakMap<Call, Promise<unknown>>();
  /** The promise of the call that a debounced one has joined. */
  const joined = new WeakMap<Call, Promise<unknown>>();

  function keyOf({ name, arg }: Call): string | undefined {
    if (!key) return undefined;
    const value = key(arg);
    if (isKey(value)) return String(value);
    return fail("BAD_ARGUMENT", `The "key" of the effect "${name}" gave ${describe(value)}.`, {
      feature: "model",
      fix: DEV && "Make it return a string or a number.",
    });
  }

  /** The promise of the last call of this one's key that runs, or waits in the queue. */
  function lastOutcome({ flights, key }: Call): Promise<unknown> | undefined {
    const last = flights.lastInTurn.get(key);
    return last && outcomes.get(last);
  }

  /** Applies `overlap`, and gives what the call must wait for. */
  function takeTurn(call: Call): Promise<unknown> | undefined {
    const { lastInTurn } = call.flights;
    const [rival, last] = [lastInTurn.get(call.key), lastOutcome(call)];
    if (overlap === "first" && last) {
      joined.set(call, last);
      return void call.controller.abort();
    }
    lastInTurn.set(call.key, call);
    if (overlap === "latest") rival?.controller.abort();
    return overlap === "queue" ? last?.catch(ignore) : undefined;
  }

  function waitOut(call: Call, milliseconds: number): Promise<unknown> {
    const { signal } = call.controller;
    return new Promise((resolve) => {
      const end = (): void => {
        cancel();
        call.hurry = undefined;
        resolve(signal.aborted || takeTurn(call));
      };
      const cancel = later(milliseconds, end);
      signal.addEventListener("abort", end);
      call.hurry = end;
    });
  }

  return {
    steps,
    isEager: hasSteps || debounce !== undefined,
    admit(call, start) {
      if (hasSteps) call.requestId = nanoid();
      try {
        call.key = keyOf(call);
      } catch (error) {
        // It fails as the effect itself would: to the caller, to the status and to onError.
        return start(() => Promise.reject(error as Error));
      }
      const last = overlap === "first" && debounce === undefined && lastOutcome(call);
      if (last) return last;

      // The effect may be called again before `start` returns, so the promise for others is there first.
      let follow!: (outcome: unknown) => void;
      outcomes.set(call, markHandled(new Promise((resolve) => (follow = resolve))));

      // A call that gives way sends `aborted` before the new one sends `pending`, so that its undo comes first.
      let turn: Turn;
      if (debounce === undefined) {
        const waiting = takeTurn(call);
        turn = () => waiting;
      } else {
        for (const other of [...call.flights.ofKey(call.key)]) if (other.hurry) other.controller.abort();
        turn = () => waitOut(call, debounce);
      }
      const outcome = start(turn);
      follow(outcome);
      if (overlap !== "first" || debounce === undefined) return outcome;
      return markHandled(outcome.then((result) => joined.get(call) ?? result));
    },
    finish(call) {
      call.hurry?.();
      return debounce === undefined ? undefined : outcomes.get(call)?.catch(ignore);
    },
    metaOf: (call) => ({
      ...countOthers(call),
      ...(hasSteps && { arg: call.arg, requestId: call.requestId }),
    }),
    reduce: reduceStatuses,
    statusOf: (statuses, name, given) =>
      key && isKey(given) ? (statusOfKey(statuses, name, String(given)) ?? IDLE) : undefined,
  };
}

const OPTIONS: Record<keyof Options, Rule> = {
  overlap: [(value) => OVERLAPS.some((each) => each === value), '"latest", "all", "queue" or "first"'],
  key: CALLBACK,
  debounce: DURATION,
  pending: CALLBACK,
  fulfilled: CALLBACK,
  rejected: CALLBACK,
  aborted: CALLBACK,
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

/** Gives an effect options: what overlapping calls do, a debounce, and reducers for the steps of a call. */
export const effect = declareEffect as DeclareEffect;
