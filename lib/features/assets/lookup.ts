import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { matcher } from "./pattern.js";

export type AssetEntry<Value = unknown> = readonly [key: string, value: Value];

/** What `app.feature(assets)` gives. An array keeps its identity while its matches stay the same. */
export interface AssetsApi {
  /** The value of one key, or `undefined`. In a child app that lacks the key, it is the parent's. */
  readonly one: <Value = unknown>(key: string) => Value | undefined;
  /** The values whose keys match, in module order. In a child app that has none, they are the parent's. */
  readonly get: <Value = unknown>(pattern: string) => readonly Value[];
  /** The same, with their keys. */
  readonly entries: <Value = unknown>(pattern: string) => readonly AssetEntry<Value>[];
}

interface Matches {
  entries: readonly AssetEntry[];
  values: readonly unknown[];
}

const NONE: readonly never[] = /* @__PURE__ */ Object.freeze([]);

export const isSame = (a: readonly AssetEntry[], b: readonly AssetEntry[]): boolean =>
  a.length === b.length && a.every(([key, value], at) => b[at]?.[0] === key && Object.is(b[at][1], value));

/** Answers patterns from a list, which `read` gives anew after each change, or failing that from the parent's. */
export function createLookup(read: () => readonly AssetEntry[], parent?: AssetsApi): AssetsApi {
  let list: readonly AssetEntry[] | undefined;
  let known = new Map<string, Matches>();
  let earlier = known;

  function find(pattern: string): Matches | undefined {
    if (typeof pattern !== "string") {
      fail("BAD_ARGUMENT", DEV && 'Expected a key or a pattern such as "nav.*.link".', {
        feature: "assets",
      });
    }
    // Patterns that nobody asks for any more are forgotten two changes later.
    if (list !== (list = read())) [earlier, known] = [known, new Map<string, Matches>()];
    if (known.has(pattern)) return known.get(pattern);
    const matches = matcher(pattern);
    const entries = Object.freeze(list.filter(([key]) => matches(key)));
    if (!entries.length) return undefined;
    const before = earlier.get(pattern);
    const found =
      before && isSame(before.entries, entries)
        ? before
        : { entries, values: Object.freeze(entries.map(([, value]) => value)) };
    known.set(pattern, found);
    return found;
  }

  const get = (pattern: string): readonly unknown[] => find(pattern)?.values ?? parent?.get(pattern) ?? NONE;

  // The caller names the type of the values. A `use` contract is what checks it.
  return {
    one(key) {
      if (typeof key !== "string" || key.includes("*")) {
        fail("BAD_ARGUMENT", DEV && `Expected one key, got ${describe(key)}.`, {
          feature: "assets",
          fix: DEV && "Read a pattern with useAssets, or with app.feature(assets).get.",
        });
      }
      return get(key)[0] as never;
    },
    get: (pattern) => get(pattern) as never,
    entries: (pattern) => (find(pattern)?.entries ?? parent?.entries(pattern) ?? NONE) as never,
  };
}
