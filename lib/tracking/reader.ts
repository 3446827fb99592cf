import { checkReads, endAt } from "./reads.js";
import { isLatest, record, recordingRoot, startRecording, type Recording } from "./recording.js";
import { OUTDATED, stampOf, type Reader, type Roots, type Selector } from "./records.js";

export const NO_ARGUMENTS: readonly unknown[] = [];

export const createReader = (roots: Roots, select: Selector, args = NO_ARGUMENTS): Reader => ({
  select,
  args,
  roots,
  reads: undefined,
  runs: 0,
  outcome: undefined,
  stamp: OUTDATED,
  index: undefined,
  onChange: undefined,
  order: 0,
  isDue: false,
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
  if (checkReads(reader, root)) reader.stamp = stamp;
  else run(reader, root as object, getWhole);
  return reader.outcome;
}

export const isKnownAt = ({ roots, stamp }: Reader, root: unknown): boolean =>
  roots.latest === root && roots.stamp === stamp;

/** `structuredClone` refuses a proxy, so a selector that clones the root gets the real one, and counts as reading all of it. */
function selectFrom(given: object, recording: Recording, { select, args }: Reader): unknown {
  try {
    return select(given, ...args);
  } catch (error) {
    if ((error as Error | undefined)?.name !== "DataCloneError") throw error;
    return select(recording.readAt([]), ...args);
  }
}

function run(reader: Reader, root: object, getWhole?: () => unknown): void {
  const recording = startRecording(reader, root, getWhole);
  const given = recordingRoot(recording);
  let outcome: unknown;
  try {
    outcome = selectFrom(given, recording, reader);
  } catch (error) {
    outcome = new Failure(error);
  }
  recording.isOver = true;
  // The selector has dispatched, and so has been run again on a later state.
  if (!isLatest(recording)) return;
  // Modules arrived in the middle of the run, so what it read first may be out of date.
  if (recording.root !== root) return run(reader, recording.root);
  const { last } = recording;
  // In these cases the paths do not tell what the value depends on. A function may read the root when it is called.
  endAt(!last || outcome === given || typeof outcome === "function" ? record(recording, []) : last);
  reader.outcome = outcome === given ? root : outcome;
  reader.stamp = stampOf(reader.roots, root);
  reader.index?.onRead(reader);
}
