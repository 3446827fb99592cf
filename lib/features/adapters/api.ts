import type { Middleware } from "redux";
import { ModulistError } from "../../errors.js";
import type { Kind } from "../../types/index.js";
import { addNothing } from "../declaration.js";
import { nameFor } from "./reducers.js";
import type { ApiLike, FromApi, MakeModule } from "./types.js";

const rtkQuery: Kind<"rtkQuery", ApiLike> = {
  feature: "rtkQuery",
  combiner: addNothing,
  assemble: (app, { addMiddleware }) => ({
    add(api) {
      let handle: (action: unknown) => unknown;
      let leaving = false;
      const remove = addMiddleware((store) => (next) => {
        handle = (api.middleware as Middleware)(store)((action) => (leaving ? action : next(action)));
        return handle;
      });
      return () => {
        remove();
        // A reset is the one way to end its timers and requests. It goes no further than
        // the middleware, so that the state of a disposed app stays readable.
        leaving = true;
        handle(api.util.resetApiState());
      };
    },
    reset: (api) => void app.store.dispatch(api.util.resetApiState()),
  }),
};

export const apiAdapter =
  (make: MakeModule): FromApi =>
  (api) => {
    if (typeof (api as Partial<ApiLike> | undefined)?.util?.resetApiState !== "function") {
      throw new ModulistError("BAD_ARGUMENT", "fromApi takes what createApi returned.");
    }
    const name = nameFor(api.reducerPath, "Give createApi a reducerPath with no dot.");
    // A cache without its middleware would miss invalidations, and never be collected.
    return () =>
      make({ name, retain: false, reducers: api.reducer, rtkQuery: () => api }, [rtkQuery]) as never;
  };
