// Where the parts of a snapshot belong in an app's state.
import { isPlainObject } from "redux";
import { DEV } from "../../common/development.js";
import { last, read } from "../../common/objects.js";
import { splitKey, statePath, unescapeKey } from "../../module/identity.js";
import { BOOKS } from "../../module/info.js";
import type { ModularStore } from "../../store/createStore.js";
import type { Edit } from "../../store/edits.js";
import { refuse } from "./format.js";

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
