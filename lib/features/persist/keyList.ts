// The keys in a storage, which a reset needs to find the entries of modules that are not loaded.
// A storage that cannot list them gets an index, in pages, so that a new entry costs the same however many there are.
import { wait, type Steps } from "../../common/steps.js";
import { MEMORY } from "./crossings.js";
import { indexKey } from "./keys.js";
import { isWebStorage, type PersistStorage } from "./storage.js";
import { inTurn } from "./turns.js";
import { createUnlisted, type WholeReset } from "./unlisted.js";

const PAGE_SIZE = 100;

export interface KeyList {
  /** All keys, for a reset. A reset of the whole app is also noted, in case the index has been damaged. */
  read: (reset?: WholeReset) => Steps<string[]>;
  /** Whether this tab has seen the key in the index, or needs no index. */
  has: (key: string) => boolean;
  /** Call it before the keys are written, so that no entry is ever unlisted. */
  add: (keys: readonly string[]) => Steps;
  remove: (keys: readonly string[]) => Steps;
  /** Stores again those of this tab's recent keys and resets that another tab's edit has dropped. */
  repair: () => Steps;
  /** Whether a reset should have removed this entry, and could not find it in a damaged index. */
  hasEscaped: (key: string) => Steps<boolean>;
}

interface Uses {
  storage: PersistStorage;
  prefix: string;
  report: (error: unknown) => void;
  /** Hears that this tab has written to the index. */
  onEdit: () => void;
}

export function createKeyList({ storage, prefix, report, onEdit }: Uses): KeyList {
  const isIndexed = !isWebStorage(storage) && !storage.getAllKeys;
  const unlisted = createUnlisted(storage, prefix, onEdit);
  let listed = new Set<string>();
  /** Whether another tab has edited the index since this one read it. */
  let isOutdated = false;
  /** When this tab has listed each key. */
  const added = new Map<string, number>();
  /** Unknown until all pages have been read. */
  let lastPage: number | undefined;

  function* readPage(page: number): Steps<string[] | undefined> {
    const text = yield* wait(storage.getItem(indexKey(prefix, page)));
    if (text == null) return undefined;
    try {
      return (JSON.parse(text) as unknown[]).filter((each) => typeof each === "string");
    } catch (error) {
      report(error);
      const keys = salvage(text).filter((key) => key.startsWith(`${prefix}#`));
      yield* unlisted.begin();
      yield* writePage(page, keys);
      return keys;
    }
  }

  function* writePage(page: number, keys: readonly string[] | undefined): Steps {
    const key = indexKey(prefix, page);
    yield keys ? storage.setItem(key, JSON.stringify(keys)) : storage.removeItem(key);
    onEdit();
  }

  /** The first page may be missing: an earlier release, which knows no others, removes it when it is empty. */
  function* readPages(): Steps<(string[] | undefined)[]> {
    isOutdated = false;
    const pages = [yield* readPage(0)];
    for (let next; (next = yield* readPage(pages.length));) pages.push(next);
    lastPage = pages.length - 1;
    listed = new Set(pages.flatMap((keys) => keys ?? []));
    return pages;
  }

  function* append(keys: readonly string[]): Steps {
    let page = lastPage === undefined ? undefined : yield* readPage(lastPage);
    let rest = [...keys];
    if (!page) {
      page = (yield* readPages()).pop();
      rest = rest.filter((key) => !listed.has(key));
    }
    for (let at = lastPage ?? 0; ; page = yield* readPage(++at)) {
      const had = new Set(page);
      rest = rest.filter((key) => !had.has(key));
      const taken = rest.splice(0, Math.max(PAGE_SIZE - had.size, 0));
      if (taken.length) yield* writePage(at, [...had, ...taken]);
      lastPage = at;
      if (!rest.length) break;
    }
    for (const key of keys) listed.add(key);
  }

  function* drop(gone: ReadonlySet<string>): Steps {
    const pages = yield* readPages();
    let isLast = true;
    for (const [at, before] of [...pages.entries()].reverse()) {
      const after = before?.filter((key) => !gone.has(key)) ?? [];
      isLast &&= !after.length;
      if (before && (isLast || after.length < before.length))
        yield* writePage(at, isLast ? undefined : after);
    }
    for (const key of gone) listed.delete(key);
  }

  function* restore(): Steps {
    isOutdated = true;
    yield* unlisted.repair();
    for (const [key, at] of added) if (Date.now() - at > MEMORY) added.delete(key);
    if (!added.size) return;
    yield* readPages();
    const missing = [...added.keys()].filter((key) => !listed.has(key));
    if (missing.length) yield* append(missing);
  }

  return {
    *read(reset) {
      if (isWebStorage(storage)) return keysOf(storage);
      if (storage.getAllKeys)
        return [...(yield* wait(storage.getAllKeys()))].filter((key) => typeof key === "string");
      const keys = (yield* readPages()).flatMap((page) => page ?? []);
      if (reset) yield* unlisted.noteReset(reset);
      return [...new Set([...keys, ...added.keys()])];
    },
    has: (key) => !isIndexed || listed.has(key),
    *add(keys) {
      if (!isIndexed || !keys.length) return;
      for (const key of keys) added.set(key, Date.now());
      yield* inTurn(storage, append(keys));
    },
    // A storage with `getAllKeys` may have an index from before it had that method.
    *remove(keys) {
      for (const key of keys) added.delete(key);
      if (!isWebStorage(storage) && keys.length) yield* inTurn(storage, drop(new Set(keys)));
    },
    repair: () => inTurn(storage, restore()),
    *hasEscaped(key) {
      if (!isIndexed || !(yield* unlisted.wasReset(key))) return false;
      if (isOutdated || !listed.has(key)) yield* readPages();
      return !listed.has(key);
    },
  };
}

/** `key(at)` may take as long as listing them all. */
const keysOf = (storage: Storage): string[] =>
  typeof Storage === "function" && storage instanceof Storage
    ? Object.keys(storage)
    : Array.from({ length: storage.length }, (_, at) => storage.key(at) ?? "");

/** The whole strings in damaged JSON. */
const salvage = (text: string): string[] =>
  (text.match(/"(?:[^"\\]|\\.)*"/g) ?? []).flatMap((literal) => {
    try {
      return JSON.parse(literal) as string;
    } catch {
      return [];
    }
  });
