import { isPlainObject } from "redux";
import { DEV } from "../common/development.js";
import { describe, fail, locate, unknownKey } from "../common/errors.js";
import { read } from "../common/objects.js";
import type { AnyKind, BoundModule } from "../types/index.js";
import { currentCall, identify } from "./identity.js";
import { INFO, THIS_COPY, type ModuleInfo } from "./info.js";
import { checkKinds, orderKinds, SETTINGS, warnOfDroppedOptions, type DefaultKinds } from "./order.js";
import { createHolderReducer, PROBE, reduceOwn } from "./state.js";

type Fields = Record<string, unknown>;

const isFields = isPlainObject as (value: unknown) => value is Fields;

const NOTHING: Fields = /* @__PURE__ */ Object.freeze({});
/** Those who know `createSlice` write these beside the name. */
const MODEL_KEYS = ["initialState", "extraReducers", "effects"];

/** Turns a config into a module by running each of its features through its kind. */
export function bindModule(defaults: DefaultKinds, config: unknown, ownKinds: unknown = []): BoundModule {
  if (!isFields(config))
    fail("BAD_ARGUMENT", DEV && `Modulist takes a config object, got ${describe(config)}.`);
  const call = currentCall();
  const { instance, key, path } = identify(config.name);
  // The kinds are about to fill in the rest of a BoundModule.
  const module = {
    name: config.name,
    instance,
    key,
    reducer: createHolderReducer(instance, () => info),
  } as BoundModule;
  const info: ModuleInfo = {
    copy: THIS_COPY,
    module,
    enabled: config.enabled !== false,
    retain: config.retain as boolean | undefined,
    mergeSnapshot: config.mergeSnapshot as ModuleInfo["mergeSnapshot"],
    path,
    depth: call?.depth ?? 0,
    features: [],
    reducer: undefined,
    initialState: undefined,
  };
  (module as { [INFO]?: ModuleInfo })[INFO] = info;
  call?.made.push(info);

  let feature: string | undefined;
  try {
    if (DEV) checkKinds(ownKinds);
    const kinds = orderKinds(defaults, [...(ownKinds as AnyKind[]), ...(call?.kinds ?? [])]);
    checkKeys(config, kinds);
    if (DEV) for (const own of ownKinds as AnyKind[]) warnOfDroppedOptions(own, kinds, instance);
    for (const kind of kinds) {
      feature = kind.feature;
      bindFeature(info, kind, read(config, feature));
    }
    // Only now, so that a reducer finds the whole module in its third parameter.
    feature = "reducers";
    if (info.reducer) info.initialState = info.reducer.initialState ?? reduceOwn(info, undefined, PROBE);
  } catch (error) {
    throw locate(error, "BAD_DECLARATION", DEV && "Binding it threw", { module: instance, feature });
  }
  return module;
}

function checkKeys(config: Fields, kinds: readonly AnyKind[]): void {
  for (const key in config) {
    if (!SETTINGS.includes(key)) {
      if (kinds.some((kind) => kind.feature === key)) continue;
      const problem = DEV && unknownKey(key, [...SETTINGS, ...kinds.map((kind) => kind.feature)]);
      const fix = DEV && MODEL_KEYS.includes(key) && "Move it into model: Modulist.model({ ... }).";
      fail("UNKNOWN_FEATURE", problem, { feature: key, fix });
    }
    // `enabled: "false"` would switch a module on, and `retain: 0` would keep its state.
    const value = config[key];
    const isFunction = key === "mergeSnapshot";
    if (key !== "name" && value !== undefined && typeof value !== (isFunction ? "function" : "boolean")) {
      const expected = DEV && (isFunction ? "a function" : "true or false");
      fail("BAD_DECLARATION", DEV && `"${key}" must be ${expected}, got ${describe(value)}.`);
    }
  }
}

/** Tells a feature's own declaration from its dependency entries. Entries that are `undefined` are left out. */
function split(kind: AnyKind, value: unknown): [declaration: unknown, entries: Fields] {
  if (!isFields(value) || (!("module" in value) && (kind.isDeclaration?.(value) ?? true))) {
    return [value, NOTHING];
  }
  const entries = Object.entries(value).filter(([key, entry]) => key !== "module" && entry !== undefined);
  return [value.module, Object.fromEntries(entries)];
}

function bindFeature(info: ModuleInfo, kind: AnyKind, value: unknown): void {
  const { module } = info;
  const [declaration, entries] = split(kind, value);
  let bound = NOTHING;
  if (declaration !== undefined) {
    const wrapped =
      kind.wrapper?.(declaration) ??
      (typeof declaration === "function"
        ? (declaration as (module: BoundModule) => unknown)
        : () => declaration);
    let content: unknown;
    [content, bound] = bindContent(kind, module, (argument) => {
      const result = wrapped(argument);
      const message = kind.validate?.(result, module);
      return message ? fail("BAD_DECLARATION", message) : result;
    });

    const reducer = kind.reducer?.(content, module);
    if (reducer && info.reducer) {
      fail("BAD_DECLARATION", DEV && "An earlier feature has given the module its state.", {
        fix: DEV && "Keep a model or an own reducer, not both.",
      });
    }
    info.reducer ??= reducer;
    info.features.push({ kind, content, bookkeeping: kind.bookkeeping?.(content, module) });
  } else if (kind.fallback) {
    const content = kind.fallback(module);
    [, bound] = bindContent(kind, module, () => content);
  }
  Object.assign(
    module,
    kind.combiner?.(bound, entries, module) ?? { [kind.feature]: { ...bound, ...entries } },
  );
}

/** A binder may give the declaration an argument of its own. The first result is the feature's content. */
function bindContent(
  kind: AnyKind,
  module: BoundModule,
  declare: (argument: BoundModule) => unknown,
): [content: unknown, bound: Fields] {
  if (!kind.binder) {
    const content = declare(module);
    return [content, isFields(content) ? content : { [module.name]: content }];
  }
  let first: { argument: unknown; content: unknown } | undefined;
  const wrapped = (argument: unknown = module): unknown => {
    if (first?.argument === argument) return first?.content;
    const content = declare(argument as BoundModule);
    first ??= { argument, content };
    return content;
  };
  const bound = kind.binder(wrapped, module) as Fields;
  return [first ? first.content : wrapped(), bound];
}
