import type { Middleware, Reducer } from "redux";
import { isThenable } from "../container/construct.js";
import { fail } from "../errors.js";
import { createHub, type Hub } from "../store/createStore.js";
import type { Core } from "./core.js";
import { keepGroups } from "./keepGroups.js";

/** The app's store, with the plain reducers of its options mounted. */
export function createAppStore({ options, groups, report, track }: Core): Hub {
  const { middleware, enhancers, devTools, duplicateMiddlewareCheck, preloadedState, snapshot } = options;
  const { wrapReducer } = options;

  // Waiting on a promise marks it as handled, so only Redux Toolkit's own async thunks are tracked.
  // One of those rejects only if dispatching its outcome throws, and that fault must not be lost.
  const tracked = new WeakSet();
  const trackThunks: Middleware = () => (next) => (action) => {
    const result = next(action);
    if (isThenable(result) && "requestId" in result && !tracked.has(result)) {
      tracked.add(result);
      track(result.then(undefined, report), "an async thunk");
    }
    return result;
  };

  return createHub({
    toolkit: {
      middleware,
      enhancers,
      devTools,
      duplicateMiddlewareCheck,
      preloadedState: { ...preloadedState, ...snapshot?.state },
    },
    wrapReducer: wrapReducer && ((reducer) => keepGroups(wrapReducer, reducer, groups)),
    outermost: trackThunks,
    report,
    reducers: Object.entries(options.reducer ?? {}).map(([key, reducer]) => ({
      owner: `reducer.${key}`,
      path: [key],
      reduce(state, action) {
        const next: unknown = (reducer as Reducer)(state, action);
        if (next !== undefined) return next;
        return fail("UNDEFINED_STATE", `reducer.${key} returned undefined for "${action.type}".`);
      },
    })),
  });
}
