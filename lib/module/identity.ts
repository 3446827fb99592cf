import { DEV } from "../common/development.js";
import { describe, fail } from "../common/errors.js";
import { instanceName } from "../common/names.js";
import type { AnyKind } from "../types/index.js";
import { BOOKS, type ModuleInfo } from "./info.js";

/** What an app tells `Modulist` while it runs a factory. Factories are synchronous, so one variable serves. */
export interface FactoryCall {
  kinds: readonly AnyKind[];
  depth: number;
  /** The key of the next module that is made. */
  keyFor(name: string): string | undefined;
  made: ModuleInfo[];
}

export interface Identity {
  instance: string;
  key?: string | undefined;
  path?: readonly string[];
}

let call: FactoryCall | undefined;
const madeByHand = /* @__PURE__ */ new Map<string, number>();

/** In development: the names of the modules that have had a keyed instance. */
export const keyedNames = /* @__PURE__ */ new Set<string>();

export const currentCall = (): FactoryCall | undefined => call;

export function duringCall<T>(next: FactoryCall, work: () => T): T {
  const outer = call;
  call = next;
  try {
    return work();
  } finally {
    call = outer;
  }
}

/** The place of the object that holds the states of a module's keyed instances. */
export const keyedPath = (name: string): string[] => `${name}#`.split(".");

/** The place of an instance's state. */
export const statePath = (name: string, key: string | undefined): string[] =>
  key === undefined ? name.split(".") : [...keyedPath(name), key];

/** Checks a name and gives the next instance of it an identity. */
export function identify(name: unknown): Identity {
  const parts = typeof name === "string" ? name.split(".") : [""];
  if (typeof name !== "string" || name.includes("#") || parts.includes("") || parts[0] === BOOKS) {
    fail(
      "BAD_NAME",
      DEV && (name === undefined ? "The config has no name." : `${describe(name)} cannot be a name.`),
    );
  }
  if (!call) {
    const count = (madeByHand.get(name) ?? 0) + 1;
    madeByHand.set(name, count);
    return { instance: `${name}_${count}` };
  }
  const key = call.keyFor(name);
  if (DEV && key !== undefined) keyedNames.add(name);
  return { instance: instanceName(name, key), key, path: key === undefined ? parts : statePath(name, key) };
}
