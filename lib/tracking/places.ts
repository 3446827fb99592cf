// Files followers in a tree that mirrors the state, so that a change visits only the followers of what has changed.
import { valueAt, type Path, type Tree } from "../common/objects.js";
import type { Undo } from "../types/index.js";

/** One path into the state, with its followers. */
export interface StatePlace<Follower> {
  /** The head of a linked list of followers. A Set for each place would take several times the memory. */
  newest: Follower | undefined;
  children: Map<string, StatePlace<Follower>> | undefined;
  readonly parent: StatePlace<Follower> | undefined;
  readonly key: string;
}

/** A follower's links in the list of its place. */
export interface Filed<Follower> {
  place: StatePlace<Follower> | undefined;
  older: Follower | undefined;
  newer: Follower | undefined;
}

/** The paths at and below which two states differ, if that is known without comparing them. */
export type ChangedPaths = (before: unknown, after: unknown) => readonly Path[] | false;

export interface StateSource {
  getState: () => unknown;
  subscribe: (listener: () => void) => Undo;
  changedPaths?: ChangedPaths | undefined;
}

export const createPlace = <Follower>(parent?: StatePlace<Follower>, key = ""): StatePlace<Follower> => ({
  newest: undefined,
  children: undefined,
  parent,
  key,
});

const isVacant = ({ newest, children }: StatePlace<unknown>): boolean => !newest && !children?.size;

export function join<Follower extends Filed<Follower>>(
  top: StatePlace<Follower>,
  path: Path,
  follower: Follower,
): void {
  let place = top;
  for (const key of path) {
    place.children ??= new Map();
    let child = place.children.get(key);
    if (!child) place.children.set(key, (child = createPlace(place, key)));
    place = child;
  }
  follower.place = place;
  follower.older = place.newest;
  if (place.newest) place.newest.newer = follower;
  place.newest = follower;
}

export function leave<Follower extends Filed<Follower>>(follower: Follower): void {
  const { place, older, newer } = follower;
  if (!place) return;
  follower.place = follower.older = follower.newer = undefined;
  if (older) older.newer = newer;
  if (newer) newer.older = older;
  else place.newest = older;
  for (let at = place; at.parent && isVacant(at); at = at.parent) at.parent.children?.delete(at.key);
}

function visitAll<Follower extends Filed<Follower>>(
  place: StatePlace<Follower>,
  visit: (follower: Follower) => void,
): void {
  for (let follower = place.newest; follower; follower = follower.older) visit(follower);
}

/** Skips each branch that is the same object in both states. */
function compare<Follower extends Filed<Follower>>(
  place: StatePlace<Follower>,
  before: unknown,
  after: unknown,
  visit: (follower: Follower) => void,
): void {
  place.children?.forEach((child, key) => {
    const was = (before as Tree | undefined)?.[key];
    const is = (after as Tree | undefined)?.[key];
    if (Object.is(was, is)) return;
    visitAll(child, visit);
    compare(child, was, is, visit);
  });
}

/**
 * Visits the followers of each place that differs between two states. A follower may be visited more than once,
 * and no follower may `leave` during the visits.
 */
export function visitChanged<Follower extends Filed<Follower>>(
  top: StatePlace<Follower>,
  before: unknown,
  after: unknown,
  changedPaths: ChangedPaths | undefined,
  visit: (follower: Follower) => void,
): void {
  if (before === after) return;
  visitAll(top, visit);
  for (const path of changedPaths?.(before, after) || [[]]) {
    let place: StatePlace<Follower> | undefined = top;
    for (const key of path) {
      place = place?.children?.get(key);
      if (place) visitAll(place, visit);
    }
    if (place?.children) compare(place, valueAt(before, path), valueAt(after, path), visit);
  }
}

interface Watch extends Filed<Watch> {
  readonly listener: () => void;
  readonly order: number;
  isDue: boolean;
}

/** Listeners to fixed paths of one store, under one subscription. */
export interface PathWatches {
  /** Calls back when the state at `path` changes. */
  watch: (path: Path, listener: () => void) => Undo;
  /**
   * To be called with each root state that a listener's owner reads. Batching hides some states from subscribers,
   * and a change from such a state back to the one before would otherwise look like no change.
   */
  catchUp: (root: unknown) => void;
}

export function createPathWatches({ getState, subscribe, changedPaths }: StateSource): PathWatches {
  const top = createPlace<Watch>();
  let due: Watch[] = [];
  let seen: unknown;
  let unsubscribe: Undo | undefined;
  let arrivals = 0;

  function makeDue(watch: Watch): void {
    if (!watch.isDue) due.push(watch);
    watch.isDue = true;
  }

  function catchUp(root: unknown): void {
    if (root === seen || !unsubscribe) return;
    visitChanged(top, seen, root, changedPaths, makeDue);
    seen = root;
  }

  function tell(): void {
    catchUp(getState());
    // In a legacy root a listener renders at once. So a list is told before the rows that came later, and may unmount them.
    const told = due.sort((a, b) => a.order - b.order);
    due = [];
    for (const watch of told) watch.isDue = false;
    for (const { place, listener } of told) if (place) listener();
  }

  function watch(path: Path, listener: () => void): Undo {
    if (!unsubscribe) {
      seen = getState();
      unsubscribe = subscribe(tell);
    }
    const order = arrivals++;
    const entry: Watch = {
      listener,
      order,
      isDue: false,
      place: undefined,
      older: undefined,
      newer: undefined,
    };
    join(top, path, entry);
    return () => {
      leave(entry);
      if (!isVacant(top)) return;
      unsubscribe?.();
      unsubscribe = seen = undefined;
      due = [];
    };
  }

  return { watch, catchUp };
}
