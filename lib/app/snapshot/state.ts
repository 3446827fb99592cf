// The state in a snapshot: its format, and where its parts go.
import { isPlainObject } from "redux";
import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { splitKey, unescapeKey } from "../../common/names.js";
import { last, read } from "../../common/objects.js";
import { statePath } from "../../module/identity.js";
import { BOOKS } from "../../module/info.js";
import type { ModularStore } from "../../store/createStore.js";
import type { Edit } from "../../store/edits.js";
import type { Snapshot } from "../../types/index.js";

const isNames = (list: unknown): boolean => Array.isArray(list) && list.every((id) => typeof id === "string");

/** A production build names only the field at fault. */
export const refuse = (field: string, problem: string | false): never =>
  fail("BAD_SNAPSHOT", DEV ? `The snapshot ${problem}.` : `Bad ${field}.`);

export function checkSnapshot(snapshot: unknown): asserts snapshot is Snapshot {
  if (!isPlainObject(snapshot)) refuse("snapshot", DEV && `is ${describe(snapshot)}, not an object`);
  const { version, state, loaded, initialized = [] } = snapshot as Record<string, unknown>;
  if (version !== 1)
    refuse("version", DEV && `has version ${describe(version)}, and this release reads version 1`);
  if (!isPlainObject(state)) refuse("state", DEV && "has no `state` object");
  if (!isNames(loaded)) refuse("loaded", DEV && "has no `loaded` list of ids");
  if (!isNames(initialized)) refuse("initialized", DEV && "has a bad `initialized` list");
}

// Where the parts of a snapshot belong in an app's state.

export function pathOf(instance: string): string[] {
  const [name, key] = splitKey(instance);
  return statePath(name, key && unescapeKey(key));
}

/** Edits that set whole states of modules and plain reducers, and leave their neighbours in a group alone. */
export function editsFor(
  store: ModularStore,
  incoming: unknown,
  current: unknown,
  above: string[] = [],
  isKnown = true,
): Edit[] {
  return Object.entries(incoming as object).flatMap(([key, value]: [string, unknown]) => {
    const path = [...above, key];
    const place = store.lastPlaceAt(path);
    if (
      place === "reducer" ||
      !isKnown ||
      last(above)?.endsWith("#") ||
      (path[0] === BOOKS && above.length > 1)
    )
      return { path, value };
    const isGroup = place === "group" || key.endsWith("#") || path[0] === BOOKS;
    if (isGroup && key !== "@scope" && !isPlainObject(value))
      refuse(path.join("."), DEV && `has no object at "${path.join(".")}"`);
    // What nothing was ever mounted at may be a module or a group. Laying its keys over the current ones suits both.
    const descends = isPlainObject(value) && (isGroup || isPlainObject(read(current, key)));
    return descends ? editsFor(store, value, read(current, key), path, isGroup) : { path, value };
  });
}
