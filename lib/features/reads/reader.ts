import { isSamePath, record, recordingRoot, valueIn, type Reads, type Recording } from "./recording.js";
import { stampOf, type Roots } from "./roots.js";

export type Selector = (root: unknown, ...args: unknown[]) => unknown;

/** A selector with its arguments, and what its last run read and gave. */
export interface Reader {
  readonly select: Selector;
  readonly args: readonly unknown[];
  readonly roots: Roots;
  reads: Reads | undefined;
  outcome: unknown;
  /** That of the last root for which the outcome is known to hold. */
  stamp: number;
  /** It is told when `reads` is new. */
  follower: { onRead(hasNewPaths: boolean): void } | undefined;
}

export const NO_ARGUMENTS: readonly unknown[] = [];

export const createReader = (roots: Roots, select: Selector, args = NO_ARGUMENTS): Reader => ({
  select,
  args,
  roots,
  reads: undefined,
  outcome: undefined,
  stamp: -1,
  follower: undefined,
});

/** The outcome of a run that threw. Like a value, it holds until something that the run read has changed. */
class Failure {
  constructor(readonly error: unknown) {}
}

/** The value of an outcome. If the selector threw, so does this. */
export function valueOf(outcome: unknown): unknown {
  if (outcome instanceof Failure) throw outcome.error;
  return outcome;
}

/** The reader's outcome for `root`. The selector runs only if something that it read is different there. */
export function outcomeAt(reader: Reader, root: unknown, getWhole?: () => unknown): unknown {
  const stamp = stampOf(reader.roots, root);
  if (reader.stamp === stamp) return reader.outcome;
  if (reader.reads && isUnchanged(reader.reads, root)) reader.stamp = stamp;
  else run(reader, root as object, getWhole);
  return reader.outcome;
}

export const isKnownAt = ({ roots, stamp }: Reader, root: unknown): boolean =>
  roots.latest === root && roots.stamp === stamp;

function isUnchanged(reads: Reads | undefined, root: unknown): boolean {
  for (let read = reads; read; read = read.earlier) {
    if (!Object.is(valueIn(root, read.path, read.from), read.value)) return false;
  }
  return true;
}

function hasSamePaths(one: Reads | undefined, other: Reads | undefined): boolean {
  while (one && isSamePath(one.path, other?.path)) {
    one = one.earlier;
    other = other?.earlier;
  }
  return !one && !other;
}

/** `structuredClone` refuses a proxy, so a selector that clones the root gets the real one, and counts as reading all of it. */
function selectFrom(given: object, recording: Recording, { select, args }: Reader): unknown {
  try {
    return select(given, ...args);
  } catch (error) {
    if ((error as Error | undefined)?.name !== "DataCloneError") throw error;
    return select(record(recording, []), ...args);
  }
}

function run(reader: Reader, root: object, getWhole?: () => unknown): void {
  const recording: Recording = { root, reads: undefined, getWhole, onLateRead: undefined };
  const given = recordingRoot(recording);
  let outcome: unknown;
  try {
    outcome = selectFrom(given, recording, reader);
  } catch (error) {
    outcome = new Failure(error);
  }
  // Modules arrived in the middle of the run, so what it read first may be out of date.
  if (recording.root !== root) return run(reader, recording.root);
  // In these cases the paths do not tell what the value depends on. A function may read the root when it is called.
  if (!recording.reads || outcome === given || typeof outcome === "function") record(recording, []);
  recording.onLateRead = () => followAll(reader, recording);
  const hasNewPaths = !hasSamePaths(reader.reads, recording.reads);
  reader.outcome = outcome === given ? root : outcome;
  reader.reads = recording.reads;
  reader.stamp = stampOf(reader.roots, root);
  reader.follower?.onRead(hasNewPaths);
}

/** What has kept the root may read any of it. While the outcome holds, it gets the latest one. */
function followAll(reader: Reader, recording: Recording): void {
  const { reads } = reader;
  if (reads !== recording.reads || !(reads?.path.length || reads?.from)) return;
  const { latest } = reader.roots;
  if (isUnchanged(reads, latest)) recording.root = latest as object;
  record(recording, []);
  reader.reads = recording.reads;
  reader.follower?.onRead(true);
}
