import { clip } from "./theme.js";

/** One level of any value. Nothing below that level is read, so size and cycles cost nothing. */
export interface Reading {
  text: string;
  /** How many members it has. */
  size: number;
  members: [name: string, value: unknown][];
}

const leaf = (text: string): Reading => ({ text: clip(text, 500), size: 0, members: [] });

/** A getter that throws gives its error in place of a value. */
function member(owner: object, key: string): [string, unknown] {
  try {
    return [key, (owner as Record<string, unknown>)[key]];
  } catch (error) {
    return [key, error];
  }
}

function readObject(value: object, limit: number): Reading {
  if (value instanceof Date) return leaf(`Date ${value.toJSON() ?? "(invalid)"}`);
  if (value instanceof Error || value instanceof RegExp) return leaf(String(value));
  const { size, length, entries, constructor } = value as Partial<Map<unknown, unknown> & unknown[]>;
  const name = typeof constructor === "function" && constructor !== Object ? constructor.name : "";
  const count: unknown = length ?? size;

  // Arrays, typed arrays, maps, sets and Immutable.js collections.
  if (typeof entries === "function" && typeof count === "number") {
    const members: Reading["members"] = [];
    for (const [key, item] of (value as Map<unknown, unknown>).entries()) {
      if (members.length >= limit) break;
      const label = value instanceof Set ? members.length : key;
      members.push([typeof label === "string" ? label : read(label, 0).text, item]);
    }
    return { text: `${name}(${count})`, size: count, members };
  }
  const keys = Object.keys(value);
  const preview = `{${keys.slice(0, 3).join(", ")}${keys.length > 3 ? ", …" : ""}}`;
  const members = keys.slice(0, limit).map((key) => member(value, key));
  return { text: clip(`${name} ${preview}`.trim(), 60), size: keys.length, members };
}

/** Describes a value, with at most `limit` of its members. */
export function read(value: unknown, limit: number): Reading {
  if (typeof value === "string") return leaf(JSON.stringify(clip(value, 480)));
  if (typeof value === "bigint") return leaf(`${value}n`);
  if (typeof value === "function") return leaf(`ƒ ${value.name}()`);
  if (typeof value !== "object" || !value) return leaf(String(value));
  try {
    return readObject(value, limit);
  } catch {
    // A revoked proxy, such as a draft that outlived its reducer.
    return leaf("(unreadable)");
  }
}
