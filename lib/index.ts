import { apiAdapter } from "./features/adapters/api.js";
import { reducerAdapter, sliceAdapter } from "./features/adapters/reducers.js";
import type { FromApi, FromReducer, FromSlice, MakeModule } from "./features/adapters/types.js";
import { Modulist } from "./modulist.js";

export { Modulist, Modulist as default, defineFeature } from "./modulist.js";
export { effect } from "./features/model/overlap.js";
export { bookkeepingOf, stateOf } from "./module/state.js";
export {
  inject,
  instanceKey,
  keyed,
  optional,
  own,
  provide,
  provideValue,
  token,
} from "./container/references.js";
export { param } from "./container/params.js";
export { all, currentApp } from "./container/selfFilling.js";
export { service, type ServiceHooks } from "./container/service.js";
export { serviceId } from "./container/classes.js";
export { statesOf } from "./container/statesOf.js";
export { lazy } from "./app/lazy.js";
export { appOf, createApp } from "./app/createApp.js";
export { parseSnapshot, serializeSnapshot } from "./app/snapshot/serialize.js";
export { hotSwap } from "./app/swap/vite.js";
export { ModulistError, type ErrorCode, type ErrorDetails, type FaultSource } from "./common/errors.js";
export { warnOnce } from "./common/warn.js";

export { AppProvider, type AppProviderProps } from "./react/AppProvider.js";
export { AppScope, type AppScopeProps } from "./react/AppScope.js";
export { useApp } from "./react/context.js";
export { Hydrate, type HydrateProps } from "./react/hydrate/Hydrate.js";
export { useHydration, type Hydration } from "./react/hydrate/useHydration.js";
export { isolated, type IsolationOptions } from "./react/isolated.js";
export { ModuleBoundary, type ModuleBoundaryProps } from "./react/owners.js";
export { ModuleLoader, type LoadFailure, type ModuleLoaderProps } from "./react/ModuleLoader.js";
export { ParamsProvider, type ParamsProviderProps } from "./react/ParamsProvider.js";
export { useModule, useModuleStatus } from "./react/useModule.js";
export { useActions, useModuleState } from "./react/useModuleState.js";
export { connectModules } from "./react/connect/connectModules.js";
export { useValues } from "./react/useValues.js";

export type { Adapted, SliceSelectors } from "./features/adapters/types.js";
export type { AssetContract, AssetsDeclaration, AssetValidator } from "./features/assets/declaration.js";
export { assets, type AssetTypes } from "./features/assets/index.js";
export type { AssetEntry, AssetsApi } from "./features/assets/lookup.js";
export { Slot, useAsset, useAssets, type SlotProps } from "./features/assets/react.js";
export { listeners, type Listen, type ListenerTypes } from "./features/listeners/index.js";
export { marked, middleware, type MiddlewareTypes } from "./features/middleware.js";
export { providers, type ProviderProps, type ProviderTypes } from "./features/providers.js";
export { watch, watchers, type Watcher, type WatcherTypes } from "./features/watchers.js";

/** Makes a factory of a Redux Toolkit slice. Its action types and the place of its state stay the same. */
export const fromSlice: FromSlice = /* @__PURE__ */ sliceAdapter(Modulist as MakeModule);
/** Makes a factory of a plain reducer, with its state at a dotted name. `handles` lists its action types. */
export const fromReducer: FromReducer = /* @__PURE__ */ reducerAdapter(Modulist as MakeModule);
/** Makes a factory of an RTK Query API. Its cache and middleware arrive and leave with the module. */
export const fromApi: FromApi = /* @__PURE__ */ apiAdapter(Modulist as MakeModule);

export type * from "./types/index.js";
