import { isAction, type Action, type Middleware } from "redux";
import { DEV } from "../../common/development.js";
import { fail } from "../../common/errors.js";
import { isRecord } from "../../common/objects.js";
import type { App, Assembly, Kind, KindTools, Undo } from "../../types/index.js";
import { addNothing } from "../declaration.js";
import { mergeCaches } from "./caches.js";
import { createMemory, nameFor } from "./reducers.js";
import { followRequests } from "./requests.js";
import type { ApiLike, FromApi, MakeModule } from "./types.js";

type ListRunning = () => () => { abort: () => void }[];

type OlderApi = { internalActions?: { internal_getRTKQSubscriptions?: () => Action } };

function assemble({ store }: App, { addMiddleware }: KindTools): Assembly<ApiLike> {
  const requests = followRequests();
  addMiddleware(requests.middleware);

  /** Only newer versions of Redux Toolkit do this themselves when the cache is emptied. */
  function abort({ reducerPath, util }: ApiLike): void {
    const lists = util as Partial<Record<"getRunningQueriesThunk" | "getRunningMutationsThunk", ListRunning>>;
    requests.abandon(reducerPath);
    for (const list of [lists.getRunningQueriesThunk, lists.getRunningMutationsThunk]) {
      for (const request of list ? store.dispatch(list()) : []) request.abort();
    }
  }

  /** Dispatches an action to the middleware that is there, and to no reducer. */
  function offer(offered: Action): unknown {
    const remove = addMiddleware(
      () => (next) => (action) => (isAction(action) && action.type === offered.type ? action : next(action)),
    );
    try {
      return store.dispatch(offered);
    } finally {
      remove();
    }
  }

  /** Whether the app has the API's middleware already, which then answers an action that it keeps to itself. */
  function isInstalled(api: ApiLike): boolean {
    if (offer({ type: `${api.reducerPath}/subscriptions/probe` }) === false) return true;
    // Older versions of Redux Toolkit keep only this one, of which newer ones warn.
    const ask = (api as OlderApi).internalActions?.internal_getRTKQSubscriptions;
    const answer = ask && !("getMiddlewareState" in api.util) && offer(ask());
    return isRecord(answer) && "getSubscriptions" in answer;
  }

  /** Returns the function that takes it out again, and ends its timers, for which a reset is the one way. */
  function install(api: ApiLike): Undo {
    if (isInstalled(api)) return () => void offer(api.util.resetApiState());
    let handle: (action: unknown) => unknown;
    let leaving = false;
    const remove = addMiddleware((storeApi) => (next) => {
      handle = (api.middleware as Middleware)(storeApi)((action) => (leaving ? action : next(action)));
      return handle;
    });
    return () => {
      remove();
      // It goes no further than the middleware, so that the state of a disposed app stays readable.
      leaving = true;
      handle(api.util.resetApiState());
    };
  }

  return {
    add(api) {
      const uninstall = install(api);
      return () => {
        try {
          abort(api);
        } finally {
          uninstall();
        }
      };
    },
    reset(api) {
      abort(api);
      store.dispatch(api.util.resetApiState());
    },
  };
}

const rtkQuery: Kind<"rtkQuery", ApiLike> = { feature: "rtkQuery", combiner: addNothing, assemble };

export function apiAdapter(make: MakeModule): FromApi {
  const once = createMemory();
  return (api) => {
    if (typeof (api as Partial<ApiLike> | undefined)?.util?.resetApiState !== "function") {
      fail("BAD_ARGUMENT", DEV && "fromApi takes what createApi returned.");
    }
    const name = nameFor(api.reducerPath, DEV && "Give createApi a reducerPath with no dot.");
    // A cache without its middleware would miss invalidations, and never be collected.
    const config = {
      name,
      retain: false,
      mergeSnapshot: mergeCaches,
      reducers: api.reducer,
      rtkQuery: () => api,
    };
    return once(api, name, () => () => make(config, [rtkQuery]) as never);
  };
}
