import { unknownKey } from "../../errors.js";
import { isPromiseLike, isRecord } from "../declaration.js";

type Stored<State> = State extends readonly unknown[] ? State : Partial<State>;

/** What a module stores. `{}` is its whole state. */
export interface PersistDeclaration<State = unknown> {
  /** The keys of the state to store. */
  pick?: readonly (unknown extends State ? string : keyof State & string)[] | undefined;
  /** Raise it when the shape of what is stored changes. The default is 1. */
  version?: number | undefined;
  /** Turns what an earlier version stored into today's shape. */
  migrate?(stored: unknown, from: number): Stored<State> | PromiseLike<Stored<State>>;
  /** Text that other code stored. While there is no entry, it is read from `key` and moved into one. */
  legacy?: { key: string; parse(text: string): Stored<State> } | undefined;
}

const rules: Record<keyof PersistDeclaration, [isValid: (value: unknown) => boolean, expected: string]> = {
  pick: [(keys) => Array.isArray(keys) && keys.every((key) => typeof key === "string"), "a list of keys"],
  version: [(version) => Number.isSafeInteger(version) && Number(version) >= 0, "a whole number"],
  migrate: [(migrate) => typeof migrate === "function", "a function"],
  legacy: [
    (legacy) => isRecord(legacy) && typeof legacy.key === "string" && typeof legacy.parse === "function",
    "{ key, parse }",
  ],
};

export function findMistake(declaration: unknown): string | undefined {
  if (!isRecord(declaration) || isPromiseLike(declaration))
    return "Expected an object. To store the whole state, write persist: {}.";
  const known = Object.keys(rules);
  for (const [key, value] of Object.entries(declaration)) {
    if (!known.includes(key)) return unknownKey(key, known);
    const [isValid, expected] = rules[key as keyof PersistDeclaration];
    if (value !== undefined && !isValid(value)) return `"${key}" must be ${expected}.`;
  }
  return undefined;
}
