import { valueAt, type Path, type Tree } from "../common/objects.js";

/** One place in the state, with those who follow it. */
export interface Place<Follower> {
  /** The latest to come. The others hang on it, since a set for each place would take several times the memory. */
  newest: Follower | undefined;
  children: Map<string, Place<Follower>> | undefined;
  readonly parent: Place<Follower> | undefined;
  readonly key: string;
}

/** What a follower needs to stand in the list of one place. */
export interface Filed<Follower> {
  place: Place<Follower> | undefined;
  older: Follower | undefined;
  newer: Follower | undefined;
}

/** The paths at and below which two states differ, if that is known without comparing them. */
export type ChangedPaths = (before: unknown, after: unknown) => readonly Path[] | false;

export const createPlace = <Follower>(parent?: Place<Follower>, key = ""): Place<Follower> => ({
  newest: undefined,
  children: undefined,
  parent,
  key,
});

export const isVacant = ({ newest, children }: Place<unknown>): boolean => !newest && !children?.size;

export function join<Follower extends Filed<Follower>>(
  top: Place<Follower>,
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

type Visit<Follower> = (follower: Follower) => void;

function visitAll<Follower extends Filed<Follower>>(place: Place<Follower>, visit: Visit<Follower>): void {
  for (let follower = place.newest; follower; follower = follower.older) visit(follower);
}

/** Skips each branch that is the same object in both states. */
function compare<Follower extends Filed<Follower>>(
  place: Place<Follower>,
  before: unknown,
  after: unknown,
  visit: Visit<Follower>,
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
 * Visits those who follow a place that differs between two states, some of them more than once.
 * None may leave until this has returned.
 */
export function visitChanged<Follower extends Filed<Follower>>(
  top: Place<Follower>,
  before: unknown,
  after: unknown,
  changedPaths: ChangedPaths | undefined,
  visit: Visit<Follower>,
): void {
  if (before === after) return;
  visitAll(top, visit);
  for (const path of changedPaths?.(before, after) || [[]]) {
    let place: Place<Follower> | undefined = top;
    for (const key of path) {
      place = place?.children?.get(key);
      if (place) visitAll(place, visit);
    }
    if (place?.children) compare(place, valueAt(before, path), valueAt(after, path), visit);
  }
}
