import type { Reducer } from "redux";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { read, type Tree } from "../common/objects.js";
import { applyEdits } from "./edits.js";
import { createRootFunction, type RootFunction } from "./rootFunction.js";
import {
  createStateTree,
  OUTDATED_FOR,
  RESET,
  type Marked,
  type StateTree,
  type TreeOptions,
} from "./tree.js";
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
  treeOptions: TreeOptions,
): RootReducer {
  const tree = createStateTree(treeOptions);
  const isModules = (key: string): boolean =>
    key === "@modulist" || key.endsWith("#") || !!tree.placeAt([key]);

  const map = typeof given === "function" ? {} : (given as Record<string, Reducer>);
  const mounted = Object.entries(map).map(([key, reducer]) =>
    tree.mount({
      owner: `reducer.${key}`,
      name: key,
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
    if (!own) return next;
    const outdatedFor = (action as Marked)[OUTDATED_FOR];
    const result = own.reduce(state, next, action);
    if (!outdatedFor) return result;
    // One function makes all of its keys, so the cleared ones are put back afterwards.
    const cleared = [...own.keys].filter((key) => outdatedFor(key, treeOptions.id));
    return (applyEdits(
      result,
      cleared.map((key) => ({ path: [key], value: read(next, key) })),
    ) ?? {}) as Tree;
  };

  const placeAt: StateTree["placeAt"] = (path) =>
    tree.placeAt(path) ?? (own?.keys.has(path.join(".")) ? "reducer" : undefined);

  const lastPlaceAt: StateTree["placeAt"] = (path) => placeAt(path) ?? tree.left.get(path.join("."));

  const whole = wrapReducer ? wrapRoot(wrapReducer, reducer, lastPlaceAt) : reducer;

  return {
    ...tree,
    reducer(state, action) {
      try {
        return whole(state, action);
      } catch (error) {
        if (action.type !== RESET) throw error;
        // The app's own function or its wrapper has thrown. The tree alone makes the reset.
        treeOptions.onResetFault(error, { feature: "reducers" });
        return tree.reducer(state, action);
      }
    },
    placeAt,
    lastPlaceAt,
    replace(next) {
      for (const each of mounted.splice(0)) each.unmount();
      own = createRootFunction(next, isModules, [], own?.keys ?? Object.keys(map));
    },
  };
}
