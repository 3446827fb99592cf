import { drive, wait, type Pending, type Steps } from "../../common/steps.js";
import { indexKey } from "./keys.js";
import { isWebStorage, type PersistStorage } from "./storage.js";

/** The keys in a storage, which a reset needs to find the entries of modules that are not loaded. */
export interface KeyList {
  read: () => Steps<string[]>;
  /** Call it before the keys are written, so that no entry is ever unlisted. */
  add: (keys: readonly string[]) => Steps;
  remove: (keys: readonly string[]) => Steps;
}

/** The last edit of an index in each storage. Edits take turns, whichever app makes them. */
const lastEdits = /* @__PURE__ */ new WeakMap<PersistStorage, Pending>();

/** A storage that cannot list its keys gets an index. It is read anew each time, since other tabs edit it too. */
export function createKeyList(
  storage: PersistStorage,
  prefix: string,
  report: (error: unknown) => void,
): KeyList {
  const key = indexKey(prefix);

  function* read(): Steps<string[]> {
    if (isWebStorage(storage))
      return Array.from({ length: storage.length }, (_, at) => storage.key(at) ?? "");
    const text = yield* wait(storage.getItem(key));
    try {
      return (JSON.parse(text ?? "[]") as unknown[]).filter((each) => typeof each === "string");
    } catch (error) {
      report(error);
      return [];
    }
  }

  function* rewrite(change: (listed: string[]) => string[], previous: Pending): Steps {
    yield* wait(previous);
    const before = yield* read();
    const after = change(before);
    if (after.length === before.length) return;
    yield* wait(after.length ? storage.setItem(key, JSON.stringify(after)) : storage.removeItem(key));
  }

  function* edit(keys: readonly string[], change: (listed: string[]) => string[]): Steps {
    if (!keys.length || isWebStorage(storage)) return;
    const work = drive(rewrite(change, lastEdits.get(storage)));
    const end = (): void => void (lastEdits.get(storage) === turn && lastEdits.delete(storage));
    const turn: Pending = work?.then(end, end);
    lastEdits.set(storage, turn);
    yield* wait(work);
  }

  return {
    read,
    add: (keys) => edit(keys, (listed) => [...new Set([...listed, ...keys])]),
    remove(keys) {
      const gone = new Set(keys);
      return edit(keys, (listed) => listed.filter((each) => !gone.has(each)));
    },
  };
}
