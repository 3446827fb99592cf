import { describe, fail } from "../errors.js";
import { BOOKS, type Facts } from "./facts.js";
import type { AnyKind } from "../types/index.js";

/** What an app tells `Modulist` while it runs a factory. Factories are synchronous, so one variable serves. */
export interface Workshop {
  kinds: readonly AnyKind[];
  depth: number;
  /** The key of the next module that is made. */
  keyFor(name: string): string | undefined;
  made: Facts[];
}

export interface Identity {
  instance: string;
  key?: string | undefined;
  path?: readonly string[];
}

let workshop: Workshop | undefined;
const madeByHand = new Map<string, number>();

export const currentWorkshop = (): Workshop | undefined => workshop;

export function inWorkshop<T>(next: Workshop, work: () => T): T {
  const outer = workshop;
  workshop = next;
  try {
    return work();
  } finally {
    workshop = outer;
  }
}

/** "/" ends the instance in an action type, so a key's own slashes are escaped, and with them the escape. */
export function instanceName(name: string, key: string | undefined): string {
  return key === undefined ? name : `${name}#${key.replace(/[%/]/g, encodeURIComponent)}`;
}

/** Checks a name and gives the next instance of it an identity. */
export function identify(name: unknown): Identity {
  const parts = typeof name === "string" ? name.split(".") : [""];
  if (typeof name !== "string" || name.includes("#") || parts.includes("") || parts[0] === BOOKS) {
    fail("BAD_NAME", name === undefined ? "The config has no name." : `${describe(name)} cannot be a name.`);
  }
  if (!workshop) {
    const count = (madeByHand.get(name) ?? 0) + 1;
    madeByHand.set(name, count);
    return { instance: `${name}_${count}` };
  }
  const key = workshop.keyFor(name);
  const path = key === undefined ? parts : [...`${name}#`.split("."), key];
  return { instance: instanceName(name, key), key, path };
}
