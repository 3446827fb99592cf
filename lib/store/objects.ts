/** One level of the state tree. Its keys are users' data, so none of them may reach a prototype. */
export type Tree = Record<string, unknown>;

/** Sets the state at `path`. With no value it is removed; with an empty path, all state is. */
export interface Edit {
  path: readonly string[];
  value?: unknown;
}

export function read(tree: unknown, key: string): unknown {
  return tree && Object.hasOwn(tree, key) ? (tree as Tree)[key] : undefined;
}

export function write(tree: Tree, key: string, value: unknown): void {
  if (key !== "__proto__") tree[key] = value;
  else Object.defineProperty(tree, key, { value, enumerable: true, writable: true, configurable: true });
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
    if (value === undefined) Reflect.deleteProperty(next, key);
    else write(next, key, value);
  }
  return next ? (Object.keys(next).length ? next : undefined) : state;
}
