import { READ_PATH, type Derive, type Path } from "../common/objects.js";
import { addRead, checkReads, valueIn } from "./reads.js";
import type { Read, Reader } from "./records.js";

/** One run of a reader's selector on a root state. */
export interface Recording {
  readonly reader: Reader;
  /** Which of the reader's runs this is. Only the latest may change its reads. */
  readonly run: number;
  root: object;
  last: Read | undefined;
  /** Gives the root with the state of modules that have not arrived in `root` yet. `stateOf` can do without that. */
  readonly getWhole: (() => unknown) | undefined;
  /** Whether the selector has returned. It may have kept the root, to read from it later. */
  isOver: boolean;
  readonly readAt: typeof readAt;
}

export const startRecording = (reader: Reader, root: object, getWhole?: () => unknown): Recording => ({
  reader,
  run: ++reader.runs,
  root,
  last: undefined,
  getWhole,
  isOver: false,
  readAt,
});

export const isLatest = ({ reader, run }: Recording): boolean => reader.runs === run;

export const record = (recording: Recording, path: Path, from?: Derive): Read =>
  (recording.last = addRead(recording.reader, recording.last, recording.root, path, from));

/** A root that was kept may be read anywhere, so the reader follows all state. If its outcome holds, the root is brought up to date. */
function followAll(recording: Recording): void {
  const { reader, last } = recording;
  const followsAll = !last?.path.length && !last?.from;
  if (followsAll) return;
  const { latest } = reader.roots;
  if (checkReads(reader, latest)) recording.root = latest as object;
  record(recording, []);
  reader.index?.onRead(reader);
}

function readAt(this: Recording, path: Path, from?: Derive): unknown {
  if (isLatest(this)) {
    if (!this.isOver) return record(this, path, from).value;
    followAll(this);
  }
  return valueIn(this.root, path, from);
}

function readByHand(recording: Recording, path: Path): unknown {
  if (recording.getWhole && !recording.isOver) recording.root = recording.getWhole() as object;
  return recording.readAt(path);
}

function rootFor(recording: Recording, key: string | symbol): object {
  if (typeof key === "string") readByHand(recording, [key]);
  return recording.root;
}

// The target is the recording, since a proxy of a frozen root could not answer for READ_PATH as it likes.
const traps: ProxyHandler<Recording> = {
  get: (recording, key): unknown =>
    key === READ_PATH ? recording : Reflect.get(rootFor(recording, key), key),
  has: (recording, key) => key in rootFor(recording, key),
  getOwnPropertyDescriptor(recording, key) {
    const found = Reflect.getOwnPropertyDescriptor(rootFor(recording, key), key);
    return found && { ...found, configurable: true };
  },
  ownKeys: (recording) => Reflect.ownKeys(readByHand(recording, []) as object),
};

/**
 * Stands in for the root during one run. Only the root is a proxy, so a selector's result is made of the store's own
 * objects. It is new for each run, because a memoised selector reads nothing of a root that it has seen.
 */
export const recordingRoot = (recording: Recording): object => new Proxy(recording, traps);
