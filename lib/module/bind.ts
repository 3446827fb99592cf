import { isPlainObject } from "redux";
import { describe, fail, locate, unknownKey } from "../errors.js";
import { FACTS, THIS_COPY, type Facts } from "./facts.js";
import { currentWorkshop, identify } from "./identity.js";
import { checkKinds, orderKinds, SETTINGS, type DefaultKinds } from "./order.js";
import { createHolderReducer, PROBE, reduceOwn } from "./state.js";
import type { AnyKind, BoundModule } from "../types/index.js";

type Fields = Record<string, unknown>;

const NOTHING: Fields = Object.freeze({});
/** Those who know `createSlice` write these beside the name. */
const MODEL_KEYS = ["initialState", "extraReducers", "effects"];

/** Turns a config into a module by running each of its features through its kind. */
export function bindModule(defaults: DefaultKinds, config: unknown, ownKinds: unknown = []): BoundModule {
  if (!isFields(config)) fail("BAD_ARGUMENT", `Modulist takes a config object, got ${describe(config)}.`);
  const workshop = currentWorkshop();
  const { instance, key, path } = identify(config.name);
  // The kinds are about to fill in the rest of a BoundModule.
  const module = {
    name: config.name,
    instance,
    key,
    reducer: createHolderReducer(instance, () => facts),
  } as BoundModule;
  const facts: Facts = {
    copy: THIS_COPY,
    module,
    enabled: config.enabled !== false,
    retain: config.retain as boolean | undefined,
    path,
    depth: workshop?.depth ?? 0,
    declared: [],
    reducer: undefined,
    initialState: undefined,
    foundAt: [],
  };
  (module as { [FACTS]?: Facts })[FACTS] = facts;
  workshop?.made.push(facts);

  let feature: string | undefined;
  try {
    checkKinds(ownKinds);
    const kinds = orderKinds(defaults, [...ownKinds, ...(workshop?.kinds ?? [])]);
    checkKeys(config, kinds);
    for (const kind of kinds) {
      feature = kind.feature;
      bindFeature(facts, kind, Object.hasOwn(config, feature) ? config[feature] : undefined);
    }
    // Only now, so that a reducer finds the whole module in its third parameter.
    feature = "reducers";
    if (facts.reducer) facts.initialState = reduceOwn(facts, undefined, PROBE);
  } catch (error) {
    throw locate(error, "BAD_DECLARATION", "Binding it threw", { module: instance, feature });
  }
  return module;
}

function isFields(value: unknown): value is Fields {
  return isPlainObject(value);
}

function checkKeys(config: Fields, kinds: readonly AnyKind[]): void {
  for (const key in config) {
    const value = config[key];
    if (!SETTINGS.includes(key)) {
      if (kinds.some((kind) => kind.feature === key)) continue;
      const known = [...SETTINGS, ...kinds.map((kind) => kind.feature)];
      const fix = MODEL_KEYS.includes(key) ? "Move it into model: Modulist.model({ ... })." : undefined;
      fail("UNKNOWN_FEATURE", unknownKey(key, known), { feature: key, fix });
    }
    if (key !== "name" && value !== undefined && typeof value !== "boolean") {
      fail("BAD_DECLARATION", `"${key}" must be true or false, got ${describe(value)}.`);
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

function bindFeature(facts: Facts, kind: AnyKind, value: unknown): void {
  const { module } = facts;
  const [declaration, entries] = split(kind, value);
  let bound = NOTHING;
  if (declaration !== undefined) {
    const wrapped =
      kind.wrapper?.(declaration) ??
      (typeof declaration === "function"
        ? (declaration as (module: BoundModule) => unknown)
        : () => declaration);
    const content = wrapped(module);
    const message = kind.validate?.(content, module);
    if (message) fail("BAD_DECLARATION", message);
    bound = bindContent(kind, content, module);

    const reducer = kind.reducer?.(content, module);
    if (reducer && facts.reducer) {
      fail("BAD_DECLARATION", "An earlier feature has given the module its state.", {
        fix: "Keep a model or an own reducer, not both.",
      });
    }
    facts.reducer ??= reducer;
    facts.declared.push({ kind, content, bookkeeping: kind.bookkeeping?.(content, module) });
  } else if (kind.fallback) {
    bound = bindContent(kind, kind.fallback(module), module);
  }
  Object.assign(
    module,
    kind.combiner?.(bound, entries, module) ?? { [kind.feature]: { ...bound, ...entries } },
  );
}

function bindContent(kind: AnyKind, content: unknown, module: BoundModule): Fields {
  // The declaration has run once already; a binder gets that same content.
  if (kind.binder) return kind.binder(() => content, module) as Fields;
  return isFields(content) ? content : { [module.name]: content };
}
