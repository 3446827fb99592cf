import { CANCEL, type EffectMiddleware, type Task } from "redux-saga";
import { effectTypes } from "redux-saga/effects";
import { isPromiseLike } from "../declaration.js";

type Callable = (this: unknown, ...args: unknown[]) => unknown;
type Callback = ((...args: unknown[]) => void) & { cancel?: () => void };

interface Effect {
  "@@redux-saga/IO"?: true;
  type: string;
  payload: { fn: Callable; detached?: boolean; resolve?: boolean };
}

/** What one run of a root saga wants to know about its effects. */
export interface Observer {
  /** Runs code of the saga's own. */
  enter: <T>(work: () => T) => T;
  /** The saga waits for something outside. The result ends the wait, and says if the outcome is still wanted. */
  wait: () => () => boolean;
  spawned: (task: Task) => void;
  report: (error: unknown) => void;
}

export const isIterator = (value: unknown): value is Iterator<unknown> =>
  typeof (value as Partial<Iterator<unknown>> | null | undefined)?.next === "function" &&
  typeof (value as Iterator<unknown>).throw === "function";

/** Lets the observer see all that a saga waits for and all of its tasks. A monitor sees the effects as written. */
export function observeEffects({ enter, wait, spawned, report }: Observer): EffectMiddleware {
  const rewritten = new WeakSet<Effect>();

  /** redux-saga lets a throw from the `finally` of a cancelled task escape, and leaves its siblings running. */
  function guard(iterator: Iterator<unknown>): Iterator<unknown> {
    let ending: IteratorResult<unknown> | undefined;
    const step = (method: keyof Iterator<unknown>) => (value: unknown) => {
      if (method === "return") ending = { done: true, value };
      try {
        return enter(() => iterator[method]?.(value)) ?? ending;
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
      if (isPromiseLike(result)) return isFork ? result : follow(result);
      return isIterator(result) ? guard(result) : result;
    }
    // Task names in monitors come from the function.
    return Object.defineProperty(wrapped, "name", { value: fn.name });
  }

  function* spawn(effect: Effect): Generator<unknown, Task, Task> {
    rewritten.add(effect);
    const task = yield effect;
    spawned(task);
    return task;
  }

  function* putResolve(effect: Effect): Generator<unknown, unknown, unknown> {
    const result = yield effect;
    return isPromiseLike(result) ? yield result : result;
  }

  function rewrite(given: unknown): unknown {
    if (isPromiseLike(given)) return follow(given);
    if (isIterator(given)) return guard(given);
    const effect = given as Effect | null | undefined;
    if (!effect?.["@@redux-saga/IO"] || rewritten.has(effect)) return given;
    const { type, payload } = effect;
    const change = (part: Partial<Effect["payload"]>): Effect => ({
      ...effect,
      payload: { ...payload, ...part },
    });
    if (type === effectTypes.CALL) return change({ fn: followResult(payload.fn, false) });
    if (type === effectTypes.CPS) return change({ fn: followCallback(payload.fn) });
    if (type === effectTypes.PUT && payload.resolve) return putResolve(change({ resolve: false }));
    if (type !== effectTypes.FORK) return effect;
    const fork = change({ fn: followResult(payload.fn, true) });
    return payload.detached ? spawn(fork) : fork;
  }

  return (next) => (effect) => next(rewrite(effect));
}
