import { actions, declareActions } from "./features/actions.js";
import { lifecycle } from "./features/lifecycle.js";
import { declareModel, model } from "./features/model/index.js";
import { declareReducer, reducers } from "./features/reducers.js";
import { selectors } from "./features/selectors.js";
import { declareView, views } from "./features/views.js";
import { bindModule } from "./module/bind.js";
import type { DefaultKinds } from "./module/order.js";
import type { DefineFeature, ModulistFunction } from "./types/index.js";

const defaults: DefaultKinds = { first: [model, actions, reducers, selectors], last: [views, lifecycle] };

const same = (value: unknown): unknown => value;

// These two casts are where the untyped binding meets the types that infer a module from its config.

/** Makes a module from a config. Call it inside a factory. */
export const Modulist = /* @__PURE__ */ Object.assign(
  (config: unknown, customFeatures?: unknown) => bindModule(defaults, config, customFeatures),
  {
    actions: declareActions,
    reducer: declareReducer,
    selectors: same,
    view: declareView,
    model: declareModel,
  },
) as unknown as ModulistFunction;

/** Types a feature kind. At run time it returns the kind as it is. */
export const defineFeature = same as DefineFeature;
