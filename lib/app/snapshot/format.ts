import { isPlainObject } from "redux";
import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import type { Snapshot } from "../../types/index.js";

const isNames = (list: unknown): boolean => Array.isArray(list) && list.every((id) => typeof id === "string");

/** A production build names only the field at fault. */
export const refuse = (field: string, problem: string | false): never =>
  fail("BAD_SNAPSHOT", DEV ? `The snapshot ${problem}.` : `Bad ${field}.`);

export function checkSnapshot(snapshot: unknown): asserts snapshot is Snapshot {
  if (!isPlainObject(snapshot)) refuse("snapshot", DEV && `is ${describe(snapshot)}, not an object`);
  const { version, state, loaded, initialized = [] } = snapshot as Record<string, unknown>;
  if (version !== 1)
    refuse("version", DEV && `has version ${describe(version)}, and this release reads version 1`);
  if (!isPlainObject(state)) refuse("state", DEV && "has no `state` object");
  if (!isNames(loaded)) refuse("loaded", DEV && "has no `loaded` list of ids");
  if (!isNames(initialized)) refuse("initialized", DEV && "has a bad `initialized` list");
}
