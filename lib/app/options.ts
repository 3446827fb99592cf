// A wrong option shows at the first run, so only development builds look for one.
import { isPlainObject } from "redux";
import { describe, fail, unknownKey } from "../common/errors.js";
import { checkKinds } from "../module/order.js";
import type { AppOptions, Binding, ChildOptions, ModuleLists } from "../types/index.js";

/** A test of an option's value, and the words for what passes. */
type Rule = readonly [test: (value: unknown) => unknown, shape?: string];

const ANY: Rule = [() => true];
const LIST: Rule = [(value) => Array.isArray(value), "an array"];
const CALLBACK: Rule = [(value) => typeof value === "function", "a function"];
const OBJECT: Rule = [isPlainObject, "an object"];

function expect(what: string, value: unknown, [test, shape = ""]: Rule): void {
  if (!test(value)) fail("BAD_ARGUMENT", `${what} must be ${shape}, got ${describe(value)}.`);
}

/** Refuses a key with no rule, and a value that breaks its rule. `undefined` is as good as no value. */
function checkKeys(options: unknown, rules: Record<string, Rule>, name?: string): void {
  expect(name ?? "The options", options, OBJECT);
  const known = Object.keys(rules);
  for (const [key, value] of Object.entries(options as object)) {
    if (!known.includes(key)) fail("BAD_ARGUMENT", unknownKey(key, known));
    if (value !== undefined) expect(name ? `${name}.${key}` : key, value, rules[key] as Rule);
  }
}

const APP_RULES: Record<keyof AppOptions, Rule> = {
  modules: LIST,
  features: LIST,
  bindings: LIST,
  wrapReducer: CALLBACK,
  onError: CALLBACK,
  onStatus: CALLBACK,
  middleware: CALLBACK,
  enhancers: CALLBACK,
  hot: ANY,
  parent: [(value) => (value as AppOptions["parent"])?.isBound, "an inversify container"],
  snapshot: ANY,
  reducer: [
    (value) => isPlainObject(value) || typeof value === "function",
    "a map such as { user: userReducer }, or a function",
  ],
  devTools: ANY,
  preloadedState: [isPlainObject, "a plain object"],
  duplicateMiddlewareCheck: ANY,
};

export function checkAppOptions(options: AppOptions): void {
  checkKeys(options, APP_RULES);
  const { features = [], reducer = {}, bindings = [] } = options;
  checkKinds(features);
  for (const [name, each] of isPlainObject(reducer) ? Object.entries(reducer) : [])
    expect(`reducer.${name}`, each, CALLBACK);
  for (const [at, binding] of (bindings as (Partial<Binding> | undefined)[]).entries()) {
    if (binding?.$ref === "binding") continue;
    fail("BAD_ARGUMENT", `bindings[${at}] is ${describe(binding)}. Use provide() or provideValue().`);
  }
}

export function checkChildOptions({ bridge = {}, id = "", ...own }: ChildOptions): void {
  checkKeys(bridge, { track: LIST, hear: LIST, forward: CALLBACK }, "bridge");
  expect("id", id, [(value) => typeof value === "string", "a string"]);
  checkAppOptions(own);
}

export const checkLists = (lists: ModuleLists): void => checkKeys(lists, { only: LIST, except: LIST });
