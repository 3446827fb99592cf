import type { UnknownAction } from "redux";
import { describe, fail } from "../errors.js";
import { BOOKS, factsOf, type Facts } from "./facts.js";
import type { AnyModule, ModuleReducer, StateOf } from "../types/index.js";

type Tree = Record<string, unknown>;

/** Where a child app's state says how many parents it has. */
export const SCOPE_PATH = [BOOKS, "@scope"];

/** An action that no reducer handles. */
export const PROBE = { type: "@modulist/probe" };

/** A root whose reads are being recorded has this method, so that it learns the whole path and not only its first key. */
const READ_PATH = Symbol.for("redux-modulist.readPath");

/** Follows own keys only, so "constructor" and "__proto__" are keys like any other. */
export function readPath(root: unknown, path: readonly string[]): unknown {
  const record = (root as Record<symbol, ((path: readonly string[]) => unknown) | undefined> | undefined)?.[
    READ_PATH
  ];
  if (record) return record(path);
  let value = root;
  for (const key of path) value = value && Object.hasOwn(value, key) ? (value as Tree)[key] : undefined;
  return value;
}

/** This instance's own state. While an app holds none for it (not yet, or no longer), its initial state. */
export function stateOf<Module extends AnyModule>(module: Module, rootState: unknown): StateOf<Module> {
  const facts = factsOf(module, "stateOf");
  if (!facts.reducer) return undefined as StateOf<Module>;
  const state = facts.path ? readPath(rootState, facts.path) : findHolder(facts, rootState)[module.instance];
  if (state !== undefined) return state as StateOf<Module>;
  if (typeof rootState !== "object" || Number(readPath(rootState, SCOPE_PATH)) > facts.depth) {
    notFound(module, rootState);
  }
  return facts.initialState as StateOf<Module>;
}

/** What the `bookkeeping` reducer of the kind named `feature` keeps about this instance. */
export function bookkeepingOf(module: AnyModule, feature: string, rootState: unknown): unknown {
  const facts = factsOf(module, "bookkeepingOf");
  return facts.path
    ? readPath(rootState, [BOOKS, feature, module.instance])
    : readPath(findHolder(facts, rootState), [BOOKS, feature]);
}

/** Runs the module's own reducer, which must give a state. */
export function reduceOwn({ reducer, module }: Facts, state: unknown, action: UnknownAction): unknown {
  const next = reducer?.reduce(state, action);
  if (next !== undefined) return next;
  const what = state === undefined ? "its initial state" : `"${action.type}"`;
  return fail("UNDEFINED_STATE", `The reducer returned undefined for ${what}.`, {
    module: module.instance,
    feature: "reducers",
  });
}

/**
 * The reducer for wiring by hand. Its state is `{ [instance]: own, "@modulist": { "@instance": instance } }`.
 * The mark lets selectors tell this object from any other that has the instance's name as a key.
 */
export function createHolderReducer(instance: string, getFacts: () => Facts): ModuleReducer {
  const reducer = (state: unknown = {}, action: UnknownAction): unknown => {
    const facts = getFacts();
    if (!facts.reducer && !facts.declared.some((each) => each.bookkeeping)) return state;
    let books = withKey(readPath(state, [BOOKS]), "@instance", instance);
    for (const { kind, bookkeeping } of facts.declared) {
      books = withKey(books, kind.feature, bookkeeping?.reduce(readPath(books, [kind.feature]), action));
    }
    const own = facts.reducer && reduceOwn(facts, readPath(state, [instance]), action);
    return withKey(withKey(state, instance, own), BOOKS, books);
  };
  reducer.instance = instance;
  return reducer;
}

function withKey(tree: unknown, key: string, value: unknown): unknown {
  return readPath(tree, [key]) === value ? tree : { ...(tree as Tree), [key]: value };
}

/** Looks where the state was last time. Only if it has moved is the tree searched, breadth first. */
function findHolder(facts: Facts, root: unknown): Tree {
  const isHolder = (value: unknown): value is Tree =>
    readPath(value, [BOOKS, "@instance"]) === facts.module.instance;
  const known = readPath(root, facts.foundAt);
  if (isHolder(known)) return known;

  const paths = new Map<unknown, string[]>([[root, []]]);
  for (const [value, path] of paths) {
    if (isHolder(value)) {
      facts.foundAt = path;
      return value;
    }
    for (const [key, child] of Object.entries(value ?? {})) {
      if (typeof child === "object" && !paths.has(child)) paths.set(child, [...path, key]);
    }
  }
  return notFound(facts.module, root);
}

function notFound(module: AnyModule, root: unknown): never {
  const given = typeof root === "object" ? "this store" : describe(root);
  return fail("STATE_NOT_FOUND", `Its state is not in ${given}.`, { module: module.instance });
}
