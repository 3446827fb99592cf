import { isPromiseLike } from "../declaration.js";

/** Work that may have to wait. With a synchronous storage it never does, so no view sees the state before the read. */
export type Steps<Result = void> = Generator<unknown, Result, unknown>;

/** The end of some work, or nothing if it has ended already. */
export type Pending = Promise<void> | undefined;

/** What `await` is to an async function. */
export function* wait<T>(value: T | PromiseLike<T>): Steps<T> {
  return (isPromiseLike(value) ? yield value : value) as T;
}

/** Runs the steps, at once for as long as none waits. After a wait they go on only if they are still wanted. */
export function run(steps: Steps, isWanted = () => true, step = steps.next()): Pending {
  if (step.done) return undefined;
  return Promise.resolve(step.value).then(
    (value) => (isWanted() ? run(steps, isWanted, steps.next(value)) : undefined),
    (error) => (isWanted() ? run(steps, isWanted, steps.throw(error)) : undefined),
  );
}

export function all(works: Iterable<Pending>): Pending {
  const pending = [...works].filter((work) => !!work);
  return pending.length ? Promise.all(pending).then(() => undefined) : undefined;
}
