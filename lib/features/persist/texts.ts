import { all, drive, wait, type Pending, type Steps } from "../../common/steps.js";
import { createKeyList } from "./keyList.js";
import type { PersistStorage } from "./storage.js";

export type Report = (error: unknown) => void;

/** A storage in which every change counts at once, however long the storage takes, and whether or not it fails. */
export interface Texts {
  read: (key: string) => Steps<string | null>;
  /** Notes a text, or with `null` a removal, for the next `write`. It replaces an earlier one that is still waiting. */
  put: (key: string, text: string | null, report: Report) => void;
  /** Notes the removal of all keys that pass the test, for the next `write`. */
  clear: (covers: (key: string) => boolean) => void;
  /** Forgets a change that has not reached the storage. */
  drop: (key: string) => void;
  /** Hands over what is noted, what has failed before included. Settles when these keys, or all, have had their turn. */
  write: (keys?: readonly string[]) => Pending;
  isWritten: (key: string) => boolean;
}

interface Change {
  text: string | null;
  report: Report;
  /** A change that keeps failing is reported once. */
  hasFailed?: boolean;
}

/** A `clear` that is waiting for the list of keys. What is put meanwhile is newer, and is spared. */
interface Clearing {
  covers: (key: string) => boolean;
  spared: Set<string>;
  work?: Pending;
}

export function createTexts(storage: PersistStorage, prefix: string, report: Report): Texts {
  const keyList = createKeyList(storage, prefix, report);
  const changes = new Map<string, Change>();
  const clearings = new Set<Clearing>();
  /** The write under way for each key. There is one at a time, so they cannot overtake each other. */
  const writing = new Map<string, Promise<void>>();

  function fail(change: Change, error: unknown): void {
    if (change.hasFailed) return;
    change.hasFailed = true;
    change.report(error);
  }

  function* writeOne(key: string, change: Change, removed: string[]): Steps {
    if (changes.get(key) !== change) return;
    try {
      yield* wait(change.text === null ? storage.removeItem(key) : storage.setItem(key, change.text));
      if (change.text === null) removed.push(key);
      if (changes.get(key) === change) changes.delete(key);
    } catch (error) {
      fail(change, error);
    }
  }

  function* writeBatch(batch: [string, Change][]): Steps {
    const additions = batch.filter(([, { text }]) => text !== null);
    let ready = batch;
    try {
      yield* keyList.add(additions.map(([key]) => key));
    } catch (error) {
      for (const [, change] of additions) fail(change, error);
      ready = batch.filter(([, { text }]) => text === null);
    }
    const removed: string[] = [];
    yield* wait(all(ready.map(([key, change]) => drive(writeOne(key, change, removed)))));
    try {
      yield* keyList.remove(removed);
    } catch (error) {
      report(error);
    }
  }

  function writeKeys(keys: readonly string[]): Pending {
    const batch = keys.flatMap((key): [string, Change][] => {
      const change = changes.get(key);
      return change && !writing.has(key) ? [[key, change]] : [];
    });
    const work = drive(writeBatch(batch))?.then(() => {
      for (const [key] of batch) writing.delete(key);
      return writeKeys(batch.flatMap(([key, change]) => (changes.get(key) === change ? [] : key)));
    });
    if (work) for (const [key] of batch) writing.set(key, work);
    return all(new Set(keys.map((key) => writing.get(key))));
  }

  function* finish(clearing: Clearing): Steps {
    try {
      const keys = (yield* keyList.read()).filter((key) => clearing.covers(key) && !clearing.spared.has(key));
      for (const key of keys) changes.set(key, { text: null, report });
      clearings.delete(clearing);
      yield* wait(writeKeys(keys));
    } catch (error) {
      clearing.work = undefined;
      report(error);
    }
  }

  return {
    *read(key) {
      const change = changes.get(key);
      if (change) return change.text;
      if ([...clearings].some(({ covers, spared }) => covers(key) && !spared.has(key))) return null;
      return (yield* wait(storage.getItem(key))) ?? null;
    },
    put(key, text, reportOwn) {
      changes.set(key, { text, report: reportOwn });
      for (const { spared } of clearings) spared.add(key);
    },
    clear(covers) {
      for (const key of changes.keys()) if (covers(key)) changes.set(key, { text: null, report });
      clearings.add({ covers, spared: new Set() });
    },
    drop: (key) => void changes.delete(key),
    write(keys) {
      if (keys) return writeKeys(keys);
      const cleared = [...clearings].map((clearing) => (clearing.work ??= drive(finish(clearing))));
      return all([...cleared, writeKeys([...new Set([...changes.keys(), ...writing.keys()])])]);
    },
    isWritten: (key) => !changes.has(key),
  };
}
