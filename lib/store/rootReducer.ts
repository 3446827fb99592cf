import type { Reducer } from "redux";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import type { Tree } from "../common/objects.js";
import { createRootFunction, type RootFunction } from "./rootFunction.js";
import { createStateTree, type StateTree } from "./tree.js";
import { wrapRoot, type Wrap } from "./wrapReducer.js";

export interface RootOptions {
  /** The app's own reducers beside the modules: a map by root key, or one function. */
  reducer?: object | undefined;
  preloadedState?: object | undefined;
  wrapReducer?: Wrap | undefined;
}

export interface RootReducer extends StateTree {
  /** Puts a function in the place of the app's own reducers. */
  replace: (reducer: Reducer) => void;
  /** Like `placeAt`, and also knows what has left. Keyed instances are not remembered. */
  lastPlaceAt: StateTree["placeAt"];
}

/** The store's one reducer: the modules', then the app's own, inside `wrapReducer`. */
export function createRootReducer(
  { reducer: given = {}, preloadedState = {}, wrapReducer }: RootOptions,
  current: () => unknown,
): RootReducer {
  const tree = createStateTree(current);
  const isModules = (key: string): boolean =>
    key === "@modulist" || key.endsWith("#") || !!tree.placeAt([key]);

  const map = typeof given === "function" ? {} : (given as Record<string, Reducer>);
  const mounted = Object.entries(map).map(([key, reducer]) =>
    tree.mount({
      owner: `reducer.${key}`,
      path: [key],
      reduce(state, action) {
        const next: unknown = reducer(state, action);
        if (next !== undefined) return next;
        return fail("UNDEFINED_STATE", DEV && `reducer.${key} returned undefined for "${action.type}".`);
      },
    }),
  );
  let own: RootFunction | undefined =
    typeof given === "function"
      ? createRootFunction(given as Reducer, isModules, Object.keys(preloadedState))
      : undefined;

  const reducer: Reducer<Tree> = (state, action) => {
    const next = tree.reducer(state, action);
    return own ? own.reduce(state, next, action) : next;
  };

  const placeAt: StateTree["placeAt"] = (path) =>
    tree.placeAt(path) ?? (own?.keys.has(path.join(".")) ? "reducer" : undefined);

  const lastPlaceAt: StateTree["placeAt"] = (path) => placeAt(path) ?? tree.left.get(path.join("."));

  return {
    ...tree,
    reducer: wrapReducer ? wrapRoot(wrapReducer, reducer, lastPlaceAt) : reducer,
    placeAt,
    lastPlaceAt,
    replace(next) {
      for (const each of mounted.splice(0)) each.unmount();
      own = createRootFunction(next, isModules, [], own?.keys ?? Object.keys(map));
    },
  };
}
