import { isPlainObject } from "redux";
import { DEV } from "../common/development.js";
import { derive, readPath } from "../common/objects.js";
import { warnOnce } from "../common/warn.js";
import { keyedNames, keyedPath } from "../module/identity.js";
import type { Resolvable, StateOf } from "../types/index.js";
import { asFactory } from "./checks.js";
import { guessName, labelOf, lastResults } from "./labels.js";
import type { AnyFactory } from "./markers.js";

const NONE = /* @__PURE__ */ Object.freeze({});

/** For each factory, the parts of states that have been searched on its behalf. */
const searched = /* @__PURE__ */ new WeakMap<AnyFactory, WeakSet<object>>();

/** The states of a module's keyed instances, by key. The object changes only when one of them does. */
export function statesOf<Module>(
  factory: Resolvable<Module>,
  root: unknown,
): Readonly<Record<string, StateOf<Module>>>;
export function statesOf<State = unknown>(name: string, root: unknown): Readonly<Record<string, State>>;
export function statesOf(given: unknown, root: unknown): unknown {
  if (typeof given === "string") return statesNamed(given, root);
  const factory = asFactory(given, DEV && "The factory given to statesOf()");
  const guess = guessName(factory);
  if (lastResults.has(factory)) return statesNamed(guess, root);
  const isInDoubt = DEV && !showsName(factory, guess);
  // The guess may be wrong or missing, so there is no path to follow until the factory has run.
  return derive(root, (state) => {
    const known = lastResults.get(factory);
    const states = statesNamed(known ? known.name : guess, state);
    if (DEV && isInDoubt && !known && states === NONE) warnOfStrays(factory, state);
    return states;
  });
}

const statesNamed = (name: string | undefined, root: unknown): unknown =>
  (name && readPath(root, keyedPath(name))) || NONE;

/** Whether the guess stands in a call of `Modulist` itself, which code that is not minified shows. */
const showsName = (factory: AnyFactory, guess: string | undefined): boolean =>
  !!guess &&
  /Modulist\)?\(\s*\{\s*name\s*:\s*["'`]([^"'`]+)/.exec(String(factory.original ?? factory))?.[1] === guess;

/** Stored states may be there before their factory has run, under a name that its text does not show. */
function warnOfStrays(factory: AnyFactory, root: unknown): void {
  const seen = searched.get(factory) ?? new WeakSet();
  searched.set(factory, seen);
  const warnOf = (name: string): void => {
    if (keyedNames.has(name)) return;
    warnOnce(`statesOf cannot tell whether this factory, which has not run yet, makes "${name}".`, {
      module: labelOf(factory),
      fix: `Pass its module's name in place of the factory, as in statesOf("${name}", root).`,
    });
  };
  const search = (tree: unknown, prefix: string): void => {
    if (!isPlainObject(tree) || seen.has(tree)) return;
    seen.add(tree);
    for (const [key, value] of Object.entries(tree)) {
      if (key.endsWith("#")) warnOf(prefix + key.slice(0, -1));
      else search(value, `${prefix}${key}.`);
    }
  };
  search(root, "");
}
