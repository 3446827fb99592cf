import type { Undo } from "../../types/index.js";
import { createPlace, leave, placeAt, visitChanged, type ChangedPaths, type Place } from "./places.js";
import { isKnownAt, type Reader } from "./reader.js";
import type { Reads } from "./recording.js";

export interface StateSource {
  getState: () => unknown;
  subscribe: (listener: () => void) => Undo;
  changedPaths?: ChangedPaths | undefined;
}

export interface ReaderIndex {
  /** Calls back after state that the reader has read may have changed. Callbacks run in the order of their arrival. */
  follow: (reader: Reader, onChange: () => void) => void;
  unfollow: (reader: Reader) => void;
}

interface Follower {
  readonly order: number;
  readonly reader: Reader;
  readonly onChange: () => void;
  readonly onRead: (this: Follower, hasNewPaths: boolean) => void;
  places: readonly Place<Follower>[];
  isDue: boolean;
}

/**
 * Files readers by the paths that they read, under one subscription. It goes by states and ignores actions,
 * so it is right whoever made a change: a reducer, time travel, hydration or an enhancer.
 */
export function createReaderIndex({ getState, subscribe, changedPaths }: StateSource): ReaderIndex {
  const top = createPlace<Follower>();
  const due: Follower[] = [];
  let seen: unknown;
  let unsubscribe: Undo | undefined;
  let arrivals = 0;
  let count = 0;

  function makeDue(follower: Follower): void {
    if (!follower.isDue) due.push(follower);
    follower.isDue = true;
  }

  function tell(): void {
    const before = seen;
    seen = getState();
    visitChanged(top, before, seen, changedPaths, makeDue);
    if (due.length > 1) due.sort((a, b) => b.order - a.order);
    // A callback may dispatch. The inner call of this function then takes over those that are still due.
    for (let next = due.pop(); next; next = due.pop()) {
      next.isDue = false;
      if (next.reader.follower === next) next.onChange();
    }
  }

  function file(follower: Follower, reads: Reads | undefined): void {
    const places = new Set<Place<Follower>>();
    for (let read = reads; read; read = read.earlier) places.add(placeAt(top, read.path));
    for (const place of places) place.followers.add(follower);
    for (const place of follower.places) if (!places.has(place)) leave(place, follower);
    follower.places = [...places];
  }

  function onRead(this: Follower, hasNewPaths: boolean): void {
    if (hasNewPaths) file(this, this.reader.reads);
    // It has read a state that this index has not seen, so the next comparison may miss what has changed for it.
    if (!isKnownAt(this.reader, seen)) makeDue(this);
  }

  return {
    follow(reader, onChange) {
      if (reader.follower) return;
      if (!count++) {
        seen = getState();
        unsubscribe = subscribe(tell);
      }
      const follower: Follower = { order: arrivals++, reader, onChange, onRead, places: [], isDue: false };
      reader.follower = follower;
      follower.onRead(true);
    },
    unfollow(reader) {
      if (!reader.follower) return;
      file(reader.follower as Follower, undefined);
      reader.follower = undefined;
      if (--count) return;
      due.length = 0;
      seen = undefined;
      unsubscribe?.();
    },
  };
}
