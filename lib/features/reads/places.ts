import { valueAt, type Path } from "./recording.js";

/** One place in the state, with those who follow it. */
export interface Place<Follower> {
  readonly followers: Set<Follower>;
  children: Map<string, Place<Follower>> | undefined;
  readonly parent: Place<Follower> | undefined;
  readonly key: string;
}

/** The paths at and below which two states differ, if that is known without comparing them. */
export type ChangedPaths = (before: unknown, after: unknown) => readonly Path[] | false;

type Tree = Record<string, unknown> | undefined;

export const createPlace = <Follower>(parent?: Place<Follower>, key = ""): Place<Follower> => ({
  followers: new Set(),
  children: undefined,
  parent,
  key,
});

export function placeAt<Follower>(top: Place<Follower>, path: Path): Place<Follower> {
  let place = top;
  for (const key of path) {
    place.children ??= new Map();
    let child = place.children.get(key);
    if (!child) place.children.set(key, (child = createPlace(place, key)));
    place = child;
  }
  return place;
}

export const isVacant = ({ followers, children }: Place<unknown>): boolean =>
  !followers.size && !children?.size;

export function leave<Follower>(place: Place<Follower>, follower: Follower): void {
  place.followers.delete(follower);
  for (let at = place; at.parent && isVacant(at); at = at.parent) at.parent.children?.delete(at.key);
}

/** Skips each branch that is the same object in both states. */
function compare<Follower>(
  place: Place<Follower>,
  before: unknown,
  after: unknown,
  visit: (follower: Follower) => void,
): void {
  place.children?.forEach((child, key) => {
    const was = (before as Tree)?.[key];
    const is = (after as Tree)?.[key];
    if (Object.is(was, is)) return;
    for (const follower of child.followers) visit(follower);
    compare(child, was, is, visit);
  });
}

/** Visits those who follow a place that differs between two states, some of them more than once. */
export function visitChanged<Follower>(
  top: Place<Follower>,
  before: unknown,
  after: unknown,
  changedPaths: ChangedPaths | undefined,
  visit: (follower: Follower) => void,
): void {
  if (before === after) return;
  for (const follower of top.followers) visit(follower);
  for (const path of changedPaths?.(before, after) || [[]]) {
    let place: Place<Follower> | undefined = top;
    for (const key of path) {
      place = place?.children?.get(key);
      if (place) for (const follower of place.followers) visit(follower);
    }
    if (place?.children) compare(place, valueAt(before, path), valueAt(after, path), visit);
  }
}
