import { DEV } from "../../common/development.js";
import { hasOwn, isRecord } from "../../common/objects.js";
import { isComponent } from "../declaration.js";

/** Gives `true` for a good value. For a bad one it gives `false`, or a text that says what is expected. */
export type AssetValidator = (value: unknown) => boolean | string;

/** What a module expects of the assets that match a key. */
export interface AssetContract {
  /** A key, or a pattern with `*`. */
  key: string;
  /** Whether there must be a match. By default a key must have one, and a pattern need not. */
  required?: boolean | undefined;
  type?: "any" | "component" | "function" | "string" | "boolean" | AssetValidator | undefined;
}

/** Values by key. The second form admits a value whose type is an interface, but no array or function. */
type AssetValues =
  | Readonly<Record<string, unknown>>
  | (object & { readonly [Symbol.iterator]?: never; readonly [Symbol.hasInstance]?: never });

/** A module's own `assets`. */
export interface AssetsDeclaration {
  /** Values by key, for any module to read. */
  define?: AssetValues | undefined;
  /** The same, but each key must match a `use` contract, so that a misspelt one is caught. */
  defineUse?: AssetValues | undefined;
  use?: readonly (string | AssetContract)[] | undefined;
}

const TYPES: Record<string, AssetValidator> = {
  any: (value) => value !== undefined || "a value",
  component: (value) => isComponent(value) || "a component",
  function: (value) => typeof value === "function" || "a function",
  string: (value) => typeof value === "string" || "a string",
  boolean: (value) => typeof value === "boolean" || "a boolean",
};

export const validatorOf = ({ type = "any" }: AssetContract): AssetValidator =>
  typeof type === "function" ? type : (TYPES[type] as AssetValidator);

export const contractsOf = ({ use = [] }: AssetsDeclaration): AssetContract[] =>
  use.map((each) => (typeof each === "string" ? { key: each } : each));

function isContract(contract: unknown): boolean {
  if (!isRecord(contract)) return false;
  const { key, required = false, type = "any", ...rest } = contract;
  const isType = typeof type === "function" || (typeof type === "string" && hasOwn(TYPES, type));
  return (
    typeof key === "string" && !!key && typeof required === "boolean" && isType && !Object.keys(rest).length
  );
}

/** Says what is wrong with the shape of a declaration. */
export function checkDeclaration(content: unknown): string | undefined {
  const expected = "Expected (Module) => ({ define?, defineUse?, use? })";
  if (!isRecord(content) || content instanceof Promise) return `${expected}.`;
  const { define = {}, defineUse = {}, use = [], ...rest } = content;
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) return `${expected}, but got "${unknown}".`;
  if (!isRecord(define) || !isRecord(defineUse)) return "`define` and `defineUse` take values by key.";
  const key = Object.keys({ ...define, ...defineUse }).find((each) => !each || each.includes("*"));
  if (key !== undefined) return `"${key}" cannot be defined: a key is not empty and has no "*".`;
  if (!Array.isArray(use)) return "`use` takes an array.";
  const wrong = contractsOf({ use }).findIndex((each) => !isContract(each));
  if (wrong < 0) return undefined;
  return DEV
    ? `use[${wrong}] must be a key or { key, required?, type? }, where type is a function or one of: ${Object.keys(TYPES).join(", ")}.`
    : `use[${wrong}] is not a contract.`;
}
