// The stored part of a state. Objects are built by spreading and `fromEntries`, for which "__proto__" is a key like any other.
import { isPlainObject } from "redux";
import { hasOwn } from "../../common/objects.js";

type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields => isPlainObject(value);

export function partOf(state: unknown, pick: readonly string[] | undefined): unknown {
  if (!pick || !isFields(state)) return state;
  return Object.fromEntries(pick.filter((key) => hasOwn(state, key)).map((key) => [key, state[key]]));
}

/** A state that is no plain object has no keys to keep, and is replaced whole. */
export const layOver = (state: unknown, part: unknown): unknown =>
  isFields(state) && isFields(part) ? { ...state, ...part } : part;

const changedKeys = (a: Fields, b: Fields): string[] =>
  Object.keys({ ...a, ...b }).filter(
    (key) => hasOwn(a, key) !== hasOwn(b, key) || !Object.is(a[key], b[key]),
  );

export const isSame = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) || (isFields(a) && isFields(b) && !changedKeys(a, b).length);

/** Gives `target` with each key that differs between `before` and `after` as it is in `after`. */
export function withChanges(target: unknown, before: unknown, after: unknown): unknown {
  if (!isFields(target) || !isFields(before) || !isFields(after))
    return isSame(before, after) ? target : after;
  const changed = changedKeys(before, after);
  const result = layOver(target, partOf(after, changed)) as Fields;
  for (const key of changed) if (!hasOwn(after, key)) Reflect.deleteProperty(result, key);
  return result;
}
