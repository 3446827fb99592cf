import { isSameList, valueAt, type Derive, type Path } from "../common/objects.js";
import { join, leave } from "./places.js";
import { OUTDATED, type Read, type Reader } from "./records.js";

export const valueIn = (root: unknown, path: Path, from: Derive | undefined): unknown =>
  from ? from(root) : valueAt(root, path);

const isOf = (read: Read, path: Path, from: Derive | undefined): boolean =>
  read.from === from && isSameList(read.path, path);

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

/**
 * Whether the reader's outcome holds for `root`. If not, the reader becomes OUTDATED, and the read that differs
 * takes its new value, which spares the next run a lookup.
 */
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
