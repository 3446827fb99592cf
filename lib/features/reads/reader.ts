import { isSamePath, record, recordingRoot, valueAt, type Recording } from "./recording.js";

export type Selector = (root: unknown, ...args: unknown[]) => unknown;

/** A selector with its arguments, and what its last run read and gave. */
export interface Reader {
  readonly select: Selector;
  readonly args: readonly unknown[];
  recording?: Recording;
  outcome?: unknown;
  /** Called when `recording` is new, or has grown. */
  onRead?: ((hasNewPaths: boolean) => void) | undefined;
}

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
  const { recording } = reader;
  if (recording && (recording.root === root || isUnchanged(recording, root))) recording.root = root as object;
  else run(reader, root as object, getWhole);
  return reader.outcome;
}

const isUnchanged = ({ paths, values }: Recording, root: unknown): boolean =>
  paths.every((path, at) => Object.is(valueAt(root, path), values[at]));

const hasSamePaths = ({ paths }: Recording, other: Recording): boolean =>
  paths.length === other.paths.length && paths.every((path, at) => isSamePath(path, other.paths[at]));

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
  const recording: Recording = { root, paths: [], values: [], getWhole, onLateRead: undefined };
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
  if (!recording.paths.length || outcome === given || typeof outcome === "function") record(recording, []);
  recording.onLateRead = () => {
    record(recording, []);
    recording.onLateRead = () => undefined;
    reader.onRead?.(true);
  };
  const before = reader.recording;
  reader.outcome = outcome === given ? root : outcome;
  reader.recording = recording;
  reader.onRead?.(!before || !hasSamePaths(before, recording));
}
