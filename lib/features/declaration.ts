import type { ElementType } from "react";
import { ModulistError } from "../errors.js";
import type { BoundModule } from "../types/index.js";

/** What a wrapper such as `Modulist.actions` returns. The brand tells it from an object of dependency entries. */
export interface Branded<Feature extends string> {
  readonly $declares: Feature;
}

export const declares = <Feature extends string>(
  value: unknown,
  feature: Feature,
): value is Branded<Feature> => (value as Partial<Branded<string>> | null | undefined)?.$declares === feature;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A function, a class, or what `memo`, `forwardRef` and `lazy` return. An element is not one. */
export const isComponent = (value: unknown): value is Exclude<ElementType, string> =>
  typeof value === "function" || (isRecord(value) && "$$typeof" in value && !("props" in value));

export const isPromiseLike = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === "function";

export function isEmpty(record: object): boolean {
  for (const _ in record) return false;
  return true;
}

/** Refuses a declaration. The binding adds the module and the feature. */
export function refuse(problem: string | false, fix: string | false): never {
  throw new ModulistError("BAD_DECLARATION", problem, { fix });
}

/** Says what is wrong if `members` is not an object of functions. */
export function checkFunctions(members: unknown, what: string): string | undefined {
  if (!isRecord(members)) return `Expected an object of ${what}.`;
  const wrong = Object.keys(members).find((key) => typeof members[key] !== "function");
  return wrong === undefined ? undefined : `"${wrong}" is not a function.`;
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
  for (const [key, entry] of Object.entries(entries)) {
    if (Object.hasOwn(members, key)) {
      throw new ModulistError("HIDDEN_MEMBER", `The dependency entry "${key}" hides ${feature}.${key}.`);
    }
    if (!isRecord(entry) || ("instance" in entry && "reducer" in entry)) {
      const wrapper =
        feature === "actions" ? "Modulist.actions([...], (types) => ({...}))" : "(moduleState) => ({...})";
      refuse(
        `"${key}" is not a dependency's ${feature}.`,
        `Pass ${key}.${feature}, or declare your own as ${wrapper}.`,
      );
    }
  }
  return { ...members, ...entries };
}

/** The combiner of a kind that adds nothing to the module, and so has no use for dependency entries. */
export function addNothing(_bound: unknown, entries: Readonly<Record<string, unknown>>): object {
  const [key] = Object.keys(entries);
  if (key === undefined) return {};
  return refuse(`This feature takes no dependency entries, but got "${key}".`, "Give the declaration alone.");
}
