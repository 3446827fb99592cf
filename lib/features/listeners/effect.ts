import { TaskAbortError, type ListenerEffectAPI } from "@reduxjs/toolkit";
import type { Dispatch, UnknownAction } from "redux";
import type { FaultSource } from "../../common/errors.js";
import { actAs, originOf } from "../../common/origins.js";
import type { App } from "../../types/index.js";

type Api = ListenerEffectAPI<unknown, Dispatch>;
type Predicate = (...args: unknown[]) => boolean;

export type Effect = (action: UnknownAction, api: Api) => unknown;

/** What a module's listeners run in. */
export interface Surroundings {
  app: App;
  source: FaultSource;
  report: (error: unknown) => void;
  /** Whether an action comes from before a restart that cleared the module. */
  isOutdated: (action: unknown) => boolean;
  /** Makes `settle` wait until the result is called. */
  beginWork: () => () => void;
}

/** One run of a listener's effect, with its forks. */
export interface Call {
  /** Whether the present call comes from this one, directly or through an action that it dispatched. */
  isCalling: () => boolean;
  cancel: () => void;
}

interface Owner extends Surroundings {
  calls: Set<Call>;
  /** Stands for the module's latest set-up. It changes with each reset, and is undefined after the stop. */
  latest: () => object | undefined;
  /** Whether this listener belongs to the latest set-up. */
  isCurrent: () => boolean;
}

/** Redux Toolkit would report a throw too, but cannot say whose listener it was. */
export const guardPredicate =
  (predicate: Predicate, { report, isOutdated }: Surroundings): Predicate =>
  (...args) => {
    try {
      return !isOutdated(args[0]) && predicate(...args);
    } catch (error) {
      report(error);
      return false;
    }
  };

/** Keeps `settle` waiting while a count is above zero. Returns the function that changes the count. */
function countWork(beginWork: Surroundings["beginWork"]): (by: number) => void {
  let count = 0;
  let endWork: (() => void) | undefined;
  return (by) => {
    count += by;
    if (count > 0) return void (endWork ??= beginWork());
    endWork?.();
    endWork = undefined;
  };
}

/** Runs an effect so that `settle` can wait for it, and so that it dispatches nothing after a reset or a stop. */
export async function runEffect(
  effect: Effect,
  action: UnknownAction,
  api: Api,
  owner: Owner,
): Promise<void> {
  const { app, calls, latest, report } = owner;
  const count = countWork(owner.beginWork);
  const origin = originOf(owner.source);
  let known = latest();
  let depth = 0;

  /** It also holds for a callback that outlives the effect, such as a socket's. */
  const isCancelled = (): boolean => !latest() || (!depth && known !== latest());

  /** A reset from within this work spares the call. */
  function enter<T>(work: () => T): T {
    if (isCancelled()) return work();
    depth++;
    try {
      return actAs(origin, work);
    } finally {
      depth--;
      known = latest();
    }
  }

  function during<Work extends PromiseLike<unknown>>(work: Work, by: number): Work {
    const end = (): void => count(-by);
    count(by);
    work.then(end, end);
    return work;
  }

  /** Waiting for an action with no time limit is not work: it may never come. */
  const guardTake =
    (take: (predicate: never, limit?: never) => Promise<unknown>) =>
    (predicate: Predicate, limit?: number | { timeout?: number }) => {
      const timeout = typeof limit === "object" ? limit.timeout : limit;
      return during(
        take(guardPredicate(predicate, owner) as never, limit as never),
        timeout === undefined ? -1 : 0,
      );
    };

  function onError(error: unknown, { aborted, reason }: AbortSignal): void {
    // These two are how `fetch` and its like answer the signal.
    const isAbort = aborted && (error === reason || (error as Error | undefined)?.name === "AbortError");
    if (!(error instanceof TaskAbortError) && !isAbort && !isCancelled()) report(error);
  }

  const dispatch = (given: UnknownAction): unknown =>
    isCancelled() ? given : enter(() => api.dispatch(given));

  const guardFork =
    (parent: Pick<Api, "fork">): Api["fork"] =>
    (executor, options) => {
      const task = parent.fork(async (forkApi) => {
        // Older versions of Redux Toolkit give a fork neither of these.
        const more = "fork" in forkApi && { dispatch, fork: guardFork(forkApi) };
        try {
          return await executor({ ...forkApi, ...more } as typeof forkApi);
        } catch (error) {
          // Any other fork's throw is its result, for the effect to read.
          if (options?.autoJoin) onError(error, forkApi.signal);
          throw error;
        }
      }, options);
      void during(task.result, 1);
      return task;
    };

  const guarded = {
    ...api,
    dispatch,
    take: guardTake(api.take),
    condition: guardTake(api.condition),
    delay: (time: number) => during(api.delay(time), 1),
    pause: (work: Promise<unknown>) => during(api.pause(work), 1),
    fork: guardFork(api),
    subscribe: () => void (owner.isCurrent() && api.subscribe()),
    // After an await nothing else tells who is resetting, so each call has a `reset` of its own.
    extra: { app: { ...app, reset: (...args: Parameters<App["reset"]>) => enter(() => app.reset(...args)) } },
  };

  const call: Call = {
    isCalling: () => depth > 0,
    cancel() {
      calls.delete(call);
      count(-Infinity);
      api.cancel();
    },
  };

  calls.add(call);
  count(1);
  try {
    await enter(() => effect(action, guarded as Api));
  } catch (error) {
    onError(error, api.signal);
  }
  count(-1);
  // The signal is aborted once the forks that the effect waits for have ended too.
  if (api.signal.aborted) calls.delete(call);
  else api.signal.addEventListener("abort", () => calls.delete(call));
}
