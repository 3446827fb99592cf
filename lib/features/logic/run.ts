import type { Middleware, UnknownAction } from "redux";
import { createLogicMiddleware } from "redux-logic";
import type { KindTools, Undo } from "../../types/index.js";
import { guardHooks, type Logic } from "./hooks.js";

/** What a logic runs in. */
export interface Surroundings extends Pick<KindTools, "addMiddleware"> {
  deps: object;
  report: (error: unknown) => void;
  /** Makes `settle` wait until the result is called. */
  beginWork: () => () => void;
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
export function runLogic(logic: Logic, { deps, report, addMiddleware, beginWork }: Surroundings): Undo {
  const [guarded, cancel] = guardHooks(logic, report);
  const inner = createLogicMiddleware([guarded as never], deps);
  const working: (() => void)[] = [];
  let endDebounce: (() => void) | undefined;
  let passage: Passage | undefined;
  let stopped = false;

  const monitoring = inner.monitor$.subscribe((event) => {
    const { op } = event as { op: string };
    if (op === "end") working.pop()?.();
    if (op !== "begin") return;
    // `warnTimeout: 0` is how redux-logic marks a logic that never ends.
    if (logic.warnTimeout !== 0) working.push(beginWork());
    if (passage) passage.handled = true;
    endDebounce?.();
    endDebounce = undefined;
  });

  const middleware: Middleware = (store) => (next) => {
    function dispatch(action: UnknownAction): void {
      if (stopped) return;
      if (action.type === "UNHANDLED_LOGIC_ERROR") return report(action.payload);
      if (action instanceof Error) return report(action);
      try {
        store.dispatch(action);
      } catch (error) {
        report(error);
      }
    }

    /** redux-logic drops what `next` returns and logs what it throws. Both belong to whoever dispatched. */
    function pass(action: unknown): void {
      const caller = passage;
      try {
        const result = next(action);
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
      if (logic.debounce && !own.handled && !stopped) endDebounce ??= beginWork();
      return action;
    };
  };

  const remove = addMiddleware(middleware);
  return () => {
    stopped = true;
    remove();
    monitoring.unsubscribe();
    cancel();
    // This unsubscribes from the debounce and throttle timers.
    inner.replaceLogic([]);
    for (const end of [...working, endDebounce]) end?.();
  };
}
