import { isAction, type Middleware, type UnknownAction } from "redux";
import { badArgument, show, showActions } from "./messages.js";
import type { ActionPattern } from "./types.js";

export interface Recorder {
  dispatched: readonly UnknownAction[];
  /** Goes first, so that it also sees what a later middleware swallows. */
  middleware: Middleware;
  /** A search for the earliest match that no other search has found. */
  search: (pattern: ActionPattern) => { what: string; look: () => [UnknownAction] | undefined };
  account: () => string;
}

/** `isBound` knows the creators that dispatch, which must not be called as if they were tests. */
export function createRecorder(onAction: () => void, isBound: (value: unknown) => boolean): Recorder {
  const dispatched: UnknownAction[] = [];
  // Positions rather than actions: one object may be dispatched twice.
  const taken = new Set<number>();

  function search(pattern: ActionPattern): ReturnType<Recorder["search"]> {
    const { type } = (typeof pattern === "string" ? { type: pattern } : Object(pattern)) as {
      type?: unknown;
    };
    const isTyped = typeof type === "string";
    if (!isTyped && typeof pattern !== "function") {
      throw badArgument("waitForAction() takes an action type, a creator or a function", pattern);
    }
    const refuse = (): never => {
      throw badArgument(
        "waitForAction() takes a synchronous test, or a creator that has a `type`: module.actions.name, " +
          "module.actions.types.NAME or, for an effect, module.actions.name.fulfilled",
        pattern,
      );
    };
    if (!isTyped && ("fulfilled" in Object(pattern) || isBound(pattern))) refuse();
    const isMatch = (action: UnknownAction): boolean => {
      if (isTyped) return action.type === type;
      const answer = (pattern as (action: UnknownAction) => unknown)(action);
      // A creator with no `type`, or an async function, would pass for a test that everything meets.
      return typeof answer === "function" || answer instanceof Promise || isAction(answer)
        ? refuse()
        : !!answer;
    };
    let at = 0;
    return {
      what: isTyped ? `the action ${show(type)}` : `an action that passes ${show(pattern)}`,
      look() {
        for (; at < dispatched.length; at++) {
          const action = dispatched[at] as UnknownAction;
          if (taken.has(at) || !isMatch(action)) continue;
          taken.add(at);
          return [action];
        }
        return undefined;
      },
    };
  }

  return {
    dispatched,
    search,
    account: () => showActions(dispatched, taken),
    middleware: () => (next) => (action) => {
      if (!isAction(action) || action.type.startsWith("@modulist/")) return next(action);
      dispatched.push(action);
      try {
        return next(action);
      } finally {
        onAction();
      }
    },
  };
}
