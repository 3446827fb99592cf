import { DEV } from "../../common/development.js";
import { read } from "../../common/objects.js";
import { stateOf } from "../../module/state.js";
import type { BoundModule, Kind } from "../../types/index.js";
import type { Branded } from "../declaration.js";
import { checkModel, checkNoEntries } from "./checks.js";
import { createEffects, type Effects } from "./effects.js";
import { createModelSlice, type ModelSlice, type Options } from "./slice.js";

interface Model {
  slice: ModelSlice;
  effects: Effects | undefined;
  selectors: Options["selectors"];
}

export const declareModel = (options: unknown): Branded<"model"> & { options: unknown } => ({
  $declares: "model",
  options,
});

function createModel(options: Options, module: BoundModule): Model {
  const { instance } = module;
  const { effects, selectors } = options;
  const slice = createModelSlice(instance, options);
  return { slice, effects: effects && createEffects(module, effects, slice), selectors };
}

function bindSelectors({ slice, effects, selectors }: Model, module: BoundModule): object {
  const bound: Record<string, unknown> = {};
  for (const key of slice.publicKeys) bound[key] = (root: unknown) => read(stateOf(module, root), key);
  if (effects) bound.effect = effects.select;
  for (const [name, unwrapped] of Object.entries(selectors ?? {})) {
    const select = (root: unknown, ...args: unknown[]): unknown => unwrapped(stateOf(module, root), ...args);
    bound[name] = Object.assign(select, { unwrapped });
  }
  return bound;
}

export const model: Kind<"model", Model> = {
  feature: "model",
  wrapper(declaration) {
    if (DEV) checkModel(declaration);
    const { options } = declaration as { options: Options };
    return (module) => createModel(options, module);
  },
  binder(wrapped, module) {
    const content = wrapped(module);
    const { slice, effects } = content;
    return {
      actions: Object.assign({}, (effects ?? slice).creators, { types: slice.types }),
      selectors: bindSelectors(content, module),
    };
  },
  combiner(bound, entries) {
    if (DEV) checkNoEntries(entries);
    return bound;
  },
  reducer: ({ slice }) => slice,
  bookkeeping: ({ effects }) => effects,
  assemble: (app, tools) => ({
    add: ({ effects }) => effects?.moveInto(app, tools),
    start: ({ effects }) => effects?.clearStale(),
    willUnload: ({ effects }) => effects?.hurry(),
    willRemove: ({ effects }) => effects?.abort(),
    reset: ({ effects }) => effects?.reset(),
  }),
};
