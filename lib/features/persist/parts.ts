// The stored part of a state, and the changes between two parts, key by key.
import { isPlainObject } from "redux";
import { hasOwn, isEqual, read, write, type Tree } from "../../common/objects.js";

export const isFields = (value: unknown): value is Tree => isPlainObject(value);

/** In a part or a patch, the value of a key that has been deleted. */
export const DELETED = /* @__PURE__ */ Symbol("deleted");

/** A top-level key, or `null` for all of a state that is no plain object. */
export type Field = string | null;

/** The new value of each field that has changed. A value for `null` comes first. */
export type Patch = ReadonlyMap<Field, unknown>;

export const joinPatches = (earlier: Patch | undefined, later: Patch): Patch =>
  !earlier || later.has(null) ? later : new Map([...earlier, ...later]);

/** The paths of `pick` or `omit`. A key with no branches stands for all that is below it. */
type Paths = Map<string, Paths | undefined>;

/** A key may have dots itself, so a path is followed only where the initial state has no such key. */
export const spellingsOf = (path: string, initial: unknown): string[][] =>
  !path.includes(".") || read(initial, path) !== undefined ? [[path]] : [[path], path.split(".")];

function pathsOf(list: readonly string[] | undefined, initial: unknown): Paths | undefined {
  function add(paths: Paths, [key = "", ...rest]: string[]): Paths {
    const isWhole = !rest.length || (paths.has(key) && !paths.get(key));
    return paths.set(key, isWhole ? undefined : add(paths.get(key) ?? (new Map() as Paths), rest));
  }
  return list?.flatMap((path) => spellingsOf(path, initial)).reduce(add, new Map() as Paths);
}

/** Objects are built by `fromEntries` and `write`, for which "__proto__" is a key like any other. */
function cut(value: unknown, pick: Paths | undefined, omit: Paths | undefined): unknown {
  if (!isFields(value) || !(pick ?? omit)) return value;
  const keys = pick ? [...pick.keys()].filter((key) => hasOwn(value, key)) : Object.keys(value);
  return Object.fromEntries(
    keys
      .filter((key) => !omit?.has(key) || omit.get(key))
      .map((key) => [key, cut(value[key], pick?.get(key), omit?.get(key))]),
  );
}

/** Gives `stored`, with what `cut` would have left out of `value`. A stored path that it lacks stays absent. */
function complete(
  value: unknown,
  stored: unknown,
  pick: Paths | undefined,
  omit: Paths | undefined,
): unknown {
  if (!isFields(value) || !isFields(stored) || !(pick ?? omit)) return stored;
  const result = { ...stored };
  for (const [key, own] of Object.entries(value)) {
    const [innerPick, innerOmit] = [pick?.get(key), omit?.get(key)];
    const isLeftOut = (!!pick && !pick.has(key)) || (!!omit?.has(key) && !innerOmit);
    if (hasOwn(stored, key)) write(result, key, complete(own, stored[key], innerPick, innerOmit));
    else if (isLeftOut) write(result, key, own);
    else if (innerPick && isFields(own)) {
      const unpicked = complete(own, {}, innerPick, innerOmit) as Tree;
      if (Object.keys(unpicked).length) write(result, key, unpicked);
    }
  }
  return isEqual(result, value) ? value : result;
}

/** The picked paths below the top level that `initial` has and `part` lacks. */
function gapsIn(part: unknown, initial: unknown, pick: Paths | undefined, above: string[] = []): string[][] {
  if (!pick || !isFields(part) || !isFields(initial)) return [];
  return Object.keys(initial).flatMap((key) => {
    const path = [...above, key];
    if (hasOwn(part, key)) return gapsIn(part[key], initial[key], pick.get(key), path);
    return above.length ? [path] : [];
  });
}

function fill(part: Tree, initial: Tree, [key = "", ...rest]: readonly string[]): Tree {
  const copy = { ...part };
  write(copy, key, rest.length ? fill(part[key] as Tree, initial[key] as Tree, rest) : initial[key]);
  return copy;
}

export interface Shape {
  /** The part of the initial state. */
  initial: unknown;
  /** Drops what is not stored. */
  cut: (state: unknown) => unknown;
  /** Like `cut`, and marks each stored key of the initial state that this one lacks. */
  partOf: (state: unknown) => unknown;
  /** The picked paths below the top level that the initial state has, and a part lacks. */
  gapsIn: (part: unknown) => string[][];
  /** Gives those paths their initial values, but for the `deleted` ones. */
  withDefaults: (part: unknown, deleted: readonly unknown[]) => unknown;
  /** Whether a state has something that `omit` lists. */
  hasOmitted: (state: unknown) => boolean;
  /** The patch from one part to another. */
  changes: (before: unknown, after: unknown) => Patch;
  /** Lays a patch over a state. Gives the same state if that changes nothing. */
  apply: (state: unknown, patch: Patch) => unknown;
}

/** The patch that sets every key of a part. */
export const patchOf = (part: unknown): Patch =>
  new Map(isFields(part) ? Object.entries(part) : [[null, part]]);

/** Gives a part without its marks, and the keys that had one. */
export function splitDeleted(part: unknown): [state: unknown, deleted: string[]] {
  const deleted = isFields(part) ? Object.keys(part).filter((key) => part[key] === DELETED) : [];
  if (!deleted.length) return [part, deleted];
  return [Object.fromEntries(Object.entries(part as Tree).filter(([, value]) => value !== DELETED)), deleted];
}

export function markDeleted(part: unknown, keys: readonly string[]): unknown {
  const missing = isFields(part) ? keys.filter((key) => !hasOwn(part, key)) : [];
  return missing.length
    ? { ...(part as Tree), ...Object.fromEntries(missing.map((key) => [key, DELETED])) }
    : part;
}

const valueIn = (part: unknown, field: Field): unknown =>
  field === null ? part : isFields(part) && hasOwn(part, field) ? part[field] : DELETED;

/** The patch that gives the fields of another patch their values in `part` back. */
export const undoOf = (patch: Patch, part: unknown): Patch =>
  new Map([...patch.keys()].map((field) => [field, valueIn(part, field)]));

export function createShape(
  lists: { pick?: readonly string[] | undefined; omit?: readonly string[] | undefined },
  initialState: unknown,
): Shape {
  const [pick, omit] = [pathsOf(lists.pick, initialState), pathsOf(lists.omit, initialState)];
  const initial = cut(initialState, pick, omit);
  const initialKeys = isFields(initial) ? Object.keys(initial) : [];

  /** A field with paths inside it is copied by `cut`, so its identity tells nothing. */
  const isSame = (key: string, a: unknown, b: unknown): boolean =>
    Object.is(a, b) || (!!(pick?.get(key) ?? omit?.get(key)) && isEqual(a, b));

  return {
    initial,
    cut: (state) => cut(state, pick, omit),
    partOf: (state) => markDeleted(cut(state, pick, omit), initialKeys),
    gapsIn: (part) => gapsIn(part, initial, pick),
    withDefaults: (part, deleted) =>
      gapsIn(part, initial, pick)
        .filter((path) => !deleted.some((each) => isEqual(each, path)))
        .reduce((filled, path) => fill(filled as Tree, initial as Tree, path), part),
    hasOmitted: (state) => !isEqual(cut(state, undefined, omit), state),
    changes(before, after) {
      if (!isFields(before) || !isFields(after))
        return new Map(Object.is(before, after) ? [] : [[null, after]]);
      const values = Object.keys({ ...before, ...after }).map((key) => [key, valueIn(after, key)] as const);
      return new Map(values.filter(([key, value]) => !isSame(key, valueIn(before, key), value)));
    },
    apply(state, patch) {
      if (!patch.size) return state;
      const start = patch.has(null) ? splitDeleted(patch.get(null))[0] : isFields(state) ? state : {};
      let result: Tree | undefined;
      for (const [key, stored] of patch) {
        if (key === null) continue;
        const value = complete(read(start, key), stored, pick?.get(key), omit?.get(key));
        if (Object.is(value, valueIn(start, key))) continue;
        result ??= { ...(start as Tree) };
        if (value === DELETED) Reflect.deleteProperty(result, key);
        else write(result, key, value);
      }
      return result ?? start;
    },
  };
}
