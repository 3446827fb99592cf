import type { UnknownAction } from "redux";
import { DEV } from "../common/development.js";
import { describe, fail } from "../common/errors.js";
import { read, readPath, type Tree } from "../common/objects.js";
import type { AnyModule, ModuleReducer, StateOf } from "../types/index.js";
import { BOOKS, infoOf, type ModuleInfo } from "./info.js";

/** Where a child app's state says how many parents it has. */
export const SCOPE_PATH = [BOOKS, "@scope"];

/** An action that no reducer handles. */
export const PROBE = { type: "@modulist/probe" };

/** This instance's own state. While an app holds none for it (not yet, or no longer), its initial state. */
export function stateOf<Module extends AnyModule>(module: Module, rootState: unknown): StateOf<Module> {
  const info = infoOf(module, "stateOf");
  if (!info.reducer) return undefined as StateOf<Module>;
  const state = info.path ? readPath(rootState, info.path) : findHolder(info, rootState)[module.instance];
  if (state !== undefined) return state as StateOf<Module>;
  if (typeof rootState !== "object" || Number(readPath(rootState, SCOPE_PATH)) > info.depth) {
    notFound(module, rootState);
  }
  return info.initialState as StateOf<Module>;
}

/** What the `bookkeeping` reducer of the kind named `feature` keeps about this instance. */
export function bookkeepingOf(module: AnyModule, feature: string, rootState: unknown): unknown {
  const info = infoOf(module, "bookkeepingOf");
  return info.path
    ? readPath(rootState, [BOOKS, feature, module.instance])
    : readPath(findHolder(info, rootState), [BOOKS, feature]);
}

/** Runs the module's own reducer, which must give a state. */
export function reduceOwn({ reducer, module }: ModuleInfo, state: unknown, action: UnknownAction): unknown {
  const next = reducer?.reduce(state, action);
  if (next !== undefined) return next;
  const what = DEV && (state === undefined ? "its initial state" : `"${action.type}"`);
  return fail("UNDEFINED_STATE", DEV && `The reducer returned undefined for ${what}.`, {
    module: module.instance,
    feature: "reducers",
  });
}

/**
 * The reducer for wiring by hand. Its state is `{ [instance]: own, "@modulist": { "@instance": instance } }`.
 * The mark lets selectors tell this object from any other that has the instance's name as a key.
 */
export function createHolderReducer(instance: string, getInfo: () => ModuleInfo): ModuleReducer {
  const reducer = (state: unknown = {}, action: UnknownAction): unknown => {
    const info = getInfo();
    if (!info.reducer && !info.features.some((each) => each.bookkeeping)) return state;
    let books = withKey(read(state, BOOKS), "@instance", instance);
    for (const { kind, bookkeeping } of info.features) {
      books = withKey(books, kind.feature, bookkeeping?.reduce(read(books, kind.feature), action));
    }
    const own = info.reducer && reduceOwn(info, read(state, instance), action);
    return withKey(withKey(state, instance, own), BOOKS, books);
  };
  reducer.instance = instance;
  return reducer;
}

function withKey(tree: unknown, key: string, value: unknown): unknown {
  return read(tree, key) === value ? tree : { ...(tree as Tree), [key]: value };
}

/** Looks where the state was last time. Only if it has moved is the tree searched, breadth first. */
function findHolder(info: ModuleInfo, root: unknown): Tree {
  const isHolder = (value: unknown): value is Tree =>
    readPath(value, [BOOKS, "@instance"]) === info.module.instance;
  const known = readPath(root, info.foundAt ?? []);
  if (isHolder(known)) return known;

  const paths = new Map<unknown, string[]>([[root, []]]);
  for (const [value, path] of paths) {
    if (isHolder(value)) {
      info.foundAt = path;
      return value;
    }
    for (const [key, child] of Object.entries(value ?? {})) {
      if (typeof child === "object" && !paths.has(child)) paths.set(child, [...path, key]);
    }
  }
  return notFound(info.module, root);
}

function notFound(module: AnyModule, root: unknown): never {
  const given = DEV && (typeof root === "object" ? "this store" : describe(root));
  return fail("STATE_NOT_FOUND", DEV && `Its state is not in ${given}.`, { module: module.instance });
}
