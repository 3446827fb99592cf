import { isPromiseLike } from "../declaration.js";

// redux-logic's own types describe neither what `createLogic` returns nor the streams that it hands out.

interface Subscriber {
  complete: () => void;
  add: (teardown: () => void) => void;
}

interface Stream {
  lift: (operator: (this: Subscriber, source: Stream) => unknown) => Stream;
  subscribe: (subscriber: Pick<Subscriber, "complete">) => unknown;
}

interface HookDeps {
  cancelled$: Stream & { next: (value: unknown) => void };
}

type Send = (value?: unknown, options?: object) => unknown;
type Intercept = (deps: HookDeps, allow: Send, reject: Send) => unknown;

/** What `createLogic` returns. */
export interface Logic {
  validate?: Intercept | undefined;
  transform?: Intercept | undefined;
  process?: ((deps: HookDeps, dispatch: Send, done: () => void) => unknown) | undefined;
  processOptions: { dispatchReturn?: boolean; failType?: unknown };
  debounce?: number;
  warnTimeout?: number;
}

const isStream = (value: unknown): value is Stream =>
  typeof (value as Partial<Stream> | null | undefined)?.lift === "function";

/**
 * The same logic with hooks that report what they throw, and the function that cancels its work in flight.
 * An added `cancelType` would not do: with one, redux-logic keeps a subscription for every action handled.
 */
export function guardHooks(logic: Logic, report: (error: unknown) => void): [Logic, cancel: () => void] {
  const { process, processOptions } = logic;
  const intercept = logic.validate ?? logic.transform;
  const cancels = new Set<() => void>();
  let stopped = false;

  /** `cancelled$` tells the user's code, and ends the `warnTimeout` timer. */
  function follow({ cancelled$ }: HookDeps): void {
    const cancel = (): void => cancelled$.next(undefined);
    cancels.add(cancel);
    cancelled$.subscribe({ complete: () => cancels.delete(cancel) });
  }

  /** An observable that is dispatched ends with the module. */
  function bounded(value: unknown): unknown {
    if (!isStream(value)) return value;
    return value.lift(function (source) {
      const cancel = (): void => this.complete();
      if (stopped) return cancel();
      cancels.add(cancel);
      this.add(() => cancels.delete(cancel));
      return source.subscribe(this);
    });
  }

  const guardedIntercept: Intercept = (deps, allow, reject) => {
    let decided = false;
    const decide =
      (send: Send): Send =>
      (...args) => {
        decided = true;
        return stopped || send(...args);
      };
    const onError = (error: unknown): void => {
      report(error);
      if (!decided) reject();
    };
    follow(deps);
    try {
      const result = intercept?.(deps, decide(allow), decide(reject));
      if (isPromiseLike(result)) result.then(undefined, onError);
    } catch (error) {
      onError(error);
    }
  };

  const guardedProcess: Logic["process"] = (deps, dispatch, done) => {
    if (stopped || !process) return done();
    const onError = (error: unknown): void => {
      report(error);
      done();
    };
    follow(deps);
    try {
      const result = process(deps, (value, options) => (dispatch(bounded(value), options), value), done);
      if (!processOptions.dispatchReturn && isPromiseLike(result)) result.then(undefined, onError);
      return bounded(result);
    } catch (error) {
      if (!processOptions.failType) return onError(error);
      // redux-logic maps this to `failType` as it would the throw, but without writing to the console.
      const failure = Promise.resolve().then(() => {
        throw error;
      });
      failure.catch(() => undefined);
      return processOptions.dispatchReturn ? failure : dispatch(failure);
    }
  };

  return [
    { ...logic, validate: intercept && guardedIntercept, transform: undefined, process: guardedProcess },
    () => {
      stopped = true;
      for (const cancel of [...cancels]) cancel();
      cancels.clear();
    },
  ];
}
