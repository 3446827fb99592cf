import { isThenable } from "../objects.js";

/** Work that is done (`undefined`) or still under way. */
export type Pending = Promise<void> | undefined;

/** Steps that wait by yielding a promise. */
export type Steps = Generator<unknown, void>;

/**
 * Runs steps like an async function, but waits only for real promises. That keeps a load whose code
 * is at hand, and whose hooks are synchronous, complete before it returns.
 */
export function drive(steps: Steps, step = steps.next()): Pending {
  for (; !step.done; step = steps.next()) {
    if (isThenable(step.value)) {
      return Promise.resolve(step.value).then(
        () => drive(steps),
        (error: unknown) => drive(steps, steps.throw(error)),
      );
    }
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
export function all(work: readonly (PromiseLike<unknown> | undefined)[]): Pending {
  const open = work.filter(isThenable);
  return open.length ? Promise.all(open).then(() => undefined) : undefined;
}

/** For a promise whose failure `onError` has heard: a caller may await it, but need not. */
export function markHandled<T extends Promise<unknown>>(promise: T): T {
  promise.catch(() => undefined);
  return promise;
}
