import { isPlainObject, type Reducer, type UnknownAction } from "redux";
import { DEV } from "../common/development.js";
import { describe, fail } from "../common/errors.js";
import { hasOwn, read, write, type Tree } from "../common/objects.js";
import { warnOnce } from "../common/warn.js";
import { PROBE } from "../module/state.js";
import { applyEdits, type Edit } from "./edits.js";
import { OWN_ACTION, RESET } from "./tree.js";

/** A root reducer of the app's own, beside the modules. */
export interface RootFunction {
  /** Takes the state that the store had, and the state that the modules made of it. */
  reduce: (given: Tree | undefined, state: Tree, action: UnknownAction) => Tree;
  /** The root keys that it has returned, and that no module has taken since. */
  keys: ReadonlySet<string>;
}

/**
 * Runs `reducer` on the root keys that no module has. It starts with the `inherited` ones.
 *
 * A key that it has never returned may be state that waits for a module, and is carried along. The reducer can read
 * such a key, as a slice that is injected later must, but cannot list it, so `combineReducers` does not complain.
 */
export function createRootFunction(
  reducer: Reducer,
  isModules: (key: string) => boolean,
  preloaded: readonly string[],
  inherited?: Iterable<string>,
): RootFunction {
  const keys = new Set(inherited);
  let own: Tree | undefined;
  let waiting: string[] = [];
  let lastResult: Tree | undefined;

  /** `(state) => state` has none. It holds the place of reducers that are injected later. */
  const defaults = (): Tree => (reducer(undefined, PROBE) ?? reducer({}, PROBE)) as Tree;

  /** Finds the reducer's part in a state that someone else has made or edited. */
  function takePart(state: Tree, isReset: boolean): Tree | undefined {
    const free = Object.keys(state).filter((key) => !isModules(key));
    const isOwn = (key: string): boolean => keys.has(key) || (!own && preloaded.includes(key));
    waiting = free.filter((key) => !keys.has(key));
    if (!own && !free.length) return undefined;

    const part = isReset || !(own ?? free.some(isOwn)) ? { ...defaults() } : {};
    for (const key of free) if (isOwn(key) || hasOwn(part, key)) write(part, key, state[key]);
    // Without its mark, redux-persist would stop writing, and keep what it had stored before the reset.
    if (isReset && own?._persist) part._persist = own._persist;
    if (DEV && !own) for (const key of ignoredBy(reducer, waiting)) Reflect.deleteProperty(part, key);
    return part;
  }

  function editsFor(result: Tree): Edit[] {
    for (const key of Object.keys(result)) keys.add(key);
    for (const key of [...keys].filter(isModules)) {
      keys.delete(key);
      if (DEV && hasOwn(result, key)) {
        warnOnce(`Both the root reducer and a module have the key "${key}". The module's state is used.`, {
          fix: "Take the key out of the root reducer, or rename the module.",
        });
      }
    }
    waiting = waiting.filter((key) => !keys.has(key));
    return [...keys].map((key) => ({ path: [key], value: read(result, key) }));
  }

  return {
    keys,
    reduce(given, state, action) {
      const isForeign = !own || given !== lastResult || action.type.startsWith(OWN_ACTION);
      let part = isForeign ? takePart(state, !given || action.type === RESET) : own;
      if (waiting.length) part = { ...part };
      for (const key of waiting) {
        if (!hasOwn(part, key)) Object.defineProperty(part, key, { value: state[key] });
      }
      // Some root reducers sign out by returning `undefined`.
      const result: unknown = reducer(part, action) ?? defaults();
      if (!isPlainObject(result)) {
        fail(
          "BAD_ARGUMENT",
          DEV &&
            `reducer must be a map such as { user: userReducer }, or return a plain object. It returned ${describe(result)}.`,
        );
      }
      own = result as Tree;
      return (lastResult =
        own === part && !isForeign ? state : ((applyEdits(state, editsFor(own)) ?? {}) as Tree));
    },
  };
}

/**
 * Those of `keys` that a reducer such as `combineReducers` would drop, saying that they "will be ignored".
 * Here they wait for their modules. The test uses a symbol as its key, of which `combineReducers` does not complain.
 */
function ignoredBy(reducer: Reducer, keys: readonly string[]): string[] {
  const mark = Symbol();
  try {
    const result = reducer({ [mark]: true }, PROBE) as Tree;
    return mark in result ? [] : keys.filter((key) => !hasOwn(result, key));
  } catch {
    // It needs the keys of a whole state, and so is not made of independent slices.
    return [];
  }
}
