import { isRecord, isThenable } from "../../common/objects.js";
import { CALLBACK, findMistake, type Rule } from "../../common/options.js";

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

const rules: Record<keyof PersistDeclaration, Rule> = {
  pick: [(keys) => Array.isArray(keys) && keys.every((key) => typeof key === "string"), "a list of keys"],
  version: [(version) => Number.isSafeInteger(version) && Number(version) >= 0, "a whole number"],
  migrate: CALLBACK,
  legacy: [
    (legacy) => isRecord(legacy) && typeof legacy.key === "string" && typeof legacy.parse === "function",
    "{ key, parse }",
  ],
};

export const checkDeclaration = (declaration: unknown): string | undefined =>
  isRecord(declaration) && !isThenable(declaration)
    ? findMistake(declaration, rules)
    : "Expected an object. To store the whole state, write persist: {}.";
