import { DEV } from "../common/development.js";
import { describe, fail } from "../common/errors.js";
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

/** "/" ends the instance in an action type, so a key's own slashes are escaped, and with them the escape. */
export function instanceName(name: string, key?: string): string {
  return key === undefined ? name : `${name}#${key.replace(/[%/]/g, encodeURIComponent)}`;
}

export const unescapeKey = (text: string): string => text.replace(/%2F|%25/g, decodeURIComponent);

/** Cuts `name#key` in two. A name has no "#", but a key may. */
export function splitKey(text: string): [name: string, key?: string] {
  const at = text.indexOf("#");
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + 1)];
}

/** Users also write `name#key` with the key as it is. Such a text does not survive unescaping and escaping again. */
export const asInstanceName = (text: string): string =>
  instanceName(...splitKey(unescapeKey(text))) === text ? text : instanceName(...splitKey(text));

/** The key of an `own` instance is its owner's instance, with a count if the owner has several of it. */
export function ownerOf(key: string): [instance: string, name: string] {
  const instance = key.replace(/^([^#]*)~\d+(?=#|$)/, "$1");
  return [instance, splitKey(instance)[0]];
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
