import { DEV } from "./development.js";
import { describe, fail, unknownKey, type FaultSource } from "./errors.js";
import { hasOwn, isRecord } from "./objects.js";

/** A test of an option's value, and the words for what passes. */
export type Rule = readonly [test: (value: unknown) => unknown, expected?: string | false];

export const ANY: Rule = [() => true];
export const LIST: Rule = [(value) => Array.isArray(value), "an array"];
export const TEXT: Rule = [(value) => typeof value === "string", "a string"];
export const CALLBACK: Rule = [(value) => typeof value === "function", "a function"];
export const OBJECT: Rule = [isRecord, "an object"];
export const DURATION: Rule = [
  (value) => typeof value === "number" && value >= 0,
  "a number of milliseconds",
];

/** Words a key with no rule, or a value that breaks its rule. `undefined` is as good as no value. */
export function findMistake(
  options: object,
  rules: Record<string, Rule>,
  label = (key: string) => `"${key}"`,
): string | undefined {
  for (const [key, value] of Object.entries(options) as [string, unknown][]) {
    if (!hasOwn(rules, key)) return unknownKey(key, Object.keys(rules));
    const [test, expected] = rules[key] as Rule;
    if (value === undefined || test(value)) continue;
    return DEV ? `${label(key)} must be ${expected}, got ${describe(value)}.` : `Bad "${key}".`;
  }
  return undefined;
}

/** Refuses, in every build, what the function called `taker` cannot use. */
export function checkOptions(
  options: unknown,
  rules: Record<string, Rule>,
  taker: string,
  place?: FaultSource,
): void {
  const problem = isRecord(options)
    ? findMistake(options, rules)
    : `${taker} takes an object, got ${describe(options)}.`;
  if (problem) fail("BAD_ARGUMENT", problem, place);
}
