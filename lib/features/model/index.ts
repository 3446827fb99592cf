import { unknownKey } from "../../errors.js";
import { stateOf } from "../../module/state.js";
import type { BoundModule, Kind } from "../../types/index.js";
import { checkFunctions, declares, isRecord, refuse, type Branded } from "../declaration.js";
import { createEffects, effectType, type Effect, type Effects, type Home } from "./effects.js";
import { createModelSlice, type ModelSlice, type SliceOptions } from "./slice.js";

interface Options extends SliceOptions {
  effects?: Record<string, Effect>;
}

interface Model {
  slice: ModelSlice;
  effects: Effects | undefined;
}

const KEYS = ["initialState", "reducers", "extraReducers", "effects"];
const USAGE = `Write model: Modulist.model({ ${KEYS.join(", ")} }).`;

export const declareModel = (options: unknown): Branded<"model"> & { options: unknown } => ({
  $declares: "model",
  options,
});

function check(options: unknown): asserts options is Options {
  if (!isRecord(options)) refuse("Modulist.model takes an object.", USAGE);
  const unknown = Object.keys(options).find((key) => !KEYS.includes(key));
  if (unknown) refuse(unknownKey(unknown, KEYS), USAGE);
  const { reducers = {}, effects = {}, extraReducers } = options;
  if (extraReducers !== undefined && typeof extraReducers !== "function")
    refuse("extraReducers is not a function.", "Write (on) => on.addCase(...).");
  if (!isRecord(reducers)) refuse("`reducers` is not an object of case reducers.", USAGE);
  const wrong = checkFunctions(effects, "effects");
  if (wrong) refuse(wrong, "Write each effect as (arg, { state, dispatch, signal }) => changes.");
  for (const [name, each] of Object.entries(reducers)) {
    if (typeof (isRecord(each) ? each.reducer : each) !== "function")
      refuse(`"${name}" is not a case reducer.`, USAGE);
    if (Object.hasOwn(effects as object, name))
      refuse(`"${name}" is a reducer and an effect.`, "Rename one.");
  }
  if ("types" in reducers || "types" in (effects as object))
    refuse('"types" is taken by actions.types.', "Rename it.");
}

const ownValue = (state: unknown, key: string): unknown =>
  isRecord(state) && Object.hasOwn(state, key) ? state[key] : undefined;

function createModel(options: Options, module: BoundModule): Model {
  const { instance } = module;
  const declared = options.effects ?? {};
  const results = Object.keys(declared).map((name) => effectType(instance, name, "fulfilled"));
  const slice = createModelSlice(instance, options, results, declared);
  const effects = options.effects && createEffects(module, options.effects, slice.actions);
  return { slice, effects };
}

export const model: Kind<"model", Model> = {
  feature: "model",
  wrapper(declaration) {
    if (!declares(declaration, "model")) refuse("It does not come from Modulist.model.", USAGE);
    const { options } = declaration as ReturnType<typeof declareModel>;
    check(options);
    return (module) => createModel(options, module);
  },
  binder(wrapped, module) {
    const { slice, effects } = wrapped(module);
    const selectors: Record<string, unknown> = {};
    for (const key of slice.publicKeys) {
      selectors[key] = (rootState: unknown) => ownValue(stateOf(module, rootState), key);
    }
    if (effects) selectors.effect = effects.select;
    return {
      actions: Object.assign({}, slice.actions, effects?.creators, { types: slice.types }),
      selectors,
    };
  },
  combiner(bound, entries) {
    if (Object.keys(entries).length)
      refuse("A model takes no dependency entries.", "List them under actions or selectors.");
    return bound;
  },
  reducer: ({ slice }) => slice,
  bookkeeping: ({ effects }) => effects?.bookkeeping,
  assemble({ store }, { report, track }) {
    const home: Home = {
      report,
      track,
      dispatch: store.dispatch,
      getState: () => store.getState(),
    };
    return {
      add: ({ effects }) => effects?.moveInto(home),
      start: ({ effects }) => effects?.clearStale(),
      reset: ({ effects }) => effects?.abortAll(),
    };
  },
};
