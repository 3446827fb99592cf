import type { EffectMeta, EffectState } from "../../types/index.js";
import type { Call, Statuses } from "./call.js";

/** How many keys that were fulfilled, and how many that were rejected, an effect remembers. */
const KEPT = 100;

const PENDING: EffectState = { status: "pending", error: null };

/** A key's status is stored beside the effect's own. */
export const keyEntry = (name: string, key: string | number): string => `${name}#${key}`;

export function metaOf(call: Call, inFlight: Call[]): EffectMeta {
  const { key } = call;
  const others = inFlight.filter((other) => other !== call);
  return key === undefined
    ? { otherCalls: others.length }
    : { key, otherCalls: others.length, otherCallsOfKey: others.filter((other) => other.key === key).length };
}

/** The statuses after one step of a call. The entries are in the order of their last change. */
export function reduceStatuses(
  statuses: Statuses = {},
  name: string,
  step: EffectState,
  { key, otherCalls, otherCallsOfKey }: EffectMeta = {},
): Statuses {
  const entries = new Map(Object.entries(statuses));
  function set(entry: string, next: EffectState): void {
    const last = entries.get(entry);
    entries.delete(entry);
    entries.set(entry, !next.error && last?.status === next.status ? last : next);
  }
  function keepLast(count: number, status: EffectState["status"]): void {
    const found = [...entries].filter(
      ([entry, each]) => each.status === status && entry.startsWith(keyEntry(name, "")),
    );
    for (const [entry] of found.reverse().slice(count)) entries.delete(entry);
  }

  set(name, otherCalls ? PENDING : step);
  if (key !== undefined) set(keyEntry(name, key), otherCallsOfKey ? PENDING : step);
  // With no other call in flight, any other pending key comes from a snapshot or from before a hot swap.
  if (!otherCalls) keepLast(key !== undefined && step.status === "pending" ? 1 : 0, "pending");
  if (step.status !== "pending") keepLast(KEPT, step.status);
  return Object.fromEntries(entries);
}
