import { DEV } from "../common/development.js";
import type { Undo } from "../types/index.js";
import { noteFollowed, noteOutdated } from "./explained.js";
import { createPlace, join, leave, visitChanged, type StateSource } from "./places.js";
import type { IndexState, Read, Reader } from "./records.js";

export interface ReaderIndex {
  /** Calls back after state that the reader has read may have changed. Callbacks run in the order of their arrival. */
  follow: (reader: Reader, onChange: () => void) => void;
  unfollow: (reader: Reader) => void;
}

/**
 * Files readers by the paths that they read, under one subscription. The index goes by states and not by actions, so
 * it is right whatever made a change: a reducer, time travel, hydration or an enhancer. It compares the two states,
 * unless `changedPaths` knows the difference already.
 */
export function createReaderIndex({ getState, subscribe, changedPaths }: StateSource): ReaderIndex {
  const index: IndexState = { top: createPlace(), seen: undefined, onRead };
  /** The readers to tell. They are sorted newest first, which is mostly the order in which they are found. */
  const due: Reader[] = [];
  let isSorted = true;
  let unsubscribe: Undo | undefined;
  let arrivals = 0;
  let count = 0;

  function makeDue(reader: Reader): void {
    if (reader.isDue) return;
    reader.isDue = true;
    if (due.length && (due[due.length - 1] as Reader).order < reader.order) isSorted = false;
    due.push(reader);
  }

  function outdate(read: Read): void {
    read.isCurrent = false;
    if (DEV) noteOutdated(read.reader, read.path);
    makeDue(read.reader);
  }

  function tell(): void {
    const before = index.seen;
    index.seen = getState();
    visitChanged(index.top, before, index.seen, changedPaths, outdate);
    if (!isSorted) due.sort((a, b) => b.order - a.order);
    isSorted = true;
    // A callback may dispatch. The nested call of `tell` then takes over the readers that are still due.
    for (let next = due.pop(); next; next = due.pop()) {
      next.isDue = false;
      next.onChange?.();
    }
  }

  function onRead(reader: Reader): void {
    // If the reader has read a state that the index has not seen, the next comparison may miss a change to its reads.
    if (reader.roots.latest !== index.seen || reader.roots.stamp !== reader.stamp) makeDue(reader);
  }

  return {
    follow(reader, onChange) {
      if (reader.index) return;
      if (!count++) {
        index.seen = getState();
        unsubscribe = subscribe(tell);
      }
      if (DEV) noteFollowed(reader, true);
      reader.index = index;
      reader.onChange = onChange;
      reader.order = arrivals++;
      for (let read = reader.reads; read; read = read.next) join(index.top, read.path, read);
      onRead(reader);
    },
    unfollow(reader) {
      if (!reader.index) return;
      if (DEV) noteFollowed(reader, false);
      reader.index = reader.onChange = undefined;
      for (let read = reader.reads; read; read = read.next) {
        read.isCurrent = false;
        leave(read);
      }
      if (--count) return;
      for (const each of due.splice(0)) each.isDue = false;
      index.seen = undefined;
      unsubscribe?.();
    },
  };
}
