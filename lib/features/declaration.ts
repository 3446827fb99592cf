import type { ElementType } from "react";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { hasOwn, isRecord } from "../common/objects.js";
import { warnOnce } from "../common/warn.js";
import type { BoundModule } from "../types/index.js";

/** What a wrapper such as `Modulist.actions` returns. The brand tells it from an object of dependency entries. */
export interface Branded<Feature extends string> {
  readonly $declares: Feature;
}

export const declares = <Feature extends string>(
  value: unknown,
  feature: Feature,
): value is Branded<Feature> => (value as Partial<Branded<string>> | null | undefined)?.$declares === feature;

/** A function, a class, or what `memo`, `forwardRef` and `lazy` return. An element is not one. */
export const isComponent = (value: unknown): value is Exclude<ElementType, string> =>
  typeof value === "function" || (isRecord(value) && "$$typeof" in value && !("props" in value));

export function isEmpty(record: object): boolean {
  for (const _ in record) return false;
  return true;
}

/**
 * Refuses a declaration. The binding adds the module and the feature. The first run in development shows a
 * declaration of the wrong shape, so as in Redux Toolkit such checks are made under `DEV` only.
 */
export function refuse(problem: string | false, fix: string | false): never {
  fail("BAD_DECLARATION", problem, { fix });
}

/** Refuses anything but an object of functions. With `mayNest`, they may be grouped in objects. */
export function checkFunctions(
  members: unknown,
  what: string,
  fix: string,
  mayNest?: boolean,
  path = "",
): asserts members is Record<string, unknown> {
  if (!isRecord(members)) refuse(`Expected an object of ${what}.`, fix);
  for (const [key, member] of Object.entries(members)) {
    if (typeof member === "function") continue;
    if (!mayNest || !isRecord(member) || isEmpty(member)) refuse(`"${path}${key}" is not a function.`, fix);
    checkFunctions(member, what, fix, mayNest, `${path}${key}.`);
  }
}

const OWN_FORMS = {
  actions: "Modulist.actions([...], (types) => ({...}))",
  selectors: "(moduleState) => ({...})",
};

/** Refuses a dependency entry that cannot be a dependency's members, and warns of one that only passes for them. */
function checkEntry(key: string, entry: unknown, feature: keyof typeof OWN_FORMS, module?: string): void {
  if (!isRecord(entry) || ("instance" in entry && "reducer" in entry)) {
    refuse(
      `"${key}" is not a dependency's ${feature}.`,
      typeof entry === "function"
        ? `For functions, declare your own as ${OWN_FORMS[feature]}.`
        : `Pass ${key}.${feature}, or declare your own as ${OWN_FORMS[feature]}.`,
    );
  }
  const isActions =
    feature === "selectors" &&
    isRecord(entry.types) &&
    Object.values(entry.types).every((type) => typeof type === "string");
  if (!("$declares" in entry) && !isActions) return;
  const what = isActions ? "a module's actions" : `a declaration from Modulist.${String(entry.$declares)}`;
  warnOnce(`The entry "${key}" is ${what}, not a dependency's ${feature}.`, {
    module,
    feature,
    fix: `Inject the module and pass ${key}.${feature}. A declaration of your own goes under \`module\`.`,
  });
}

/** Joins what earlier features generated, the own members, which win over those, and the dependency entries. */
export function joinMembers(
  module: Partial<BoundModule>,
  feature: "actions" | "selectors",
  own: Readonly<Record<string, unknown>>,
  entries: Readonly<Record<string, unknown>>,
): Record<string, unknown> {
  const generated = module[feature];
  if (generated && isEmpty(own) && isEmpty(entries)) return generated;
  const members: Record<string, unknown> = { ...generated, ...own };
  for (const key of Object.keys(entries)) {
    if (hasOwn(members, key)) {
      fail("HIDDEN_MEMBER", DEV && `The dependency entry "${key}" hides ${feature}.${key}.`);
    }
    if (DEV) checkEntry(key, entries[key], feature, module.instance);
  }
  return { ...members, ...entries };
}

/** The combiner of a kind that adds nothing to the module, and so has no use for dependency entries. */
export function addNothing(_bound: unknown, entries: Readonly<Record<string, unknown>>): object {
  if (DEV && !isEmpty(entries)) {
    refuse(
      `This feature takes no dependency entries, but got "${Object.keys(entries)[0]}".`,
      "Give the declaration alone.",
    );
  }
  return {};
}
