import { isSameList } from "../../common/objects.js";
import type { Reader, Selector } from "../../tracking/records.js";

/** The outcome that one reader gave a render, in a linked list. */
interface Entry {
  readonly reader: Reader;
  readonly outcome: unknown;
  readonly earlier: Entry | undefined;
}

/** Readers by selector, and then by each argument. */
interface Calls {
  reader?: Reader;
  next?: Map<unknown, Calls>;
}

/** What one render has read. Most read a few values, and a short list costs far less to make and keep than a Map. */
export interface Shown {
  last: Entry | undefined;
  length: number;
  /** An index of the list, made once the list is longer than SHORT. */
  calls: Calls | undefined;
}

const SHORT = 12;

function callsAt(top: Calls, select: Selector, args: readonly unknown[]): Calls {
  let calls = top;
  for (const key of [select, ...args]) {
    calls.next ??= new Map();
    let inner = calls.next.get(key);
    if (!inner) calls.next.set(key, (inner = {}));
    calls = inner;
  }
  return calls;
}

export function readerIn(
  shown: Shown | undefined,
  select: Selector,
  args: readonly unknown[],
): Reader | undefined {
  if (shown?.calls) return callsAt(shown.calls, select, args).reader;
  let entry = shown?.last;
  while (entry && !(entry.reader.select === select && isSameList(entry.reader.args, args)))
    entry = entry.earlier;
  return entry?.reader;
}

export function forEachReader(shown: Shown | undefined, visit: (reader: Reader) => void): void {
  for (let entry = shown?.last; entry; entry = entry.earlier) visit(entry.reader);
}

export function addShown(shown: Shown, reader: Reader, outcome: unknown): void {
  shown.last = { reader, outcome, earlier: shown.last };
  if (++shown.length <= SHORT) return;
  const calls = shown.calls ?? {};
  const file = (each: Reader): void => void (callsAt(calls, each.select, each.args).reader = each);
  if (shown.calls) file(reader);
  else forEachReader(shown, file);
  shown.calls = calls;
}

export function hasSameReaders(shown: Shown, before: Shown | undefined): boolean {
  let one = shown.last;
  let other = before?.last;
  while (one && one.reader === other?.reader) {
    one = one.earlier;
    other = other.earlier;
  }
  return !one && !other;
}
