import { actAs, originOf, type Origin } from "../../common/origins.js";
import { soon } from "../../common/timers.js";
import type { Handling, HookDeps } from "./hooks.js";

/** One logic's handling of one action, from the end of any debounce until it is done or cancelled. */
export interface Call extends Handling {
  action: unknown;
  origin: Origin;
  /** Hands it the parameters of its first hook, which is about to run. */
  follow: (deps: HookDeps) => void;
  /** Whether a hook has run. */
  hasBegun: () => boolean;
  /** Whether a hook has read its `app`. */
  hasApp: () => boolean;
  cancel: () => void;
  /** Cancels it once the code that is running has ended. What that code dispatches or returns still counts. */
  cancelSoon: () => void;
}

interface Owner {
  /** The calls of the app's logic whose code is running at this moment. */
  running: Call[];
  report: (error: unknown) => void;
  onEnd: () => void;
}

/** An added `cancelType` would not do: with one, redux-logic keeps a subscription for every action handled. */
export function createCall(action: unknown, { running, report, onEnd }: Owner): Call {
  const listeners = new Set<() => void>();
  const origin = originOf();
  let isCancelled = false;
  let isAwaited = true;
  let hasBegun = false;
  let hasApp = false;

  function interrupt(): void {
    isCancelled = true;
    for (const listener of [...listeners]) listener();
    listeners.clear();
    onEnd();
  }

  const call: Call = {
    action,
    report,
    isCancelled: () => isCancelled,
    isAwaited: () => isAwaited,
    hasBegun: () => hasBegun,
    hasApp: () => hasApp,
    origin,
    enter(work) {
      running.push(call);
      try {
        return actAs(origin, work);
      } finally {
        running.pop();
      }
    },
    onCancel(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    follow(deps) {
      hasBegun = true;
      const { cancelled$, app } = deps as HookDeps & { app: unknown };
      Object.defineProperty(deps, "app", { get: () => ((hasApp = true), app) });
      // `cancelled$` tells the user's code, ends the `warnTimeout` timer, and completes when the work does.
      listeners.add(() => cancelled$.next(undefined));
      cancelled$.subscribe({ complete: onEnd });
    },
    cancel() {
      isAwaited = false;
      interrupt();
    },
    cancelSoon() {
      soon(() => {
        // What an async function has returned meanwhile is handed on before this.
        soon(() => (isAwaited = false));
        interrupt();
      });
    },
  };
  return call;
}

/** Cancels a call for a reset, unless it is what asks for that. Says whether it goes on, if only for a moment. */
export function resetCall(call: Call, running: readonly Call[], isEndless: boolean): boolean {
  const isCaller = running.includes(call);
  // Another logic for the action that led to the reset will find the initial state.
  const isNext = !call.hasBegun() && running.some(({ action }) => action === call.action);
  if ((isCaller && !isEndless) || isNext) return true;
  // After an await nothing tells who is calling, but only a hook that has read `app` can be.
  const mayBeCaller = isCaller || (!running.length && call.hasApp());
  if (mayBeCaller) call.cancelSoon();
  else call.cancel();
  return mayBeCaller;
}
