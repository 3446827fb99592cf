import { hasOwn } from "../own.js";

/** The keys that lead to a part of the state. The empty path stands for the whole. */
export type Path = readonly string[];

export function valueAt(root: unknown, path: Path): unknown {
  let value = root;
  for (const key of path) {
    value = value && hasOwn(value, key) ? (value as Record<string, unknown>)[key] : undefined;
  }
  return value;
}

/** For paths, and for a selector's arguments. */
export const isSameList = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a === b || (a.length === b.length && a.every((item, at) => Object.is(item, b[at])));
