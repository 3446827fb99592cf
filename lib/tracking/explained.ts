// Who reads what, and whom an action has woken, for the inspector. Only development builds reach this file.
import type { Caller } from "../common/callers.js";
import { addTo, type Path } from "../common/objects.js";
import type { Reader } from "./records.js";

export interface Description {
  store: object;
  type: "component" | "watcher";
  name: Caller;
  /** The instance that it belongs to: a watcher's own, or that whose view, route or slot entry it is in. */
  module: string | undefined;
  /** The instance whose selector or state it has asked for. */
  target?: string | undefined;
}

export interface Reading {
  description: Description;
  paths: () => Path[];
}

export interface Readings {
  /** Those that are subscribed now. */
  live: Set<Reading>;
  /** They hear each reading whose value has changed, with the path that changed it. */
  onWake: Set<(description: Description, path: Path) => void>;
}

const byStore = /* @__PURE__ */ new WeakMap<object, Readings>();
const byReader = /* @__PURE__ */ new WeakMap<Reader, Reading & { changedAt?: Path }>();

export function readingsOf(store: object): Readings {
  const readings = byStore.get(store) ?? { live: new Set(), onWake: new Set() };
  byStore.set(store, readings);
  return readings;
}

export const addReading = (reading: Reading): (() => void) =>
  addTo(readingsOf(reading.description.store).live, reading);

export const noteWake = (description: Description, path: Path): void =>
  readingsOf(description.store).onWake.forEach((listener) => listener(description, path));

export function describeReader(reader: Reader, description: Description): void {
  function paths(): Path[] {
    const found = [];
    for (let read = reader.reads; read; read = read.next) found.push(read.path);
    return found;
  }
  byReader.set(reader, { description, paths });
}

export function noteFollowed(reader: Reader, isFollowed: boolean): void {
  const reading = byReader.get(reader);
  if (reading) readingsOf(reading.description.store).live[isFollowed ? "add" : "delete"](reading);
}

/** Call it when a value that the reader has read is found to differ. */
export function noteOutdated(reader: Reader, path: Path): void {
  const reading = byReader.get(reader);
  if (reading) reading.changedAt = path;
}

/** Call it when the reader's selector has run again. */
export function noteRun(reader: Reader, hasChanged: boolean): void {
  const reading = byReader.get(reader);
  if (!reading?.changedAt) return;
  if (hasChanged && reader.index) noteWake(reading.description, reading.changedAt);
  delete reading.changedAt;
}
