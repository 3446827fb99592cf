import { ModulistError } from "../errors.js";
import { isRecord } from "./declaration.js";
import { hasOwn } from "./own.js";

type Rule = readonly [isValid: (value: unknown) => boolean, expected: string];

/** Refuses what a kind's `with`, or another `taker` of options, cannot use. An option that is `undefined` counts as not given. */
export function checkOptions(
  feature: string,
  options: unknown,
  rules: Record<string, Rule>,
  taker = `${feature}.with`,
): void {
  const known = `Known options: ${Object.keys(rules).join(", ")}.`;
  const refuse = (problem: string): never => {
    throw new ModulistError("BAD_ARGUMENT", problem, { feature });
  };
  if (!isRecord(options)) return refuse(`${taker} takes an object. ${known}`);
  for (const [key, value] of Object.entries(options)) {
    const [isValid, expected] = hasOwn(rules, key)
      ? (rules[key] as Rule)
      : refuse(`Unknown option "${key}". ${known}`);
    if (value !== undefined && !isValid(value)) refuse(`"${key}" must be ${expected}.`);
  }
}
