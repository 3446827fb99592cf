// An RTK Query cache serves the whole app, and a page's snapshot has only that page's queries.
import { isRecord, read, type Tree } from "../../common/objects.js";

interface Query {
  status?: string;
  fulfilledTimeStamp?: number;
}

interface Cache {
  queries?: Record<string, Query | undefined>;
  /** Which queries provide which tags: lists in nested objects, whose layout differs between versions. */
  provided?: unknown;
}

/** A request in flight here needs its entry to land. One that was in flight on the server never ends. */
const isBetter = (incoming: Query | undefined, current: Query | undefined): boolean =>
  incoming?.status !== "pending" &&
  current?.status !== "pending" &&
  (incoming?.fulfilledTimeStamp ?? 0) >= (current?.fulfilledTimeStamp ?? 0);

function unite(current: unknown, incoming: unknown): unknown {
  if (Array.isArray(current) && Array.isArray(incoming)) {
    const known = new Set(current.map((each) => JSON.stringify(each)));
    return [
      ...(current as unknown[]),
      ...(incoming as unknown[]).filter((each) => !known.has(JSON.stringify(each))),
    ];
  }
  if (!isRecord(current) || !isRecord(incoming)) return incoming;
  const united = Object.entries(incoming).map(([key, value]) => [key, unite(read(current, key), value)]);
  return { ...current, ...Object.fromEntries(united) } as Tree;
}

/** Adds the snapshot's queries and their tags. Mutations, subscriptions and settings stay this app's own. */
export function mergeCaches(current: Cache, incoming: Cache): Cache {
  const taken = Object.entries(incoming.queries ?? {}).filter(([key, query]) =>
    isBetter(query, current.queries?.[key]),
  );
  return {
    ...current,
    queries: { ...current.queries, ...Object.fromEntries(taken) },
    provided: unite(current.provided, incoming.provided ?? {}),
  };
}
