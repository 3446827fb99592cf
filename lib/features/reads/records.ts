// What a reader, its reads and their index know of each other.
import type { Path } from "./path.js";
import type { Filed, Place } from "./places.js";
import type { Roots } from "./roots.js";

export type Selector = (root: unknown, ...args: unknown[]) => unknown;

/** Gives a value that does not simply lie at a path. */
export type Derive = (root: unknown) => unknown;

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
