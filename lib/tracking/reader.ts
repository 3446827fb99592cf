// Runs a selector, notes which paths of the root state it reads, and runs it again only when one of those has changed.
import { DEV } from "../common/development.js";
import { isSameList, READ_PATH, valueAt, type Derive, type Path } from "../common/objects.js";
import { noteRun } from "./explained.js";
import { join, leave } from "./places.js";
import { OUTDATED, stampOf, type Read, type Reader, type Roots, type Selector } from "./records.js";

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

/** The outcome of a run that threw. Like a value, a failure holds until something that the run read has changed. */
class Failure {
  constructor(readonly error: unknown) {}
}

/** Gives the selector's value, or throws what the selector threw. */
export function valueOf(outcome: unknown): unknown {
  if (outcome instanceof Failure) throw outcome.error;
  return outcome;
}

/** The reader's outcome for `root`. The selector runs only if a value that it read last time differs in `root`. */
export function outcomeAt(reader: Reader, root: unknown, getWhole?: () => unknown): unknown {
  const stamp = stampOf(reader.roots, root);
  if (reader.stamp === stamp) return reader.outcome;
  if (checkReads(reader, root)) reader.stamp = stamp;
  else runSelector(reader, root as object, getWhole);
  return reader.outcome;
}

const valueIn = (root: unknown, path: Path, from: Derive | undefined): unknown =>
  from ? from(root) : valueAt(root, path);

const isOf = (read: Read, path: Path, from: Derive | undefined): boolean =>
  read.from === from && isSameList(read.path, path);

const isSeen = ({ index }: Reader, root: unknown): boolean => !!index && index.seen === root;

/** The entry for the read after `last`. The previous run's entry is reused if its path is the same; otherwise one is inserted. */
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

/** Notes that a run has read one more value. */
function record(run: SelectorRun, path: Path, from?: Derive): Read {
  const { reader, root } = run;
  const read = (run.last = readAfter(reader, run.last, path, from));
  const isOfSeen = isSeen(reader, root);
  if (!isOfSeen || !read.isCurrent) {
    read.value = valueIn(root, path, from);
    read.isCurrent = isOfSeen;
  }
  return read;
}

/**
 * Whether the reader's outcome holds for `root`. If not, the reader becomes OUTDATED, and the read that differs
 * takes its new value, which spares the next run a lookup.
 */
function checkReads(reader: Reader, root: unknown): boolean {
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

/** One run of a reader's selector on a root state. */
interface SelectorRun {
  readonly reader: Reader;
  /** Counts the reader's runs. Only the latest run may change the reader's reads. */
  readonly number: number;
  root: object;
  last: Read | undefined;
  /**
   * Gives the root with the state of modules that have just been loaded, which `root` may lack.
   * Only a read by hand needs it, since `stateOf` falls back on the initial state.
   */
  readonly getWhole: (() => unknown) | undefined;
  /** Whether the selector has returned. Its result may hold on to the proxy, and read state later. */
  isOver: boolean;
  readonly readAt: typeof readAt;
}

const isLatest = ({ reader, number }: SelectorRun): boolean => reader.runs === number;

/**
 * A proxy that is read after its run may be read at any path, so the reader follows all state from then on.
 * If the reader's outcome still holds, the proxy moves on to the latest root.
 */
function followAll(run: SelectorRun): void {
  const { reader, last } = run;
  const followsAll = !last?.path.length && !last?.from;
  if (followsAll) return;
  const { latest } = reader.roots;
  if (checkReads(reader, latest)) run.root = latest as object;
  record(run, []);
  reader.index?.onRead(reader);
}

function readAt(this: SelectorRun, path: Path, from?: Derive): unknown {
  if (isLatest(this)) {
    if (!this.isOver) return record(this, path, from).value;
    followAll(this);
  }
  return valueIn(this.root, path, from);
}

function readByHand(run: SelectorRun, path: Path): unknown {
  if (run.getWhole && !run.isOver) run.root = run.getWhole() as object;
  return run.readAt(path);
}

function rootFor(run: SelectorRun, key: string | symbol): object {
  if (typeof key === "string") readByHand(run, [key]);
  return run.root;
}

// The proxy's target is the run and not the root: a proxy of a frozen object may not invent the key READ_PATH.
const traps: ProxyHandler<SelectorRun> = {
  get: (run, key): unknown => (key === READ_PATH ? run : Reflect.get(rootFor(run, key), key)),
  has: (run, key) => key in rootFor(run, key),
  getOwnPropertyDescriptor(run, key) {
    const found = Reflect.getOwnPropertyDescriptor(rootFor(run, key), key);
    return found && { ...found, configurable: true };
  },
  ownKeys: (run) => Reflect.ownKeys(readByHand(run, []) as object),
};

/** `structuredClone` refuses a proxy, so a selector that clones the root gets the real one, and counts as reading all of it. */
function selectFrom(given: object, run: SelectorRun, { select, args }: Reader): unknown {
  try {
    return select(given, ...args);
  } catch (error) {
    if ((error as Error | undefined)?.name !== "DataCloneError") throw error;
    return select(run.readAt([]), ...args);
  }
}

function runSelector(reader: Reader, root: object, getWhole?: () => unknown): void {
  const run: SelectorRun = {
    reader,
    number: ++reader.runs,
    root,
    last: undefined,
    getWhole,
    isOver: false,
    readAt,
  };
  // Only the root is a proxy, so a selector's result is made of the store's own objects.
  // The proxy is new for each run, because a memoised selector reads nothing of a root that it has seen before.
  const given = new Proxy(run, traps);
  let outcome: unknown;
  try {
    outcome = selectFrom(given, run, reader);
  } catch (error) {
    outcome = new Failure(error);
  }
  run.isOver = true;
  // The selector has dispatched, and so has been run again on a later state.
  if (!isLatest(run)) return;
  // Modules arrived in the middle of the run, so the first reads may be out of date.
  if (run.root !== root) return runSelector(reader, run.root);
  let { last } = run;
  // In these cases the paths do not tell what the value depends on. A function may read the root when it is called.
  if (!last || outcome === given || typeof outcome === "function") last = record(run, []);
  // The entries after the last are left over from the run before.
  for (let read = last.next; read; read = read.next) leave(read);
  last.next = undefined;
  if (DEV) noteRun(reader, !Object.is(outcome, reader.outcome));
  reader.outcome = outcome === given ? root : outcome;
  reader.stamp = stampOf(reader.roots, root);
  reader.index?.onRead(reader);
}
