import type { Middleware, UnknownAction } from "redux";
import { createLogicMiddleware } from "redux-logic";
import { DEV } from "../../common/development.js";
import type { FaultSource } from "../../common/errors.js";
import { actAs, originOf } from "../../common/origins.js";
import type { KindTools, Undo } from "../../types/index.js";
import { createCall, resetCall, type Call } from "./calls.js";
import { runIntercept, runProcess, type HookDeps, type Logic } from "./hooks.js";

/** What a logic runs in. */
export interface Surroundings extends Pick<KindTools, "addMiddleware"> {
  deps: object;
  /** The calls of the app's logic whose code is running at this moment. */
  running: Call[];
  source: FaultSource;
  report: (error: unknown) => void;
  /** Makes `settle` wait until the result is called. */
  beginWork: () => () => void;
}

export interface RunningLogic {
  /** Cancels its work in flight, and forgets its debounce and throttle. */
  reset: () => void;
  stop: Undo;
}

/** What became of an action that is being dispatched. */
interface Passage {
  handled?: true;
  outcome?: () => unknown;
}

/**
 * Runs one logic in a middleware of its own. In a shared one, a later logic's subscriptions
 * would keep an earlier one's debounce timer alive after the module has stopped.
 */
export function runLogic(logic: Logic, around: Surroundings): RunningLogic {
  const { deps, running, report, addMiddleware, beginWork } = around;
  const { debounce = 0, throttle = 0 } = logic;
  const intercept = logic.validate ?? logic.transform;
  // This is how redux-logic marks a logic that never ends.
  const isEndless = logic.warnTimeout === 0;
  const calls = new Set<Call>();
  /** The calls that have begun and wait for their first hook. redux-logic runs those in order. */
  const scheduled: Call[] = [];
  const callByDeps = new WeakMap<HookDeps, Call>();
  /** With no intercept, the call whose action redux-logic passes on next. */
  let passing: Call | undefined;
  let held: { endWork: () => void; isStale?: true } | undefined;
  let throttledUntil = 0;
  let passage: Passage | undefined;
  let stopped = false;

  function callFor(hookDeps: HookDeps): Call {
    const known = callByDeps.get(hookDeps);
    if (known) return known;
    const call = scheduled.shift() as Call;
    callByDeps.set(hookDeps, call);
    call.follow(hookDeps);
    return call;
  }

  const guarded: Logic = {
    ...logic,
    // A throttle would hide the end of a debounce before it, so `begin` does the throttling then.
    throttle: debounce ? 0 : throttle,
    validate: intercept && ((...args) => runIntercept(intercept, callFor(args[0]), ...args)),
    transform: undefined,
    process: (...args) => runProcess(logic, callFor(args[0]), ...args),
  };
  const inner = createLogicMiddleware([guarded as never], deps);

  function begin(action: unknown): void {
    const endWork = isEndless ? undefined : beginWork();
    const onEnd = (): unknown => calls.delete(call) && endWork?.();
    const call = createCall(action, { running, report, onEnd });
    calls.add(call);
    scheduled.push(call);
    if (!intercept) passing = call;
    if (passage) passage.handled = true;
    if (held?.isStale || performance.now() < throttledUntil) call.cancel();
    else if (debounce && throttle) throttledUntil = performance.now() + throttle;
    held?.endWork();
    held = undefined;
  }

  const monitoring = inner.monitor$.subscribe((event) => {
    const { op, action } = event as { op: string; action: unknown };
    if (op === "begin") begin(action);
  });

  const middleware: Middleware = (store) => (next) => {
    function dispatch(action: UnknownAction): void {
      if (stopped) return;
      if (action.type === "UNHANDLED_LOGIC_ERROR") return report(action.payload);
      if (action instanceof Error) return report(action);
      try {
        // redux-logic does not say which call has given a result. With one call under way, there is no doubt.
        const [only] = DEV && calls.size === 1 ? calls : [];
        const cause = originOf().cause ?? only?.origin.cause;
        actAs({ by: around.source, cause }, () => store.dispatch(action));
      } catch (error) {
        report(error);
      }
    }

    /** redux-logic drops what `next` returns and logs what it throws. Both belong to whoever dispatched. */
    function pass(action: unknown): void {
      const [caller, call] = [passage, passing];
      passing = undefined;
      if (call?.isCancelled()) return;
      try {
        const result = call ? call.enter(() => next(action)) : next(action);
        if (caller) caller.outcome = () => result;
      } catch (error) {
        if (!caller) return report(error);
        caller.outcome = () => {
          throw error;
        };
      }
    }

    const handle = (inner as Middleware)({ getState: () => store.getState() as unknown, dispatch } as never)(
      pass,
    );
    return (action) => {
      const outer = passage;
      const own: Passage = (passage = {});
      try {
        handle(action);
      } finally {
        passage = outer;
      }
      if (own.outcome) return own.outcome();
      if (debounce && !own.handled && !stopped) {
        held?.endWork();
        held = { endWork: beginWork() };
      }
      return action;
    };
  };

  const remove = addMiddleware(middleware);
  return {
    reset() {
      const spared = [...calls].filter((call) => resetCall(call, running, isEndless));
      throttledUntil = 0;
      held?.endWork();
      if (held) held.isStale = true;
      // This unsubscribes from the timers, but would also lose an action that an intercept has yet to allow.
      if ((debounce || throttle) && !(intercept && spared.length)) inner.replaceLogic([guarded as never]);
    },
    stop() {
      stopped = true;
      remove();
      monitoring.unsubscribe();
      for (const call of [...calls]) call.cancel();
      inner.replaceLogic([]);
      held?.endWork();
    },
  };
}
