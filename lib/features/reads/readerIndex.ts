import type { Undo } from "../../types/index.js";
import type { Reader } from "./reader.js";
import type { Path } from "./recording.js";

export interface StateSource {
  getState: () => unknown;
  subscribe: (listener: () => void) => Undo;
}

/** Calls back after state that the reader has read may have changed. Callbacks run in the order of their arrival. */
export type Follow = (reader: Reader, onChange: () => void) => Undo;

interface Follower {
  readonly order: number;
  readonly onChange: () => void;
  isDue: boolean;
  hasLeft: boolean;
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
export function createReaderIndex({ getState, subscribe }: StateSource): Follow {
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
    due.sort((a, b) => b.order - a.order);
    // A callback may dispatch. The inner call of this function then takes over those that are still due.
    for (let next = due.pop(); next; next = due.pop()) {
      next.isDue = false;
      if (!next.hasLeft) next.onChange();
    }
  }

  return (reader, onChange) => {
    if (!count++) {
      seen = getState();
      unsubscribe = subscribe(tell);
    }
    const follower: Follower = { order: arrivals++, onChange, isDue: false, hasLeft: false };
    let places = new Set<Place>();

    function file(): void {
      const before = places;
      places = new Set();
      reader.recording?.paths.forEach((path) => places.add(placeAt(top, path)));
      for (const place of places) place.followers.add(follower);
      for (const place of before) if (!places.has(place)) leave(place, follower);
    }

    reader.onRead = (hasNewPaths) => {
      if (hasNewPaths) file();
      // It has read a state that this index has not seen, so the next comparison may miss what has changed for it.
      if (reader.recording?.root !== seen) makeDue(follower);
    };
    reader.onRead(true);
    return () => {
      if (follower.hasLeft) return;
      follower.hasLeft = true;
      reader.onRead = undefined;
      for (const place of places) leave(place, follower);
      if (--count) return;
      due.length = 0;
      seen = undefined;
      unsubscribe?.();
    };
  };
}
