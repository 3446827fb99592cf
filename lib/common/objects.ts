import { isPlainObject } from "redux";

/** One level of the state. Its keys are users' data, so none of them may reach a prototype. */
export type Tree = Record<string, unknown>;

/** The keys that lead to a part of the state. The empty path stands for the whole. */
export type Path = readonly string[];

/** Gives a value that does not simply lie at a path. */
export type Derive = (root: unknown) => unknown;

/** A root state whose reads are being tracked has its recorder under this key. */
export const READ_PATH = /* @__PURE__ */ Symbol.for("redux-modulist.readPath");

type Recorded = { [READ_PATH]?: { readAt(path: Path, from?: Derive): unknown } } | undefined;

/** `Object.hasOwn`, which older engines lack. */
export const hasOwn = (object: unknown, key: PropertyKey): boolean =>
  Object.prototype.hasOwnProperty.call(object, key);

export const isRecord = (value: unknown): value is Tree =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as { then?: unknown } | null | undefined)?.then === "function";

/** Reads an own key only, so "constructor" and "__proto__" are keys like any other. */
export function read(tree: unknown, key: string): unknown {
  return tree && hasOwn(tree, key) ? (tree as Tree)[key] : undefined;
}

export function valueAt(tree: unknown, path: Path): unknown {
  let value = tree;
  for (const key of path) value = read(value, key);
  return value;
}

/** `valueAt` for a root state. A tracked root is told the whole path, so that its reader follows just that part. */
export function readPath(root: unknown, path: Path): unknown {
  const recording = (root as Recorded)?.[READ_PATH];
  return recording ? recording.readAt(path) : valueAt(root, path);
}

/** Reads what has no fixed path. A tracked root keeps `from`, and calls it after each change to see if the value holds. */
export function derive(root: unknown, from: Derive): unknown {
  const recording = (root as Recorded)?.[READ_PATH];
  return recording ? recording.readAt([], from) : from(root);
}

export function write(tree: Tree, key: string, value: unknown): void {
  if (key !== "__proto__") tree[key] = value;
  else Object.defineProperty(tree, key, { value, enumerable: true, writable: true, configurable: true });
}

export const last = <T>(list: readonly T[]): T | undefined => list[list.length - 1];

export const isSameList = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a === b || (a.length === b.length && a.every((item, at) => Object.is(item, b[at])));

/** Adds an item to a set, and returns the function that takes it out. */
export function addTo<T>(set: Set<T>, item: T): () => void {
  set.add(item);
  return () => void set.delete(item);
}

/** Whether two values are the same data. Instances of a class other than Date, Map and Set are equal only to themselves. */
export function isEqual(one: unknown, other: unknown): boolean {
  /** The pairs that have been met. Data may refer to itself. */
  const met = new Map<unknown, unknown>();

  function compare(a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return true;
    if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
    if (met.get(a) === b) return true;
    met.set(a, b);
    if (a instanceof Date && b instanceof Date) return compare(+a, +b);
    if ((a instanceof Map && b instanceof Map) || (a instanceof Set && b instanceof Set))
      return compare([...a], [...b]);
    if (!(Array.isArray(a) && Array.isArray(b)) && !(isPlainObject(a) && isPlainObject(b))) return false;
    const keys = Object.keys(a);
    return (
      keys.length === Object.keys(b).length &&
      keys.every((key) => hasOwn(b, key) && compare(read(a, key), read(b, key)))
    );
  }
  return compare(one, other);
}
