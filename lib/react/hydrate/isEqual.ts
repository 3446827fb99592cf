import { isPlainObject } from "redux";
import { hasOwn, read } from "../../objects.js";

/** Whether two values that a server sent are the same data. Those of a class that it does not know are not. */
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
