import { isPlainObject } from "redux";
import { DEV } from "../development.js";
import { describe, fail, unknownKey } from "../errors.js";
import { checkKinds } from "../module/order.js";
import type { AppOptions, ChildOptions } from "../types/index.js";
import { checkSnapshot } from "./snapshot/format.js";

/** A test of an option's value and, in development, the words for what passes. */
type Rule = readonly [test: (value: unknown) => unknown, shape?: string | false];

const ANY: Rule = [() => true];
export const LIST: Rule = [Array.isArray, DEV && "an array"];
const CALLBACK: Rule = [(value) => typeof value === "function", DEV && "a function"];
const OBJECT: Rule = [isPlainObject, DEV && "an object"];

function expect(what: string, value: unknown, [test, shape]: Rule): void {
  if (!test(value))
    fail("BAD_ARGUMENT", DEV && `${what} must be ${shape as string}, got ${describe(value)}.`);
}

/** Refuses a key with no rule, and a value that breaks its rule. `undefined` is as good as no value. */
export function checkKeys(options: unknown, rules: Record<string, Rule>, name?: string): void {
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
  parent: [(value) => (value as AppOptions["parent"])?.isBound, DEV && "an inversify container"],
  snapshot: ANY,
  reducer: [
    (value) => isPlainObject(value) || typeof value === "function",
    DEV && "a map such as { user: userReducer }, or a function",
  ],
  devTools: ANY,
  preloadedState: [isPlainObject, DEV && "a plain object"],
  duplicateMiddlewareCheck: ANY,
};

export function checkOptions(options: AppOptions): void {
  checkKeys(options, APP_RULES);
  const { features = [], snapshot, reducer = {} } = options;
  checkKinds(features);
  if (snapshot !== undefined) checkSnapshot(snapshot);
  if (typeof reducer === "function") return;
  for (const [name, each] of Object.entries(reducer)) expect(`reducer.${name}`, each, CALLBACK);
}

/** A child app has its parent's kinds, bindings, container and error handler, unless it brings its own. */
export function inherit(above: AppOptions, { bridge = {}, id, ...own }: ChildOptions): AppOptions {
  checkKeys(bridge, { track: LIST, hear: LIST, forward: CALLBACK }, "bridge");
  if (id !== undefined) expect("id", id, [(value) => typeof value === "string", DEV && "a string"]);
  checkOptions(own);
  return {
    devTools: false,
    ...own,
    parent: above.parent,
    hot: own.hot ?? above.hot,
    onError: own.onError ?? above.onError,
    features: [...(above.features ?? []), ...(own.features ?? [])],
    bindings: [...(above.bindings ?? []), ...(own.bindings ?? [])],
  };
}
