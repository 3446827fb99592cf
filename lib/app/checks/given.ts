// Checks of what users give an app: its options, its kinds, and the results of its hooks.
import { isPlainObject } from "redux";
import { DEV } from "../../common/development.js";
import { describe, fail, unknownKey, type FaultSource } from "../../common/errors.js";
import { hasOwn, read } from "../../common/objects.js";
import { ANY, CALLBACK, findMistake, LIST, TEXT, type Rule } from "../../common/options.js";
import { warnOnce } from "../../common/warn.js";
import { checkKinds, warnOfDroppedOptions } from "../../module/order.js";
import type { AnyKind, AppOptions, Assembly, Binding, ChildOptions } from "../../types/index.js";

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
  const { features = [], reducer = {}, bindings = [] } = options;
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

// Warnings and errors about kinds, which show at the first run. A production build has none of this.

const OWN_PARAMS = ["app", "dispatch", "getState", "signal", "showStatus"];

type Rival = { feature: string; assemble?: (...args: never) => unknown };

/** Kinds that one function makes anew for each module have the same code, and are no rivals. */
export function warnOfRival({ feature, assemble }: Rival, first: Rival | undefined): void {
  if (!first || !assemble || isAlike(assemble, first.assemble)) return;
  warnOnce(
    "Two different kinds have this name. The first to arrive is assembled, and serves the modules of both.",
    {
      feature,
      fix: "Rename one, or list the one that should win in createApp({ features }).",
    },
  );
}

export function checkAssembly(feature: string, part: Assembly, others: ReadonlyMap<string, Assembly>): void {
  for (const param of Object.keys(part.hookParams ?? {})) {
    const [other] = [...others].find(([, each]) => hasOwn(each.hookParams ?? {}, param)) ?? [];
    const giver = OWN_PARAMS.includes(param) ? "the app" : other && `"${other}"`;
    if (giver) fail("BAD_KIND", `Both "${feature}" and ${giver} give the hook parameter "${param}".`);
  }
  const members: Record<keyof Assembly, 0> = {
    ...{ add: 0, skip: 0, afterAdd: 0, willStart: 0, start: 0, afterStart: 0, reset: 0, afterReset: 0 },
    ...{ afterRestart: 0, willUnload: 0, willRemove: 0, beforeHydrate: 0, afterWillStart: 0, didLoad: 0 },
    ...{ middleware: 0, provider: 0, moduleProvider: 0, hookParams: 0, api: 0, dispose: 0 },
  };
  const known = Object.keys(members);
  for (const key of Object.keys(part).filter((each) => !known.includes(each))) {
    warnOnce(`assemble returned a member that nothing calls. ${unknownKey(key, known)}`, {
      feature,
      fix: "Correct its name, or move it into `api`.",
    });
  }
}

const isAlike = (one: unknown, other: unknown): boolean => one === other || String(one) === String(other);

/** Warns of a kind in `features` that a later one of its name displaces. */
export function checkListedKinds(kinds: readonly AnyKind[]): void {
  const winners = new Map(kinds.map((kind) => [kind.feature, kind]));
  for (const kind of kinds) {
    const winner = winners.get(kind.feature);
    const members = Object.keys({ ...kind, ...winner }).filter((key) => key !== "options");
    if (members.every((key) => isAlike(read(kind, key), read(winner, key))))
      warnOfDroppedOptions(kind, winners.values());
    else
      warnOnce("Two different kinds in `features` have this name. Only the later is used.", {
        feature: kind.feature,
        fix: "Rename one, or remove it.",
      });
  }
}

/** Those who know `useEffect` return a clean-up function from a hook. Nothing calls it. */
export function checkHookResult(result: unknown, hook: string, source: FaultSource): void {
  // A rejection is the app's to report.
  if (result instanceof Promise)
    result.then(
      (value) => checkHookResult(value, hook, source),
      () => undefined,
    );
  if (typeof result !== "function") return;
  warnOnce(`Its ${hook} hook returned a function, which is never called.`, {
    ...source,
    fix: 'Clean up in the `stop` hook, or with signal.addEventListener("abort", cleanUp).',
  });
}
