import type { Undo } from "../../types/index.js";
import type { Reader } from "./reader.js";
import type { Path, Reads } from "./recording.js";

export interface StateSource {
  getState: () => unknown;
  subscribe: (listener: () => void) => Undo;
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
  places: readonly Place[];
  isDue: boolean;
}

/** One place in the state, with those who read it. */
interface Place {
  readonly followers: Set<Follower>;
  readonly children: Map<string, Place>;
  readonly parent: Place | undefined;
  readonly key: string;
}

type Tree = Record<string, unknown> | undefined;

const createPlace = (parent?: Place, key = ""): Place => ({
  followers: new Set(),
  children: new Map(),
  parent,
  key,
});

function placeAt(top: Place, path: Path): Place {
  let place = top;
  for (const key of path) {
    let child = place.children.get(key);
    if (!child) place.children.set(key, (child = createPlace(place, key)));
    place = child;
  }
  return place;
}

function leave(place: Place, follower: Follower): void {
  place.followers.delete(follower);
  for (let at = place; at.parent && !at.followers.size && !at.children.size; at = at.parent) {
    at.parent.children.delete(at.key);
  }
}

/** Skips each branch that is the same object in both states. */
function visitChanged(place: Place, before: Tree, after: Tree, visit: (follower: Follower) => void): void {
  place.followers.forEach(visit);
  place.children.forEach((child, key) => {
    const was = before?.[key];
    const is = after?.[key];
    if (!Object.is(was, is)) visitChanged(child, was as Tree, is as Tree, visit);
  });
}

/**
 * Files readers by the paths that they read, under one subscription. It compares states and ignores actions,
 * so it is right whoever made a change: a reducer, time travel, hydration or an enhancer.
 */
export function createReaderIndex({ getState, subscribe }: StateSource): ReaderIndex {
  const top = createPlace();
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
    if (before !== seen) visitChanged(top, before as Tree, seen as Tree, makeDue);
    if (due.length > 1) due.sort((a, b) => b.order - a.order);
    // A callback may dispatch. The inner call of this function then takes over those that are still due.
    for (let next = due.pop(); next; next = due.pop()) {
      next.isDue = false;
      if (next.reader.follower === next) next.onChange();
    }
  }

  function file(follower: Follower, reads: Reads | undefined): void {
    const places = new Set<Place>();
    for (let read = reads; read; read = read.earlier) places.add(placeAt(top, read.path));
    for (const place of places) place.followers.add(follower);
    for (const place of follower.places) if (!places.has(place)) leave(place, follower);
    follower.places = [...places];
  }

  function onRead(this: Follower, hasNewPaths: boolean): void {
    const { recording } = this.reader;
    if (hasNewPaths) file(this, recording?.reads);
    // It has read a state that this index has not seen, so the next comparison may miss what has changed for it.
    if (recording?.root !== seen) makeDue(this);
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
