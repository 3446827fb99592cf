import { isPlainObject, type Reducer, type UnknownAction } from "redux";
import { DEV } from "../development.js";
import { describe, fail } from "../errors.js";
import { hasOwn, read, write, type Tree } from "../objects.js";
import { warnOnce } from "../warn.js";
import { applyEdits, type Edit } from "./edits.js";
import { OWN_ACTION } from "./tree.js";

/** A root reducer of the app's own, beside the modules. */
export interface RootFunction {
  /** Takes the state that the store had, and the state that the modules made of it. */
  reduce: (given: Tree | undefined, state: Tree, action: UnknownAction) => Tree;
  /** The root keys that it last returned. */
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
  inherited: Iterable<string> = [],
): RootFunction {
  const keys = new Set(inherited);
  let own: Tree | undefined;
  let waiting: string[] = [];
  let lastResult: Tree | undefined;

  function call(state: Tree | undefined, action: UnknownAction): Tree {
    const result: unknown = reducer(state, action);
    if (isPlainObject(result)) return result as Tree;
    return fail(
      "BAD_ARGUMENT",
      DEV &&
        `reducer must be a map such as { user: userReducer }, or return a plain object. It returned ${describe(result)}.`,
    );
  }

  /** Finds its part in a state that someone else has made or edited. */
  function takePart(state: Tree, isReset: boolean): Tree {
    const free = Object.keys(state).filter((key) => !isModules(key));
    const isOwn = (key: string): boolean => keys.has(key) || (!own && preloaded.includes(key));
    const needsDefaults = isReset || !(own ?? free.some(isOwn));
    const part = needsDefaults ? { ...call(undefined, { type: `${OWN_ACTION}probe` }) } : {};
    for (const key of free) if (isOwn(key) || hasOwn(part, key)) write(part, key, state[key]);
    waiting = free.filter((key) => !keys.has(key));
    return part;
  }

  function editsFor(result: Tree): Edit[] {
    const edits: Edit[] = [];
    for (const key of keys) {
      if (!hasOwn(result, key) && keys.delete(key) && !isModules(key)) edits.push({ path: [key] });
    }
    for (const [key, value] of Object.entries(result)) {
      if (!isModules(key)) {
        keys.add(key);
        edits.push({ path: [key], value });
      } else if (DEV) {
        warnOnce(`Both the root reducer and a module have the key "${key}". The module's state is used.`, {
          fix: "Take the key out of the root reducer, or rename the module.",
        });
      }
    }
    waiting = waiting.filter((key) => !keys.has(key));
    return edits;
  }

  return {
    keys,
    reduce(given, state, action) {
      const isForeign = !own || given !== lastResult || action.type.startsWith(OWN_ACTION);
      let part = isForeign ? takePart(state, !given || action.type === `${OWN_ACTION}reset`) : (own as Tree);
      if (waiting.length) part = { ...part };
      for (const key of waiting) {
        if (!hasOwn(part, key))
          Object.defineProperty(part, key, { value: read(state, key), writable: true, configurable: true });
      }
      own = call(part, action);
      const isSame = own === part && !isForeign;
      return (lastResult = isSame ? state : ((applyEdits(state, editsFor(own)) ?? {}) as Tree));
    },
  };
}
