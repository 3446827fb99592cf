// What a reader, its reads and their index know of each other.
import type { Derive, Path } from "../common/objects.js";
import type { Filed, Place } from "./places.js";

export type Selector = (root: unknown, ...args: unknown[]) => unknown;

/** A selector with its arguments, and what its last run read and gave. */
export interface Reader extends Followed {
  readonly select: Selector;
  readonly args: readonly unknown[];
  readonly roots: Roots;
  reads: Read | undefined;
  runs: number;
  outcome: unknown;
  /** That of the last root for which the outcome is known to hold, or OUTDATED if the reads are no longer the outcome's. */
  stamp: number;
}

/** What an index notes on a reader that it follows. */
interface Followed {
  index: Index | undefined;
  onChange: (() => void) | undefined;
  order: number;
  isDue: boolean;
}

/**
 * One read of a reader's last run, and the way to the next. Most runs read what the one before did, so a run takes
 * over its reads one by one, and they stay filed in the index.
 */
export interface Read extends Filed<Read> {
  readonly reader: Reader;
  readonly path: Path;
  readonly from: Derive | undefined;
  value: unknown;
  /** Whether `value` is known to be that in the state which the index saw last. */
  isCurrent: boolean;
  next: Read | undefined;
}

export interface Index {
  readonly top: Place<Read>;
  /** The state that it last compared with the one before. */
  seen: unknown;
  /** To be called when a reader has read anew. */
  readonly onRead: (reader: Reader) => void;
}

/**
 * Numbers the root states that the readers of one store meet. Readers and renders keep the number: if each kept
 * its root, a page could hold as many outdated states as it has components.
 */
export interface Roots {
  latest: unknown;
  stamp: number;
}

/** The stamp of no root. */
export const OUTDATED = -1;

export const createRoots = (): Roots => ({ latest: undefined, stamp: 0 });

export function stampOf(roots: Roots, root: unknown): number {
  if (roots.latest !== root) {
    roots.latest = root;
    roots.stamp++;
  }
  return roots.stamp;
}
