import { read, write, type Tree } from "../common/objects.js";

/** Sets the state at `path`. With no value it is removed; with an empty path, all state is. */
export interface Edit {
  path: readonly string[];
  value?: unknown;
  /** In `@modulist/hydrate`: the value is set as it is, and not merged. */
  isExact?: true;
}

/** Past about this many keys V8 copies faster by a loop into a dictionary than by a spread. */
const WIDE = 128;

/** A shallow copy of `tree`, whose keys are `keys`. */
export function copy(tree: Tree, keys: readonly string[]): Tree {
  if (keys.length < WIDE) return { ...tree };
  const result = Object.create(null) as Tree;
  for (const key of keys) result[key] = tree[key];
  return Object.setPrototypeOf(result, Object.prototype) as Tree;
}

/** Applies many edits with one copy of each level. A group that they leave empty is removed too. */
export function applyEdits(state: unknown, edits: readonly Edit[], depth = 0): unknown {
  const byKey = new Map<string, Edit[]>();
  for (const edit of edits) {
    const key = edit.path[depth];
    if (key === undefined) return edit.value;
    if (!byKey.get(key)?.push(edit)) byKey.set(key, [edit]);
  }
  let next: Tree | undefined;
  for (const [key, inner] of byKey) {
    const value = applyEdits(read(state, key), inner, depth + 1);
    if (value === read(state, key)) continue;
    next ??= copy(state as Tree, Object.keys(state ?? {}));
    if (value === undefined) delete next[key];
    else write(next, key, value);
  }
  return next ? (Object.keys(next).length ? next : undefined) : state;
}
