import { isPlainObject, type UnknownAction } from "redux";

type Reduce = (state: unknown, action: UnknownAction) => unknown;
type Fields = Record<string, unknown>;

const REHYDRATE = "persist/REHYDRATE";

/** Copies redux-persist's `_persist` marks from one state to the same places in another. */
function withMarks(state: unknown, marked: unknown): unknown {
  if (!isPlainObject(state) || !isPlainObject(marked)) return state;
  const { _persist } = marked as Fields;
  const changed = Object.entries(state as Fields).flatMap(([key, value]) => {
    const next = withMarks(value, (marked as Fields)[key]);
    return next === value ? [] : [[key, next] as const];
  });
  if (_persist) changed.push(["_persist", _persist]);
  return changed.length ? { ...state, ...Object.fromEntries(changed) } : state;
}

/**
 * Makes the storage of a `persistReducer`, at any depth of `reduce`, follow a reset. Any other reducer is left as it is.
 *
 * redux-persist stores nothing once its mark has left the state, and otherwise only after a change or a `REHYDRATE`
 * with its key. So a reset keeps the marks, and repeats each `REHYDRATE` with nothing in it.
 */
export function followResets(reduce: Reduce): Reduce {
  const keys = new Set<unknown>();
  let last: unknown;
  /** After a reset, a first read brings what was stored before it. */
  let wasReset = false;

  function reset(initial: unknown): unknown {
    let state = withMarks(initial, last);
    if (state === initial) return state;
    wasReset = true;
    for (const key of keys) state = reduce(state, { type: REHYDRATE, key });
    return state;
  }

  return (state, action) => {
    if (action.type === "@modulist/probe") return reduce(state, action);
    const isStale = action.type === REHYDRATE && wasReset && !keys.has(action.key);
    if (action.type === REHYDRATE) keys.add(action.key);
    const next = reduce(state, isStale ? { ...action, payload: undefined } : action);
    return (last = state === undefined && action.type === "@modulist/reset" ? reset(next) : next);
  };
}
