import { isPlainObject } from "redux";
import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { ANY, CALLBACK, findMistake, LIST, TEXT, type Rule } from "../../common/options.js";
import { checkKinds } from "../../module/order.js";
import type { AppOptions, Binding, ChildOptions } from "../../types/index.js";
import { checkListedKinds } from "./kinds.js";

const PLAIN: Rule = [isPlainObject, "a plain object"];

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
    DEV && "a map such as { user: userReducer }, or a function",
  ],
  devTools: ANY,
  preloadedState: PLAIN,
  duplicateMiddlewareCheck: ANY,
};

function checkKeys(options: object, rules: Record<string, Rule>, prefix = ""): void {
  const problem = findMistake(options, rules, (key) => prefix + key);
  if (problem) fail("BAD_ARGUMENT", problem);
}

/** A wrong option shows at the first run, so only development builds call this. */
export function checkAppOptions(options: AppOptions): void {
  if (!isPlainObject(options))
    fail("BAD_ARGUMENT", `The options must be an object, got ${describe(options)}.`);
  checkKeys(options, APP_RULES);
  const { features = [], reducer = {}, bindings = [] } = options as AppOptions;
  checkKinds(features);
  checkListedKinds(features);
  for (const [name, each] of isPlainObject(reducer) ? Object.entries(reducer) : []) {
    if (typeof each !== "function")
      fail("BAD_ARGUMENT", `reducer.${name} must be a function, got ${describe(each)}.`);
  }
  for (const [at, binding] of (bindings as (Partial<Binding> | undefined)[]).entries()) {
    if (binding?.$ref === "binding") continue;
    fail("BAD_ARGUMENT", `bindings[${at}] is ${describe(binding)}. Use provide() or provideValue().`);
  }
}

/** A misspelt `forward` or `id` would share a child's actions or its stored state, so every build checks those. */
export function checkChildOptions({ bridge, id, ...own }: ChildOptions): void {
  checkKeys({ bridge, id }, { bridge: PLAIN, id: TEXT });
  checkKeys(bridge ?? {}, { track: LIST, hear: LIST, forward: CALLBACK }, "bridge.");
  if (DEV) checkAppOptions(own);
}
