import { isPlainObject, type Reducer, type UnknownAction } from "redux";
import { DEV } from "../common/development.js";
import { hasOwn, read, type Tree } from "../common/objects.js";
import { warnOnce } from "../common/warn.js";
import { applyEdits, type Edit } from "./edits.js";
import type { StateTree } from "./tree.js";

export type Wrap = (reducer: Reducer<Tree>) => (state: never, action: UnknownAction) => object;

/**
 * Wraps the root reducer. Wrappers such as redux-persist's set whole root keys, taking each for one slice.
 * Where the key is a group of modules, the members that the wrapper did not bring are put back.
 */
export function wrapRoot(wrap: Wrap, reducer: Reducer<Tree>, placeAt: StateTree["placeAt"]): Reducer<Tree> {
  let made: Tree | undefined;
  const wrapped = wrap((state, action) => (made = reducer(state, action)));

  const dropped = (ours: unknown, theirs: unknown, at: string[]): Edit[] =>
    ours !== theirs && isPlainObject(ours) && isPlainObject(theirs)
      ? Object.entries(ours).flatMap(([key, value]: [string, unknown]) => {
          const path = [...at, key];
          const other = read(theirs, key);
          if (other === value) return [];
          if (other === undefined) return at.length ? { path, value } : [];
          return placeAt(path) === "group" ? dropped(value, other, path) : [];
        })
      : [];

  return (state, action) => {
    made = undefined;
    const next = wrapped(state as never, action);
    if (DEV) warnIfMoved(made, next);
    return applyEdits(next, next === state ? [] : dropped(made, next, [])) as Tree;
  };
}

function warnIfMoved(made: Tree | undefined, next: object): void {
  if (!made || made === next) return;
  const lost = Object.keys(made).find((key) => !hasOwn(next, key));
  const holds = (value: unknown): boolean => lost !== undefined && read(value, lost) === made[lost];
  const under = Object.entries(next).find(([, value]) => holds(value))?.[0];
  if (under === undefined) return;
  warnOnce(`wrapReducer moves the state under "${under}", where no module's selectors can find it.`, {
    fix: 'Keep the root keys in place. For undo, wrap one reducer: fromReducer("editor", undoable(reducer)).',
  });
}
