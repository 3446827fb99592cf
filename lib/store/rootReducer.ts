import type { Reducer } from "redux";
import { DEV } from "../development.js";
import { fail } from "../errors.js";
import type { Tree } from "../objects.js";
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
  /** The dotted paths that have ever grouped modules, such as `shop` and `shop.cart#`. */
  const groups = new Set<string>();
  const reducers = new Set<string>();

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

  return {
    ...tree,
    reducer: wrapReducer ? wrapRoot(wrapReducer, reducer, groups) : reducer,
    mount(mount) {
      mount.path.forEach((_, at, path) => at && groups.add(path.slice(0, at).join(".")));
      if (!mount.owner.includes("#")) reducers.add(mount.path.join("."));
      return tree.mount(mount);
    },
    placeAt,
    lastPlaceAt(path) {
      const name = path.join(".");
      return placeAt(path) ?? (groups.has(name) ? "group" : reducers.has(name) ? "reducer" : undefined);
    },
    replace(next) {
      for (const each of mounted.splice(0)) each.unmount();
      own = createRootFunction(next, isModules, [], own?.keys ?? Object.keys(map));
    },
  };
}
