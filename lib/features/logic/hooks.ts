import { isAction } from "redux";
import { isThenable } from "../../common/objects.js";

// redux-logic's own types describe neither what `createLogic` returns nor the streams that it hands out.

interface Observer {
  next: (value: unknown) => void;
  error: (error: unknown) => void;
  complete: () => void;
}

interface Stream {
  lift: (
    operator: (this: Observer & { add: (teardown: () => void) => void }, source: Stream) => unknown,
  ) => Stream;
  subscribe: (observer: Partial<Observer>) => unknown;
}

export interface HookDeps {
  cancelled$: Stream & Pick<Observer, "next">;
}

type Send = (value?: unknown, options?: object) => unknown;
type Intercept = (deps: HookDeps, allow: Send, reject: Send) => unknown;
type Process = (deps: HookDeps, dispatch: Send, done: () => void) => unknown;

/** What `createLogic` returns. */
export interface Logic {
  validate?: Intercept | undefined;
  transform?: Intercept | undefined;
  process?: Process | undefined;
  processOptions: { dispatchReturn?: boolean; failType?: unknown };
  debounce?: number;
  throttle?: number;
  warnTimeout?: number;
}

/** One logic's handling of one action, as its hooks see it. */
export interface Handling {
  isCancelled: () => boolean;
  /** Whether the outcome of a promise is still wanted. */
  isAwaited: () => boolean;
  /** Runs code of the logic's own, or a dispatch that it asked for. */
  enter: <T>(work: () => T) => T;
  /** Returns the function that takes the listener off again. */
  onCancel: (listener: () => void) => () => void;
  report: (error: unknown) => void;
}

const isStream = (value: unknown): value is Stream =>
  typeof (value as Partial<Stream> | null | undefined)?.lift === "function";

/** A promise or an observable that is dispatched gives nothing once its handling is cancelled. */
function bounded(value: unknown, { isCancelled, isAwaited, enter, onCancel }: Handling): unknown {
  if (isStream(value)) {
    return value.lift(function (source) {
      if (isCancelled()) return this.complete();
      this.add(onCancel(() => this.complete()));
      return source.subscribe({
        next: (each) => enter(() => this.next(each)),
        error: (error) => this.error(error),
        complete: () => this.complete(),
      });
    });
  }
  if (!isThenable(value)) return value;
  // A bare thenable, so that the outcome is dispatched in the same microtask as it would have been.
  return {
    then: (resolve: Send, reject: Send) =>
      value.then(
        (result) => isAwaited() && resolve(result),
        (error: unknown) => isAwaited() && reject(error),
      ),
  };
}

/** Runs a `validate` or `transform` hook. If it throws, that is reported and the action is rejected. */
export function runIntercept(
  intercept: Intercept,
  handling: Handling,
  ...[deps, allow, reject]: Parameters<Intercept>
): void {
  const { isCancelled, enter, onCancel, report } = handling;
  if (isCancelled()) return void reject();
  let isDecided = false;
  onCancel(() => isDecided || reject());
  const decide =
    (send: Send): Send =>
    (...args) => {
      isDecided = true;
      return isCancelled() || enter(() => send(...args));
    };
  const onError = (error: unknown): void => {
    report(error);
    if (!isDecided) reject();
  };
  try {
    const result = enter(() => intercept(deps, decide(allow), decide(reject)));
    if (isThenable(result)) result.then(undefined, onError);
  } catch (error) {
    onError(error);
  }
}

/** Runs a `process` hook. What it throws is dispatched if it is an action or has a `failType`, else reported. */
export function runProcess(
  { process, processOptions: { dispatchReturn, failType } }: Logic,
  handling: Handling,
  ...[deps, dispatch, done]: Parameters<Process>
): unknown {
  const { isCancelled, enter, report } = handling;
  if (isCancelled() || !process) return done();
  const send: Send = (value, options) => {
    if (!isCancelled()) enter(() => dispatch(bounded(value, handling), options));
    return value;
  };
  const onError = (error: unknown): void => {
    report(error);
    done();
  };
  /** redux-logic treats this as it would the throw, but without writing to the console. */
  const failure = (error: unknown): PromiseLike<never> => {
    const rejected = Promise.resolve().then(() => {
      throw error;
    });
    rejected.catch(() => undefined);
    return rejected;
  };
  try {
    const result = enter(() => process(deps, send, done));
    if (!dispatchReturn && isThenable(result)) {
      result.then(undefined, (error: unknown) => (isAction(error) ? send(failure(error)) : onError(error)));
    }
    return isCancelled() && !isThenable(result) ? undefined : bounded(result, handling);
  } catch (error) {
    if (!failType && !isAction(error)) return onError(error);
    return dispatchReturn ? bounded(failure(error), handling) : send(failure(error));
  }
}
