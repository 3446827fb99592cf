import { isThenable } from "./objects.js";

/** Work that is done (`undefined`) or still under way. */
export type Pending = Promise<void> | undefined;

/** Work that waits by yielding a promise. */
export type Steps<Result = void> = Generator<unknown, Result, unknown>;

/** `yield* wait(value)` is to steps what `await value` is to an async function. */
export function* wait<T>(value: T | PromiseLike<T>): Steps<T> {
  return (yield value) as T;
}

/**
 * Runs steps like an async function, but waits only for real promises. So a load whose code is at hand, and whose
 * hooks and storage are synchronous, is complete before it returns. After a wait the steps go on only if `isWanted`.
 */
export function drive(steps: Steps<unknown>, isWanted = () => true, step = steps.next()): Pending {
  for (; !step.done; step = steps.next(step.value)) {
    if (!isThenable(step.value)) continue;
    return Promise.resolve(step.value).then(
      (value) => (isWanted() ? drive(steps, isWanted, steps.next(value)) : undefined),
      (error: unknown) => (isWanted() ? drive(steps, isWanted, steps.throw(error)) : undefined),
    );
  }
  return undefined;
}

/** Runs work that may be async, and hands its failure to `onFault`. */
export function guard(work: () => unknown, onFault: (error: unknown) => void): Pending {
  try {
    const result = work();
    return isThenable(result) ? Promise.resolve(result).then(() => undefined, onFault) : undefined;
  } catch (error) {
    return void onFault(error);
  }
}

/** Waits for all of the work that is still under way. */
export function all(work: Iterable<PromiseLike<unknown> | undefined>): Pending {
  const open = [...work].filter(isThenable);
  return open.length ? Promise.all(open).then(() => undefined) : undefined;
}

/** For a promise whose failure `onError` has heard: a caller may await it, but need not. */
export function markHandled<T extends Promise<unknown>>(promise: T): T {
  promise.catch(() => undefined);
  return promise;
}
