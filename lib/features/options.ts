import { ModulistError } from "../errors.js";
import { isRecord } from "./declaration.js";

type Rule = readonly [isValid: (value: unknown) => boolean, expected: string];

/** Refuses what a kind's `with` cannot use. An option that is `undefined` counts as not given. */
export function checkOptions(feature: string, options: unknown, rules: Record<string, Rule>): void {
  const known = `Known options: ${Object.keys(rules).join(", ")}.`;
  const refuse = (problem: string): never => {
    throw new ModulistError("BAD_ARGUMENT", problem, { feature });
  };
  if (!isRecord(options)) return refuse(`${feature}.with takes an object. ${known}`);
  for (const [key, value] of Object.entries(options)) {
    const [isValid, expected] = Object.hasOwn(rules, key)
      ? (rules[key] as Rule)
      : refuse(`Unknown option "${key}". ${known}`);
    if (value !== undefined && !isValid(value)) refuse(`"${key}" must be ${expected}.`);
  }
}
