import { DEV } from "../development.js";
import { fail } from "../errors.js";
import { keyedPath } from "../module/identity.js";
import { readPath } from "../objects.js";
import type { Resolvable, StateOf } from "../types/index.js";
import { asFactory } from "./checks.js";
import { guessName, labelOf } from "./labels.js";

const NONE = /* @__PURE__ */ Object.freeze({});

/** The states of a module's keyed instances, by key. The object changes only when one of them does. */
export function statesOf<Module>(
  factory: Resolvable<Module>,
  root: unknown,
): Readonly<Record<string, StateOf<Module>>>;
export function statesOf<State = unknown>(name: string, root: unknown): Readonly<Record<string, State>>;
export function statesOf(given: unknown, root: unknown): unknown {
  return readPath(root, keyedPath(typeof given === "string" ? given : nameFrom(given))) ?? NONE;
}

function nameFrom(given: unknown): string {
  const factory = asFactory(given, DEV && "The factory given to statesOf()");
  return (
    guessName(factory) ??
    fail("NOT_LOADED", DEV && "This factory has not made a module yet, so its name is not known.", {
      module: labelOf(factory),
      fix: DEV && 'Pass the name: statesOf("editor", root).',
    })
  );
}
