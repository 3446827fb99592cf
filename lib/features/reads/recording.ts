import { hasOwn } from "../own.js";

export type Path = readonly string[];

type Derive = (root: unknown) => unknown;

/** One read, and those before it. The empty path stands for the whole state. */
export interface Reads {
  readonly path: Path;
  /** Gives the value, if that is not simply what lies at the path. */
  readonly from: Derive | undefined;
  readonly value: unknown;
  readonly earlier: Reads | undefined;
}

/** What one run of a selector has read of a root state. */
export interface Recording {
  root: object;
  reads: Reads | undefined;
  /** Gives the root with the state of modules that have not arrived in `root` yet. `stateOf` can do without that. */
  readonly getWhole: (() => unknown) | undefined;
  /** Set when the run has ended. It is called if the selector kept the root, and reads from it later. */
  onLateRead: (() => void) | undefined;
}

/** `stateOf` looks for this method on a root, and hands it the whole path to a module's state. */
const READ_PATH = /* @__PURE__ */ Symbol.for("redux-modulist.readPath");

export function valueAt(root: unknown, path: Path): unknown {
  let value = root;
  for (const key of path) {
    value = value && hasOwn(value, key) ? (value as Record<string, unknown>)[key] : undefined;
  }
  return value;
}

export const isSamePath = (a: Path, b: Path | undefined): boolean =>
  a === b || (a.length === b?.length && a.every((key, at) => key === b[at]));

export const valueIn = (root: unknown, path: Path, from: Derive | undefined): unknown =>
  from ? from(root) : valueAt(root, path);

export function record(recording: Recording, path: Path, from?: Derive): unknown {
  const { root, reads } = recording;
  const value = valueIn(root, path, from);
  // A loop that reads one module again and again leaves one entry.
  if (from !== reads?.from || !isSamePath(path, reads?.path)) {
    recording.reads = { path, from, value, earlier: reads };
  }
  return value;
}

function read(recording: Recording, path: Path, from?: Derive): unknown {
  if (!recording.onLateRead) return record(recording, path, from);
  recording.onLateRead();
  return valueIn(recording.root, path, from);
}

function readByHand(recording: Recording, path: Path): unknown {
  if (recording.getWhole && !recording.onLateRead) recording.root = recording.getWhole() as object;
  return read(recording, path);
}

function rootFor(recording: Recording, key: string | symbol): object {
  if (typeof key === "string") readByHand(recording, [key]);
  return recording.root;
}

// The target is the recording, since a proxy of a frozen root could not answer for READ_PATH as it likes.
const traps: ProxyHandler<Recording> = {
  get: (recording, key): unknown =>
    key === READ_PATH
      ? (path: Path, from?: Derive) => read(recording, path, from)
      : Reflect.get(rootFor(recording, key), key),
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
