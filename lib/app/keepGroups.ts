import { isPlainObject, type Reducer } from "redux";
import type { AppOptions } from "../types/index.js";
import { applyEdits, read, type Edit, type Tree } from "../store/objects.js";

/**
 * Wraps the root reducer. Wrappers such as redux-persist's set whole root keys, taking each for one slice.
 * Where the key is a group of modules, the members that the wrapper did not bring are put back.
 */
export function keepGroups(
  wrap: NonNullable<AppOptions["wrapReducer"]>,
  reducer: Reducer<Tree>,
  groups: ReadonlySet<string>,
): Reducer<Tree> {
  let made: Tree | undefined;
  const wrapped = wrap((state, action) => (made = reducer(state, action)));

  const dropped = (ours: unknown, theirs: unknown, at: string[]): Edit[] =>
    ours !== theirs && isPlainObject(ours) && isPlainObject(theirs)
      ? Object.entries(ours).flatMap(([key, value]: [string, unknown]) => {
          const path = [...at, key];
          const other = read(theirs, key);
          if (other === value) return [];
          if (other === undefined) return at.length ? { path, value } : [];
          return groups.has(path.join(".")) ? dropped(value, other, path) : [];
        })
      : [];

  return (state, action) => {
    made = undefined;
    const next = wrapped(state as never, action);
    return applyEdits(next, next === state ? [] : dropped(made, next, [])) as Tree;
  };
}
