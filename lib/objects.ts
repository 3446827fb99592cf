/** One level of the state. Its keys are users' data, so none of them may reach a prototype. */
export type Tree = Record<string, unknown>;

/** A root whose reads are being recorded has its recording under this key. That is given the whole path, not only the first key. */
const READ_PATH = /* @__PURE__ */ Symbol.for("redux-modulist.readPath");

type Derive = (root: unknown) => unknown;
type Recorded = { [READ_PATH]?: { readAt(path: readonly string[], from?: Derive): unknown } } | undefined;

export const hasOwn = (object: unknown, key: PropertyKey): boolean =>
  Object.prototype.hasOwnProperty.call(object, key);

/** Reads an own key only, so "constructor" and "__proto__" are keys like any other. */
export function read(tree: unknown, key: string): unknown {
  return tree && hasOwn(tree, key) ? (tree as Tree)[key] : undefined;
}

export function readPath(root: unknown, path: readonly string[]): unknown {
  const recording = (root as Recorded)?.[READ_PATH];
  if (recording) return recording.readAt(path);
  let value = root;
  for (const key of path) value = read(value, key);
  return value;
}

/** Reads what has no fixed path. A recording keeps `from`, and calls it after each change to see if the value holds. */
export function derive(root: unknown, from: Derive): unknown {
  const recording = (root as Recorded)?.[READ_PATH];
  return recording ? recording.readAt([], from) : from(root);
}

export function write(tree: Tree, key: string, value: unknown): void {
  if (key !== "__proto__") tree[key] = value;
  else Object.defineProperty(tree, key, { value, enumerable: true, writable: true, configurable: true });
}

export const last = <T>(list: readonly T[]): T | undefined => list[list.length - 1];

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as { then?: unknown } | null | undefined)?.then === "function";

/** Adds an item to a set, and returns the function that takes it out. */
export function addTo<T>(set: Set<T>, item: T): () => void {
  set.add(item);
  return () => void set.delete(item);
}
