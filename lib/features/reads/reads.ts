import { isSamePath, valueAt, type Path } from "./path.js";
import { join, leave, type Filed } from "./places.js";
import type { Reader } from "./reader.js";
import { OUTDATED } from "./roots.js";

/** Gives a value that does not simply lie at a path. */
export type Derive = (root: unknown) => unknown;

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

export const valueIn = (root: unknown, path: Path, from: Derive | undefined): unknown =>
  from ? from(root) : valueAt(root, path);

const isOf = (read: Read, path: Path, from: Derive | undefined): boolean =>
  read.from === from && isSamePath(read.path, path);

const isSeen = ({ index }: Reader, root: unknown): boolean => !!index && index.seen === root;

/** The read that comes after `last`, or first. It is put in if the run before read something else there. */
function readAfter(reader: Reader, last: Read | undefined, path: Path, from: Derive | undefined): Read {
  const next = last ? last.next : reader.reads;
  if (next && isOf(next, path, from)) return next;
  // A loop that reads one module again and again leaves one entry.
  if (last && isOf(last, path, from)) return last;
  const read: Read = {
    reader,
    path,
    from,
    value: undefined,
    isCurrent: false,
    next,
    place: undefined,
    older: undefined,
    newer: undefined,
  };
  if (last) last.next = read;
  else reader.reads = read;
  if (reader.index) join(reader.index.top, path, read);
  return read;
}

/** Notes that, after `last`, the reader has read a value of `root`. */
export function addRead(
  reader: Reader,
  last: Read | undefined,
  root: unknown,
  path: Path,
  from?: Derive,
): Read {
  const read = readAfter(reader, last, path, from);
  const isOfSeen = isSeen(reader, root);
  if (!isOfSeen || !read.isCurrent) {
    read.value = valueIn(root, path, from);
    read.isCurrent = isOfSeen;
  }
  return read;
}

/** Drops what only the run before has read. */
export function endAt(last: Read): void {
  for (let read = last.next; read; read = read.next) leave(read);
  last.next = undefined;
}

/** Whether the reader's outcome holds for `root`. The first read that differs takes its new value, for the run to come. */
export function checkReads(reader: Reader, root: unknown): boolean {
  const isOfSeen = isSeen(reader, root);
  for (let read = reader.reads; read && reader.stamp !== OUTDATED; read = read.next) {
    if (isOfSeen && read.isCurrent) continue;
    const value = valueIn(root, read.path, read.from);
    if (!Object.is(value, read.value)) reader.stamp = OUTDATED;
    read.value = value;
    read.isCurrent = isOfSeen;
  }
  return reader.stamp !== OUTDATED;
}
