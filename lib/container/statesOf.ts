import { isPlainObject } from "redux";
import { DEV } from "../common/development.js";
import { derive, readPath } from "../common/objects.js";
import { warnOnce } from "../common/warn.js";
import { keyedNames, keyedPath } from "../module/identity.js";
import type { Resolvable, StateOf } from "../types/index.js";
import { asFactory } from "./checks.js";
import { guessName, labelOf, lastResults, namesMadeBy, writtenName } from "./labels.js";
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
  const made = lastResults.has(factory) ? namesMadeBy(factory) : undefined;
  // Only a factory with dependencies can have another name in another app.
  if (made && made.length < 2 && (!factory.dependencies?.length || isWritten(factory)))
    return statesNamed(made[0], root);
  const guess = writtenName(factory) ?? guessName(factory);
  // The name is in doubt, so there is no path to follow.
  return derive(root, (state) => {
    const hasRun = lastResults.has(factory);
    const names = (hasRun ? namesMadeBy(factory) : [guess]).filter(
      (name) => statesNamed(name, state) !== NONE,
    );
    if (DEV && !hasRun && !names.length && !isWritten(factory)) warnOfStrays(factory, state);
    if (DEV && names.length > 1) {
      warnOnce(
        `statesOf cannot tell which of "${names.join('" and "')}" this factory has made in this app.`,
        {
          fix: "Pass its module's name in place of the factory.",
        },
      );
    }
    return statesNamed(names[0], state);
  });
}

const written = /* @__PURE__ */ new WeakMap<AnyFactory, boolean>();

/** Selectors ask this often, and a factory's text may be long. */
function isWritten(factory: AnyFactory): boolean {
  if (!written.has(factory)) written.set(factory, writtenName(factory) !== undefined);
  return written.get(factory) as boolean;
}

const statesNamed = (name: string | undefined, root: unknown): unknown =>
  (name && readPath(root, keyedPath(name))) || NONE;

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
