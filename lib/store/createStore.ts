import { configureStore, isImmutableDefault, type ConfigureStoreOptions, type Tuple } from "@reduxjs/toolkit";
import type { Middleware, Reducer, Store, UnknownAction } from "redux";
import { fail } from "../errors.js";
import { createMiddlewareChain } from "./middleware.js";
import { createNotices, type Notices } from "./notices.js";
import type { Edit, Tree } from "./objects.js";
import { createStateTree, OWN_ACTION, type Mount, type StateTree } from "./tree.js";

type ToolkitOptions = Omit<
  ConfigureStoreOptions<Tree, UnknownAction, Tuple<readonly Middleware[]>>,
  "reducer"
>;

export interface HubOptions {
  toolkit: ToolkitOptions;
  wrapReducer: ((reducer: Reducer<Tree>) => unknown) | undefined;
  /** Runs before all other middleware. */
  outermost: Middleware;
  report: (error: unknown) => void;
  /** Reducers that are there from the store's first action. */
  reducers: readonly Mount[];
}

/** A store whose reducers and middleware come and go. */
export interface Hub extends Notices, Pick<StateTree, "mount"> {
  store: Store<Tree>;
  /** Adds middleware. All that is `late` runs after all that is not. */
  use: (middleware: Middleware, late?: boolean) => () => void;
  /** Dispatches one of the library's own actions. */
  announce: (
    event: "load" | "unload" | "replace" | "reset" | "scope",
    instances: string[],
    edits?: Edit[],
  ) => void;
  /** The state without the modules whose arrival is still deferred. */
  peek: () => Tree;
}

/** Redux Toolkit's mutation check keeps its notes in plain objects, so the key "__proto__" raises a false alarm. */
const isImmutable = (value: unknown): boolean =>
  isImmutableDefault(value) || Object.hasOwn(value as object, "__proto__");

export function createHub({ toolkit, wrapReducer, outermost, report, reducers }: HubOptions): Hub {
  let peek = (): Tree => ({});
  const tree = createStateTree(() => peek());
  reducers.forEach(tree.mount);
  const [early, late] = [createMiddlewareChain(), createMiddlewareChain()];
  const inner = configureStore({
    ...toolkit,
    reducer: (wrapReducer?.(tree.reducer) ?? tree.reducer) as Reducer<Tree>,
    middleware(getDefault) {
      const withOurCheck = (({
        immutableCheck = true,
        ...others
      }: { immutableCheck?: boolean | object } = {}) =>
        getDefault({
          ...others,
          immutableCheck: immutableCheck && { isImmutable, ...(immutableCheck as object) },
        })) as typeof getDefault;
      const { middleware = () => withOurCheck() } = toolkit;
      const list: unknown = middleware(withOurCheck);
      if (!Array.isArray(list)) fail("BAD_ARGUMENT", "The middleware callback must return an array.");
      return [outermost, ...(list as Middleware[]), early.middleware, late.middleware] as Tuple<Middleware[]>;
    },
  });

  peek = () => inner.getState();

  // Modules that arrive in one React render are announced together, when the state is first needed.
  // One action each would copy their group once an instance.
  let arrivals: string[][] = [];
  const notices = createNotices(catchUp, report);

  function send(event: string, instances: string[], edits?: Edit[]): void {
    try {
      inner.dispatch({
        type: OWN_ACTION + event,
        payload: edits?.length ? { instances, edits } : { instances },
      });
    } catch (error) {
      // Another module's reducer or middleware threw. That must not leave a load or an unload half done.
      report(error);
    }
  }

  function catchUp(): void {
    if (!arrivals.length) return;
    const instances = arrivals.flat();
    arrivals = [];
    send("load", instances);
  }

  const store: Store<Tree> = {
    ...inner,
    getState() {
      catchUp();
      return inner.getState();
    },
    dispatch(action) {
      catchUp();
      return inner.dispatch(action);
    },
    subscribe(listener) {
      let active = true;
      const tell = (): unknown => active && listener();
      const unsubscribe = inner.subscribe(() => notices.notify(tell));
      return () => {
        active = false;
        unsubscribe();
      };
    },
  };

  return {
    ...notices,
    store,
    mount: tree.mount,
    use: (middleware, isLate) => (isLate ? late : early).use(middleware),
    announce(event, instances, edits) {
      if (event === "load" && notices.isDeferred()) return void arrivals.push(instances);
      catchUp();
      send(event, instances, edits);
    },
    peek,
  };
}
