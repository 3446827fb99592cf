import { CANCEL, type EffectMiddleware } from "redux-saga";
import { effectTypes } from "redux-saga/effects";
import { DEV } from "../../common/development.js";
import type { FaultSource } from "../../common/errors.js";
import { isThenable } from "../../common/objects.js";
import { actAs, originOf, type Origin } from "../../common/origins.js";
import type { Takeable, Takes } from "./takes.js";

type Callable = (this: unknown, ...args: unknown[]) => unknown;
type Callback = ((...args: unknown[]) => void) & { cancel?: () => void };

export interface Effect {
  "@@redux-saga/IO"?: true;
  type: string;
  payload: {
    fn: Callable;
    detached?: boolean;
    action?: unknown;
    resolve?: boolean;
    channel?: Takeable;
    pattern?: unknown;
  };
}

/** What one run of a root saga wants to know about its effects. */
export interface Observer extends Pick<Takes, "channelFor"> {
  source: FaultSource;
  /** Runs code of the saga's own. */
  enter: <T>(work: () => T) => T;
  /** The saga waits for something outside. The result ends the wait, and says if the outcome is still wanted. */
  wait: () => () => boolean;
  dispatch: (action: unknown) => unknown;
  report: (error: unknown) => void;
}

export interface Observed {
  middleware: EffectMiddleware;
  /** What redux-saga must call for a `put`. */
  dispatch: (action: unknown) => unknown;
  /** redux-saga queues a `put`, and carries it out even if its task has been cancelled meanwhile. */
  dropQueuedPuts: () => void;
  guard: (iterator: Iterator<unknown>) => Iterator<unknown>;
}

export const isIterator = (value: unknown): value is Iterator<unknown> =>
  typeof (value as Partial<Iterator<unknown>> | null | undefined)?.next === "function" &&
  typeof (value as Iterator<unknown>).throw === "function";

/** Lets the observer see all that a saga waits for. It adds no effect, so a monitor sees them as written. */
export function observeEffects({ source, enter, wait, dispatch, channelFor, report }: Observer): Observed {
  const queuedPuts: (Effect["payload"] & { isDropped?: true; origin: Origin })[] = [];
  /** That of the task which took the last step. */
  let origin: Origin = { by: source };
  /** What was yielded last, if a cancelled task yielded it. */
  let cleanUp: unknown;

  /** redux-saga lets a throw from the `finally` of a cancelled task escape, and leaves its siblings running. */
  function guard(iterator: Iterator<unknown>): Iterator<unknown> {
    let ending: IteratorResult<unknown> | undefined;
    let cause = originOf().cause ?? origin.cause;
    const step = (method: keyof Iterator<unknown>) => (value: unknown) => {
      // A task whose channel has closed is ended with no value, and its throw takes the usual way up.
      if (method === "return" && value !== undefined) ending = { done: true, value };
      try {
        // An action that resumes the task is the cause of what the task does from then on.
        if (DEV) origin = { by: source, cause: (cause = originOf().cause ?? cause) };
        const result = enter(() => iterator[method]?.(value)) ?? { done: true, value };
        cleanUp = ending && result.value;
        return result;
      } catch (error) {
        if (!ending) throw error;
        report(error);
        return ending;
      }
    };
    const steps = { next: step("next"), throw: step("throw"), return: step("return") };
    return Object.assign(Object.create(iterator) as Iterator<unknown>, steps);
  }

  /** A bare thenable, so that the saga resumes in the same microtask as it would have. */
  function follow(promise: PromiseLike<unknown>): unknown {
    const end = wait();
    return {
      then: (resolve: Callback, reject: Callback) =>
        promise.then(
          (value) => end() && resolve(value),
          (error: unknown) => end() && reject(error),
        ),
      [CANCEL]() {
        end();
        const cancel: unknown = Reflect.get(promise, CANCEL);
        if (typeof cancel === "function") cancel.call(promise);
      },
    };
  }

  const followCallback = (fn: Callable): Callable =>
    function (...args) {
      const resume = args.pop() as Callback;
      const end = wait();
      const callback: Callback = (...outcome) => void (end() && resume(...outcome));
      resume.cancel = () => {
        end();
        callback.cancel?.();
      };
      try {
        return enter(() => fn.call(this, ...args, callback));
      } catch (error) {
        end();
        throw error;
      }
    };

  /** A forked function's promise is yielded as an effect of its own, and is followed then. */
  function followResult(fn: Callable, isFork: boolean): Callable {
    function wrapped(this: unknown, ...args: unknown[]): unknown {
      const result = enter(() => fn.apply(this, args));
      if (isThenable(result)) return isFork ? result : follow(result);
      return isIterator(result) ? guard(result) : result;
    }
    // Task names in monitors come from the function.
    return Object.defineProperty(wrapped, "name", { value: fn.name });
  }

  function rewrite(given: unknown): unknown {
    if (isThenable(given)) return follow(given);
    if (isIterator(given)) return guard(given);
    const effect = given as Effect | null | undefined;
    if (!effect?.["@@redux-saga/IO"]) return given;
    const { type, payload } = effect;
    const change = (part: Partial<Effect["payload"]>): Effect => ({
      ...effect,
      payload: { ...payload, ...part },
    });
    if (type === effectTypes.CALL) return change({ fn: followResult(payload.fn, false) });
    if (type === effectTypes.CPS) return change({ fn: followCallback(payload.fn) });
    if (type === effectTypes.FORK) {
      // A cancelled task no longer hears of its forks, so their throws would be lost.
      return change({
        fn: followResult(payload.fn, true),
        detached: !!payload.detached || effect === cleanUp,
      });
    }
    if (type === effectTypes.TAKE) return change({ channel: channelFor(payload) });
    if (type === effectTypes.PUT && !payload.channel) queuedPuts.push({ ...payload, origin });
    return effect;
  }

  return {
    middleware: (next) => (effect) => next(rewrite(effect)),
    dispatch(action) {
      // One before it is still listed only if redux-saga refused its action.
      const put = queuedPuts.splice(0, queuedPuts.findIndex((each) => each.action === action) + 1).pop();
      if (put?.isDropped) return action;
      const result = enter(() => actAs(put?.origin ?? origin, () => dispatch(action)));
      return put?.resolve && isThenable(result) ? follow(result) : result;
    },
    dropQueuedPuts() {
      for (const put of queuedPuts) put.isDropped = true;
    },
    guard,
  };
}
