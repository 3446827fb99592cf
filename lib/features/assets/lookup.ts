import { ModulistError } from "../../errors.js";
import { matcher } from "./pattern.js";

export type AssetEntry<Value = unknown> = readonly [key: string, value: Value];

/** What `app.feature(assets)` gives. An array keeps its identity while its matches stay the same. */
export interface AssetsApi {
  /** The values whose keys match, in module order. */
  readonly get: <Value = unknown>(pattern: string) => readonly Value[];
  /** The same, with their keys. */
  readonly entries: <Value = unknown>(pattern: string) => readonly AssetEntry<Value>[];
}

interface Matches {
  entries: readonly AssetEntry[];
  values: readonly unknown[];
}

const NONE: readonly never[] = /* @__PURE__ */ Object.freeze([]);

const isSame = (a: readonly AssetEntry[], b: readonly AssetEntry[]): boolean =>
  a.length === b.length && a.every(([key, value], at) => b[at]?.[0] === key && Object.is(b[at][1], value));

/** Answers patterns from a list, which `read` gives anew after each change. */
export function createLookup(read: () => readonly AssetEntry[]): AssetsApi {
  let list: readonly AssetEntry[] | undefined;
  let known = new Map<string, Matches>();
  let earlier = known;

  function find(pattern: string): Matches | undefined {
    if (typeof pattern !== "string") {
      throw new ModulistError("BAD_ARGUMENT", 'Expected a key or a pattern such as "nav.*.link".', {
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

  // The caller names the type of the values. A `use` contract is what checks it.
  return {
    get: (pattern) => (find(pattern)?.values ?? NONE) as never,
    entries: (pattern) => (find(pattern)?.entries ?? NONE) as never,
  };
}
