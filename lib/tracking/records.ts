// What a reader, its reads and their index know of each other.
import type { Derive, Path } from "../common/objects.js";
import type { Filed, StatePlace } from "./places.js";

export type Selector = (root: unknown, ...args: unknown[]) => unknown;

/** A selector with its arguments, and what its last run read and gave. */
export interface Reader {
  readonly select: Selector;
  readonly args: readonly unknown[];
  readonly roots: Roots;
  reads: Read | undefined;
  runs: number;
  outcome: unknown;
  /** The stamp of the last root for which `outcome` is known to hold. OUTDATED once `reads` no longer match `outcome`. */
  stamp: number;
  // An index keeps the rest, while it follows the reader.
  index: IndexState | undefined;
  onChange: (() => void) | undefined;
  order: number;
  isDue: boolean;
}

/**
 * One value that a reader's last run read, in a linked list. Most runs read the same paths as the run before,
 * so a run reuses these entries, which stay filed in the index.
 */
export interface Read extends Filed<Read> {
  readonly reader: Reader;
  readonly path: Path;
  readonly from: Derive | undefined;
  value: unknown;
  /** Whether `value` is known to be the value in the index's `seen` state. */
  isCurrent: boolean;
  next: Read | undefined;
}

export interface IndexState {
  readonly top: StatePlace<Read>;
  /** The root state at the store's last notification. */
  seen: unknown;
  /** To be called after a reader's reads have been renewed. */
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
