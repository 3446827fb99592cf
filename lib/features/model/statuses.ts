// The statuses of an effect that is made with `effect()`, and of its keys. They lie side by side in one object:
//   save           the effect's own
//   save#key       a key whose last call has ended
//   save@pending   the keys that are in flight, spread over buckets, so that a step copies few of them
import { read } from "../../common/objects.js";
import type { EffectMeta, EffectState } from "../../types/index.js";
import type { Call, Statuses } from "./call.js";

/** How many keys that were fulfilled, and how many that were rejected, an effect remembers. */
const KEPT = 100;
const BUCKETS = 64;

const PENDING: EffectState = { status: "pending", error: null };

interface PendingKeys extends EffectState {
  keys: Record<number, readonly string[] | undefined>;
}

const keyEntry = (name: string, key: string): string => `${name}#${key}`;
const pendingEntry = (name: string): string => `${name}@pending`;

const pendingKeysOf = (statuses: Statuses | undefined, name: string): PendingKeys["keys"] =>
  (read(statuses, pendingEntry(name)) as PendingKeys | undefined)?.keys ?? {};

function bucketOf(key: string): number {
  let hash = 0;
  for (let at = 0; at < key.length; at++) hash = (hash * 31 + key.charCodeAt(at)) % 65_521;
  return hash % BUCKETS;
}

export function statusOfKey(
  statuses: Statuses | undefined,
  name: string,
  key: string,
): EffectState | undefined {
  if (pendingKeysOf(statuses, name)[bucketOf(key)]?.includes(key)) return PENDING;
  return read(statuses, keyEntry(name, key)) as EffectState | undefined;
}

export function countOthers(call: Call): EffectMeta {
  const { key, flights } = call;
  const count = (calls: ReadonlySet<Call>): number => calls.size - Number(calls.has(call));
  const otherCalls = count(flights.all);
  return key === undefined ? { otherCalls } : { key, otherCalls, otherCallsOfKey: count(flights.ofKey(key)) };
}

/** The statuses after one step of a call. The keys that have ended are in the order of their ends. */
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
    const start = keyEntry(name, "");
    const found = [...entries].filter(([entry, each]) => each.status === status && entry.startsWith(start));
    for (const [entry] of found.reverse().slice(count)) entries.delete(entry);
  }

  set(name, otherCalls ? PENDING : step);
  // With no other call in flight, any other pending key comes from a snapshot or from before a hot swap.
  const keys = otherCalls ? { ...pendingKeysOf(statuses, name) } : {};
  if (!otherCalls) keepLast(0, "pending");
  const isPending = !!otherCallsOfKey || step.status === "pending";
  if (key !== undefined) {
    const bucket = bucketOf(key);
    const listed = [...(keys[bucket] ?? []).filter((each) => each !== key), ...(isPending ? [key] : [])];
    if (listed.length) keys[bucket] = listed;
    else Reflect.deleteProperty(keys, bucket);
    if (isPending || step.status === "idle") entries.delete(keyEntry(name, key));
    else set(keyEntry(name, key), step);
  }
  const pending: PendingKeys = { ...PENDING, keys };
  if (Object.keys(keys).length) entries.set(pendingEntry(name), pending);
  else entries.delete(pendingEntry(name));
  if (!isPending) keepLast(KEPT, step.status);
  return Object.fromEntries(entries);
}
