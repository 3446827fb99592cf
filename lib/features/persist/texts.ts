// The way to a storage. A change counts at once, however long the storage takes and whether or not it fails.
// Each write reads the entry first, and lays the change over what is stored now.
import { isThenable } from "../../common/objects.js";
import { all, drive, wait, type Pending, type Steps } from "../../common/steps.js";
import { later } from "../../common/timers.js";
import type { Undo } from "../../types/index.js";
import type { Announcement, Crossings, Merge } from "./crossings.js";
import { createKeyList } from "./keyList.js";
import type { Quiet } from "./messages.js";
import { joinPatches, type Patch } from "./parts.js";
import type { PersistStorage } from "./storage.js";
import type { WholeReset } from "./unlisted.js";

export type Report = (error: unknown) => void;

/** Whether a stored text must go. Without such a test, any text must. */
export type IsOld = (key: string, text: string) => boolean;

/** A module's change to its entry. */
export interface Edit {
  /** The entry, if `base` is still what is stored. */
  text: string;
  base: string | null;
  patch: Patch;
  merge: Merge;
}

export interface Clearing {
  covers: (key: string) => boolean;
  isOld?: IsOld | undefined;
  /** The covered keys, if the storage need not be asked. */
  keys?: readonly string[] | undefined;
  reset?: WholeReset | undefined;
  /** Hears the covered keys that the storage has. */
  onFound?: (keys: string[]) => void;
}

export interface Texts {
  /** What the key holds once the changes that are noted have been written. */
  read: (key: string) => Steps<string | null>;
  /** Notes an edit for the next `write`, on top of one that is still waiting. */
  edit: (key: string, edit: Edit, report: Report) => void;
  /** Notes a text that replaces whatever is stored. */
  put: (key: string, text: string, report: Report) => void;
  remove: (key: string, report: Report, isOld?: IsOld) => void;
  /** Notes the removal of a text that is past its `maxAge`. The other tabs do not hear of it, and keep their state. */
  expire: (key: string, text: string, report: Report) => void;
  /** Notes the removal of many keys. What is noted afterwards is spared. */
  clear: (clearing: Clearing) => void;
  /** Repairs what another tab's write or removal has crossed. With `isSure`, whatever the storage holds now came from one. */
  repair: (key: string, isSure?: boolean) => Pending;
  repairIndex: () => Pending;
  /** Hands over what is noted, what has failed before included. Settles when these keys, or all, have had their turn. */
  write: (keys?: readonly string[]) => Pending;
  isWritten: (key: string) => boolean;
  /** Whether the storage answers with promises. Unknown before its first answer. */
  isAsync: () => boolean | undefined;
  /** Ends the retries of removals that have failed. */
  close: Undo;
}

/** What the other tabs, and this tab's modules, hear of the writes. */
export interface Witness {
  /** Whether the other tabs announce their writes. If not, this tab reads each of its own again, to see if it has held. */
  hasChannel: () => boolean;
  willWrite: (announcement: Announcement) => void;
  didWrite: (key: string) => void;
  didRemove: (keys: string[]) => void;
  didEditIndex: () => void;
  /** The entry has turned out to hold more than this tab's change. */
  didMerge: (key: string) => void;
  /** A repair has removed texts that crossed a reset. A module may have read one before that was known. */
  didTakeBack: (keys: string[]) => void;
  /** Runs removals that no other tab should take for a reset. */
  quietly: <T>(work: () => T, why: Quiet) => T;
}

interface Change extends Partial<Edit> {
  report: Report;
  /** The tests of the removals that came before the edit. Each removal makes a new list. */
  removal?: readonly IsOld[] | undefined;
  isSure?: boolean | undefined;
  isExpiry?: boolean;
  /** A change that keeps failing is reported once. */
  hasFailed?: boolean;
}

interface ClearingState {
  /** The keys that it has been applied to. */
  done: Set<string>;
  work?: Pending;
  hasFailed?: boolean;
}

interface Uses {
  storage: PersistStorage;
  prefix: string;
  report: Report;
  crossings: Crossings;
  witness: Witness;
}

/** Milliseconds until a failed read or removal is tried again by itself: at first, and at most. */
export const [FIRST_RETRY, LAST_RETRY] = [200, 30_000];

const NO_PATCH: Patch = /* @__PURE__ */ new Map();

const ANY_TEXT: IsOld = () => true;

/** Whether nothing that is stored matters to a change. */
const isBlind = (change: Change | undefined): boolean => !!change?.removal?.includes(ANY_TEXT);

export function createTexts({ storage, prefix, report, crossings, witness }: Uses): Texts {
  let isAsync: boolean | undefined;
  const keyList = createKeyList({ storage, prefix, report, onEdit: witness.didEditIndex });
  const changes = new Map<string, Change>();
  /** Those that are waiting for the list of keys. */
  const clearings = new Map<Clearing, ClearingState>();
  /** The write under way for each key. There is one at a time, so they cannot overtake each other. */
  const writing = new Map<string, Promise<void>>();
  /** The keys whose repair was asked for after their last read began. That read may be too old for it. */
  const unchecked = new Set<string>();
  const retry: { delay: number; cancel?: Undo | undefined } = { delay: FIRST_RETRY };

  function noteRemoval(key: string, reportOwn: Report, isOld = ANY_TEXT): void {
    changes.set(key, { report: reportOwn, removal: [...(changes.get(key)?.removal ?? []), isOld] });
  }

  /** The change that waits for a key, with that of any clearing which has yet to list it. */
  function changeOf(key: string): Change | undefined {
    for (const [{ covers, isOld }, { done }] of clearings) {
      if (done.has(key) || !covers(key)) continue;
      done.add(key);
      noteRemoval(key, report, isOld);
    }
    return changes.get(key);
  }

  function* readStored(key: string): Steps<string | null> {
    if (isBlind(changeOf(key))) return null;
    const answer = storage.getItem(key);
    isAsync = isThenable(answer);
    const text = (yield* wait(answer)) ?? null;
    if (text === null || !(yield* keyList.hasEscaped(key)) || crossings.followsResets(key, text)) return text;
    if (!changes.has(key)) noteRemoval(key, report);
    void writeKeys([key]);
    return null;
  }

  /** What the key should hold, given what it does. */
  function* resolve(key: string, stored: string | null, change: Change | undefined): Steps<string | null> {
    const { removal = [], text, base, isSure } = change ?? {};
    const isOld =
      stored !== null && (removal.some((test) => test(key, stored)) || crossings.predatesReset(key, stored));
    const claim = crossings.claimOn(key);
    const isCrossed = isSure || isOld || (claim && stored !== null && crossings.isAnnounced(key, stored));
    const lost = isCrossed && claim?.text !== stored ? claim : undefined;
    const whole = text ?? lost?.text ?? null;
    if (stored === null || isOld) return whole;
    if (stored === base && !lost) return whole;
    const merge = change?.merge ?? lost?.merge;
    if (!merge) return stored;
    return (yield* merge(stored, joinPatches(lost?.patch, change?.patch ?? NO_PATCH))) ?? whole;
  }

  function fail(change: Change | undefined, error: unknown): void {
    if (!change || change.hasFailed) return;
    change.hasFailed = true;
    change.report(error);
  }

  /** No module's next change would try a removal again, so a timer does, at growing intervals. */
  function retryRemovals(): void {
    if (retry.cancel || retry.delay > LAST_RETRY) return;
    retry.cancel = later(
      retry.delay,
      () => {
        retry.cancel = undefined;
        retry.delay *= 2;
        void all([
          finishClearings(),
          writeKeys([...changes].flatMap(([key, { removal }]) => (removal ? key : []))),
        ]);
      },
      { isWeak: true },
    );
  }

  /** What a batch has done. `tried` has the change that each key's turn was for. */
  interface Batch {
    tried: Map<string, Change | undefined>;
    listed: Set<string>;
    removed: string[];
  }

  function* writeOne(key: string, batch: Batch): Steps {
    try {
      unchecked.delete(key);
      const stored = yield* readStored(key);
      const change = changeOf(key);
      batch.tried.set(key, change);
      if (!change) return;
      const text = yield* resolve(key, stored, change);
      if (
        text !== null &&
        text !== stored &&
        !batch.listed.has(key) &&
        (stored === null || !keyList.has(key))
      )
        yield* keyList.add([key]);
      // A reset has come meanwhile.
      if (changeOf(key)?.removal !== change.removal) return;

      // An unannounced text may be the next user's, whose announcement is still on the way. It is left alone for now.
      const isInDoubt = stored !== null && !change.removal && !crossings.isAnnounced(key, stored);
      if (text === null && !isInDoubt) {
        if (stored !== null || isBlind(change)) yield storage.removeItem(key);
        if (stored !== null || change.removal) batch.removed.push(key);
      } else if (text !== null && text !== stored) {
        witness.willWrite(
          crossings.noteOwn(
            key,
            text,
            change.patch ?? NO_PATCH,
            change.merge ?? crossings.claimOn(key)?.merge,
          ),
        );
        yield storage.setItem(key, text);
        witness.didWrite(key);
      }

      const next = changeOf(key);
      if (next === change) changes.delete(key);
      else if (next && next.removal === change.removal) next.removal = undefined;
      if (unchecked.has(key)) noteRepair(key, change.isSure);
      if (text !== null && text !== change.text) witness.didMerge(key);
      if (text !== null && text !== stored && isAsync && !witness.hasChannel()) yield* readBack(key, text);
    } catch (error) {
      fail(batch.tried.get(key), error);
      if (changes.get(key)?.removal) retryRemovals();
    }
  }

  function* readBack(key: string, text: string): Steps {
    const stored = (yield* wait(storage.getItem(key))) ?? null;
    if (stored !== null && stored !== text) noteRepair(key, true);
  }

  function noteRepair(key: string, isSure: boolean | undefined): void {
    const change = changeOf(key);
    unchecked.add(key);
    changes.set(key, { report, ...change, isSure: isSure || change?.isSure });
  }

  function* writeBatch(keys: readonly string[], batch: Batch): Steps {
    const isNew = (key: string, change = changes.get(key)): boolean =>
      change?.text !== undefined && (!change.base || !keyList.has(key));
    const additions = keys.filter((key) => isNew(key));
    let ready = keys;
    try {
      yield* keyList.add(additions);
      batch.listed = new Set(additions);
    } catch (error) {
      for (const key of additions) fail(batch.tried.get(key), error);
      ready = keys.filter((key) => !isNew(key));
    }
    const writeAll = (): Pending => all(ready.map((key) => drive(writeOne(key, batch))));
    const removals = ready.map((key) => changes.get(key)).filter((change) => change?.text === undefined);
    const isRepair = removals.some((change) => !change?.isExpiry);
    yield removals.length ? witness.quietly(writeAll, { isRepair }) : writeAll();
    const told = batch.removed.filter((key) => !batch.tried.get(key)?.isExpiry);
    if (told.length) witness.didRemove(told);
    const takenBack = batch.removed.filter((key) => !batch.tried.get(key)?.removal);
    if (takenBack.length) witness.didTakeBack(takenBack);
    try {
      yield* keyList.remove(batch.removed);
      if (isAsync && !witness.hasChannel() && additions.length) yield* keyList.repair();
    } catch (error) {
      report(error);
    }
  }

  function writeKeys(keys: readonly string[]): Pending {
    const due = [...new Set(keys)].filter((key) => changes.has(key) && !writing.has(key));
    const batch: Batch = {
      tried: new Map(due.map((key) => [key, changes.get(key)])),
      listed: new Set(),
      removed: [],
    };
    const work = !due.length
      ? undefined
      : drive(writeBatch(due, batch))?.then(() => {
          for (const key of due) writing.delete(key);
          return writeKeys(due.filter((key) => changes.get(key) !== batch.tried.get(key)));
        });
    if (work) for (const key of due) writing.set(key, work);
    return all(new Set(keys.map((key) => writing.get(key))));
  }

  function* finish(clearing: Clearing, state: ClearingState): Steps {
    try {
      const keys = (clearing.keys ?? (yield* keyList.read(clearing.reset))).filter(clearing.covers);
      keys.forEach(changeOf);
      clearings.delete(clearing);
      clearing.onFound?.(keys);
      yield writeKeys(keys);
    } catch (error) {
      state.work = undefined;
      if (!state.hasFailed) report(error);
      state.hasFailed = true;
      retryRemovals();
    }
  }

  function finishClearings(): Pending {
    const work = all(
      [...clearings].map(([clearing, state]) => (state.work ??= drive(finish(clearing, state)))),
    );
    if (work) isAsync = true;
    return work;
  }

  function* repairIndex(): Steps {
    try {
      yield* keyList.repair();
    } catch (error) {
      report(error);
    }
  }

  return {
    *read(key) {
      const before = changeOf(key);
      const stored = yield* readStored(key);
      // A change that was written during this read may be missing from its answer.
      return yield* resolve(key, stored, changeOf(key) ?? before);
    },
    edit(key, edit, reportOwn) {
      const earlier = changeOf(key);
      changes.set(key, {
        ...edit,
        ...(earlier?.patch && { base: earlier.base ?? null, patch: joinPatches(earlier.patch, edit.patch) }),
        removal: earlier?.removal,
        isSure: earlier?.isSure,
        report: reportOwn,
      });
    },
    put(key, text, reportOwn) {
      changeOf(key);
      changes.set(key, { text, removal: [ANY_TEXT], report: reportOwn });
    },
    remove: noteRemoval,
    expire(key, text, reportOwn) {
      const isExpiry = !changeOf(key)?.removal;
      noteRemoval(key, reportOwn, (_, stored) => stored === text);
      Object.assign(changes.get(key) as Change, { isExpiry });
    },
    clear(clearing) {
      if (retry.delay !== Infinity) retry.delay = FIRST_RETRY;
      clearings.set(clearing, { done: new Set() });
      [...changes.keys(), ...writing.keys()].forEach(changeOf);
    },
    repair(key, isSure) {
      noteRepair(key, isSure);
      return writeKeys([key]);
    },
    repairIndex: () => drive(repairIndex()),
    write: (keys) =>
      keys ? writeKeys(keys) : all([finishClearings(), writeKeys([...changes.keys(), ...writing.keys()])]),
    isWritten: (key) => !changes.has(key),
    isAsync: () => isAsync,
    close() {
      retry.cancel?.();
      retry.delay = Infinity;
    },
  };
}
