import { isPlainObject } from "redux";
import { describe, fail } from "../../errors.js";
import type { Snapshot } from "../../types/index.js";

const isNames = (list: unknown): boolean => Array.isArray(list) && list.every((id) => typeof id === "string");

export const refuse = (problem: string): never => fail("BAD_SNAPSHOT", `The snapshot ${problem}.`);

export function checkSnapshot(snapshot: unknown): asserts snapshot is Snapshot {
  if (!isPlainObject(snapshot)) refuse(`is ${describe(snapshot)}, not an object`);
  const { version, state, loaded, initialized = [] } = snapshot as Record<string, unknown>;
  if (version !== 1) refuse(`has version ${describe(version)}, and this release reads version 1`);
  if (!isPlainObject(state)) refuse("has no `state` object");
  if (!isNames(loaded)) refuse("has no `loaded` list of ids");
  if (!isNames(initialized)) refuse("has a bad `initialized` list");
}
