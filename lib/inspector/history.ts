// What the inspector remembers of an app: its recent actions, what each changed, and whom that woke.
import { isPlainObject } from "redux";
import type { AppForReact } from "../app/forReact.js";
import { pathOf } from "../app/snapshot/state.js";
import { addTo, read, valueAt, type Path } from "../common/objects.js";
import { originOf } from "../common/origins.js";
import { readingsOf, type Description } from "../tracking/explained.js";
import type { Undo } from "../types/index.js";
import { follow, type TraceEntry } from "./trace.js";
import { read as readValue } from "./values.js";

const MOMENTS_KEPT = 200;
/** How many changes, and how many readers, a moment lists. */
const DETAILS_KEPT = 20;

export interface Change {
  /** The instance, and the keys below it. */
  place: string;
  before: string;
  after: string;
}

export interface Wake {
  who: string;
  /** The path whose change woke it. */
  read: string;
  count: number;
}

/** It holds texts, and no state, so the history keeps no old state alive. */
export interface Moment extends Omit<TraceEntry, "action"> {
  type: string;
  changes: Change[];
  wakes: Wake[];
}

export interface ActionHistory {
  /** Oldest first. It is a new list after each change. */
  moments: () => readonly Moment[];
  /** Records while it has a listener. */
  subscribe: (listener: () => void) => Undo;
}

/** The deepest places that differ, down to a few levels. */
function* changesAt(place: string, before: unknown, after: unknown, depth = 0): Generator<Change> {
  if (Object.is(before, after)) return;
  const isList = Array.isArray(before) && Array.isArray(after) && before.length === after.length;
  if (depth < 4 && (isList || (isPlainObject(before) && isPlainObject(after)))) {
    for (const key of Object.keys({ ...before, ...after }))
      yield* changesAt(`${place}.${key}`, read(before, key), read(after, key), depth + 1);
  } else yield { place, before: readValue(before, 0).text, after: readValue(after, 0).text };
}

const nameOf = ({ type, name, module }: Description): string =>
  type === "watcher" ? `watcher ${name()} of ${module}` : `<${name() ?? "Anonymous"}>`;

export function createHistory(app: AppForReact): ActionHistory {
  const listeners = new Set<() => void>();
  let moments: Moment[] = [];
  /** Subscribers are woken before the action has ended, and so before it has a moment. */
  const early = new Map<number, Wake[]>();
  let undos: Undo[] = [];

  const tell = (): void => listeners.forEach((listener) => listener());

  function onAction({ action, ...entry }: TraceEntry, before: unknown, after: unknown): void {
    const changes: Change[] = [];
    for (const name of entry.changed) {
      const path = pathOf(name);
      for (const change of changesAt(name, valueAt(before, path), valueAt(after, path)))
        if (changes.length >= DETAILS_KEPT || !changes.push(change)) break;
    }
    const moment = { ...entry, type: action.type, changes, wakes: early.get(entry.id) ?? [] };
    early.delete(entry.id);
    moments = [...moments.slice(1 - MOMENTS_KEPT), moment];
    app.store.notify(tell);
  }

  function onWake(description: Description, path: Path): void {
    // With batching, subscribers are woken later. That is put down to the last action.
    const { cause } = originOf();
    const last = moments[moments.length - 1];
    const isEarly = cause !== undefined && cause > (last?.id ?? 0);
    if (isEarly && !early.has(cause)) early.set(cause, []);
    if (early.size > MOMENTS_KEPT) early.delete(early.keys().next().value as number);
    const wakes = (isEarly ? early.get(cause) : last?.wakes) ?? [];
    const wake = { who: nameOf(description), read: path.join(".") || "the whole state", count: 1 };
    const same = wakes.find(({ who, read }) => who === wake.who && read === wake.read);
    if (same) same.count++;
    else if (wakes.length < DETAILS_KEPT) wakes.push(wake);
  }

  return {
    moments: () => moments,
    subscribe(listener) {
      if (!listeners.size) undos = [follow(app, onAction), addTo(readingsOf(app.app.store).onWake, onWake)];
      const remove = addTo(listeners, listener);
      return () => {
        remove();
        if (!listeners.size) undos.forEach((undo) => undo());
      };
    },
  };
}
