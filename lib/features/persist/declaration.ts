import { DEV } from "../../common/development.js";
import { hasOwn, isRecord, isThenable } from "../../common/objects.js";
import { CALLBACK, DURATION, findMistake, TEXT, type Rule } from "../../common/options.js";
import { warnOnce } from "../../common/warn.js";
import { refuse } from "../declaration.js";
import { isFields, spellingsOf } from "./parts.js";

type Stored<State> = State extends readonly unknown[] ? State : Partial<State>;

type Leaf =
  | readonly unknown[]
  | Date
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>
  | ((...args: never) => unknown);

/** The dotted paths below the keys of an object, down to four levels. */
type InnerPaths<State, Above extends unknown[] = []> = Above["length"] extends 3
  ? never
  : {
      [Key in keyof State & string]: `${Key}.${PathsBelow<NonNullable<State[Key]>, [...Above, Key]>}`;
    }[keyof State & string];

type PathsBelow<Value, Above extends unknown[]> = Value extends Leaf
  ? never
  : Value extends object
    ? (keyof Value & string) | InnerPaths<Value, Above>
    : never;

export type StatePath<State> = unknown extends State ? string : (keyof State & string) | InnerPaths<State>;

/** What a module stores. `{}` is its whole state. */
export interface PersistDeclaration<State = unknown> {
  /** The keys of the state to store, or dotted paths into it. */
  pick?: readonly StatePath<State>[] | undefined;
  /** The keys or paths to leave out. */
  omit?: readonly StatePath<State>[] | undefined;
  /** "local", "session", or a name from `persist.with({ storages })`. The default is the app's storage. */
  storage?: string | undefined;
  /** An entry whose last write is more milliseconds ago than this is not read, and is removed. */
  maxAge?: number | undefined;
  /** Raise it when the shape of what is stored changes. The default is 1. */
  version?: number | undefined;
  /** Turns what an earlier version stored into today's shape. */
  migrate?(stored: unknown, from: number): Stored<State> | PromiseLike<Stored<State>>;
  /** Text that other code stored. While there is no entry, it is read from `key` and moved into one. */
  legacy?: { key: string; parse(text: string): Stored<State> } | undefined;
}

const KEYS: Rule = [
  (keys) => Array.isArray(keys) && keys.every((key) => typeof key === "string"),
  "a list of keys",
];

const rules: Record<keyof PersistDeclaration, Rule> = {
  pick: KEYS,
  omit: KEYS,
  storage: [TEXT[0], "the name of a storage"],
  maxAge: DURATION,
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

/** Checks a declaration against the module's initial state. */
export function checkState({ pick, omit }: PersistDeclaration, initial: unknown, module: string): void {
  if (initial === undefined)
    refuse(DEV && "It has no state to store.", DEV && "Give it a model or a reducer.");
  if ((pick ?? omit) && initial !== null && !isFields(initial)) {
    refuse(
      DEV && `\`${pick ? "pick" : "omit"}\` needs a state that is a plain object.`,
      DEV && "Store it whole: persist: {}.",
    );
  }
  if (DEV) warnOfUnknownPaths([...(pick ?? []), ...(omit ?? [])], initial, module);
}

function warnOfUnknownPaths(paths: readonly string[], initial: unknown, module: string): void {
  // Nothing is known of what will replace a `null`, or fill an empty object.
  const mayHave = (value: unknown, [key, ...rest]: string[]): boolean =>
    key === undefined ||
    value == null ||
    (isFields(value) && (hasOwn(value, key) ? mayHave(value[key], rest) : !Object.keys(value).length));
  for (const path of paths) {
    if (spellingsOf(path, initial).some((keys) => mayHave(initial, keys))) continue;
    warnOnce(`It lists "${path}", which its initial state lacks.`, {
      module,
      feature: "persist",
      fix: "Check the spelling, or give that key an initial value. A path does not lead into a list.",
    });
  }
}
