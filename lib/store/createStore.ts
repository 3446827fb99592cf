import type { Middleware, Reducer, Store, StoreEnhancer, UnknownAction } from "redux";
import { DEV } from "../common/development.js";
import { describe, fail, type FaultSource } from "../common/errors.js";
import type { Tree } from "../common/objects.js";
import { guard } from "../common/steps.js";
import type { Edit } from "./edits.js";
import { createMiddlewareChain } from "./middleware.js";
import { createNotices, type Notices } from "./notices.js";
import { createRootReducer, type RootOptions, type RootReducer } from "./rootReducer.js";
import { configure, type ToolkitOptions } from "./toolkit.js";
import { OWN_ACTION, type TreeOptions } from "./tree.js";

/** The library's own actions. */
type OwnAction = "load" | "unload" | "replace" | "reset" | "hydrate" | "set" | "scope" | "track";

export interface StoreObserver {
  /** Stands before all middleware. */
  dispatch: (action: unknown, next: (action: unknown) => unknown) => unknown;
  /** Called inside the root reducer. */
  reduced: (action: UnknownAction, before: unknown, after: unknown) => void;
}

/** A Redux store whose reducers and middleware come and go. */
export interface ModularStore extends Notices, Omit<RootReducer, "reducer" | "replace"> {
  redux: Store<Tree>;
  /** Tells it from the stores of the apps around it. */
  id: object;
  /** Each `getState` that it hands out: to its users, and to thunks and middleware. */
  getters: object[];
  /** Adds middleware. All that is `late` runs after all that is not. */
  use: (middleware: Middleware, late?: boolean) => () => void;
  /** Like `subscribe`, but no enhancer can put the call off, as auto-batching does. */
  subscribe: (listener: () => void) => () => void;
  /** Dispatches one of the library's own actions. A throw is reported, except that of "hydrate", which can be refused. */
  announce: (action: OwnAction, instances: string[], edits?: Edit[]) => void;
  /** Listeners that hear the edits of each of those actions but "set", which refines a state and does not replace it. */
  beforeEdits: Set<(edits: Edit[]) => void>;
  /** Lets one observer see every action, or with nothing ends that. */
  observe: (observer: StoreObserver | undefined) => void;
  /** The state without the modules whose arrival is still deferred. */
  peek: () => Tree;
}

interface Uses extends Pick<TreeOptions, "contain"> {
  firstMiddleware: Middleware;
  report: (error: unknown, source?: FaultSource) => void;
}

export function createStore(
  toolkit: Omit<ToolkitOptions, "reducer">,
  rootOptions: RootOptions,
  { firstMiddleware, report, contain }: Uses,
): ModularStore {
  /** The store below every enhancer of the user's. */
  let bare: Store<Tree> | undefined;
  let peek = (): Tree => ({});
  /** `onError` may dispatch, so it hears of these only when the reducer has returned. */
  const resetFaults: Parameters<typeof report>[] = [];
  const id = {};
  const {
    reducer: root,
    replace,
    ...tree
  } = createRootReducer(rootOptions, {
    id,
    current: () => peek(),
    contain,
    onResetFault: (...fault) => void resetFaults.push(fault),
  });

  /** What Redux runs: our reducer, or what the enhancers have made of it. */
  let installed: unknown;
  /** Whether the next reducer to come down through the enhancers has ours inside it. */
  let hasOurs = false;
  const question = { type: `${OWN_ACTION}probe` };
  let observer: StoreObserver | undefined;
  const reducer: typeof root = (state, action) => {
    if (action === question) return ((hasOurs = true), {});
    const next = root(state, action);
    observer?.reduced(action, state, next);
    return next;
  };
  const first: Middleware = (api) => (next) =>
    firstMiddleware(api)((action) => (observer ? observer.dispatch(action, next) : next(action)));

  // An enhancer that injects reducers calls `replaceReducer` on the store below it, with or without ours inside.
  const innermost: StoreEnhancer = (create) => (whole, preloaded) => {
    installed = whole;
    const store = create(whole, preloaded);
    bare = store as unknown as Store<Tree>;
    return {
      ...store,
      replaceReducer(next) {
        if (!hasOurs) next(undefined, question as never);
        if (!hasOurs) replace(next as Reducer);
        installed = hasOurs ? next : whole;
        hasOurs = false;
        store.replaceReducer(installed as never);
      },
    };
  };
  const [early, late] = [createMiddlewareChain(), createMiddlewareChain()];
  const inner = configure({ ...toolkit, reducer }, first, [early.middleware, late.middleware], innermost);
  peek = () => inner.getState();

  // Modules that arrive in one React render are announced together, when the state is first needed.
  // One action each would copy their group once an instance.
  let arrivals: string[][] = [];
  const beforeEdits: ModularStore["beforeEdits"] = new Set();
  const notices = createNotices(catchUp, report);

  function send(name: OwnAction, instances: string[], edits?: Edit[]): void {
    const action = { type: OWN_ACTION + name, payload: edits?.length ? { instances, edits } : { instances } };
    const before = bare?.getState();
    try {
      inner.dispatch(action);
    } catch (error) {
      if (name === "hydrate") throw error;
      // Another module's reducer or middleware threw. That must not leave a load or an unload half done.
      report(error);
      // Nor may it cancel a sign-out, which then goes past the middleware.
      if (name === "reset" && bare?.getState() === before) void guard(() => bare?.dispatch(action), report);
    }
    for (const fault of resetFaults.splice(0)) report(...fault);
  }

  function catchUp(): void {
    if (!arrivals.length) return;
    const instances = arrivals.flat();
    arrivals = [];
    send("load", instances);
  }

  const subscribeTo = (source: Store<Tree>) => (listener: () => void) => {
    let isActive = true;
    const tell = (): unknown => isActive && listener();
    // As in Redux, one that leaves while the others are being told is still told.
    const unsubscribe = source.subscribe(() => notices.notify(isActive ? tell : listener));
    return () => {
      isActive = false;
      unsubscribe();
    };
  };

  function getState(): Tree {
    catchUp();
    return inner.getState();
  }

  return {
    ...notices,
    ...tree,
    id,
    // eslint-disable-next-line @typescript-eslint/unbound-method -- a store's functions use no `this`
    getters: [getState, inner.getState, early.api()?.getState ?? getState],
    redux: {
      ...inner,
      getState,
      dispatch(action) {
        catchUp();
        return inner.dispatch(action);
      },
      subscribe: subscribeTo(inner),
      replaceReducer(next: unknown) {
        if (typeof next !== "function") {
          fail("BAD_ARGUMENT", DEV && `replaceReducer takes a function, got ${describe(next)}.`);
        }
        replace(next as Reducer);
        // The enhancers get the whole reducer to wrap, as they did when the store was made.
        hasOurs = true;
        inner.replaceReducer(reducer);
      },
    },
    subscribe: subscribeTo(bare ?? inner),
    use: (middleware, isLate) => (isLate ? late : early).use(middleware),
    announce(action, instances, edits) {
      if (action === "load" && notices.isDeferred()) return void arrivals.push(instances);
      catchUp();
      if (edits && action !== "set") for (const listener of beforeEdits) listener(edits);
      send(action, instances, edits);
    },
    beforeEdits,
    observe: (next) => void (observer = next),
    // A reducer around ours may write into the new state, unseen by the tree.
    changedPaths: (before, after) =>
      installed === reducer && !rootOptions.wrapReducer && tree.changedPaths(before, after),
    peek,
  };
}
