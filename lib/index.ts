export { Modulist, Modulist as default, defineFeature } from "./modulist.js";
export { bookkeepingOf, stateOf } from "./module/state.js";
export {
  inject,
  instanceKey,
  keyed,
  lazy,
  optional,
  own,
  provide,
  provideValue,
  token,
} from "./container/references.js";
export { createApp } from "./app/createApp.js";
export { serializeSnapshot } from "./app/serialize.js";
export { ModulistError, type ErrorCode, type ErrorDetails, type FaultSource } from "./errors.js";

export { AppProvider, type AppProviderProps } from "./react/AppProvider.js";
export { AppScope, type AppScopeProps } from "./react/AppScope.js";
export { useApp } from "./react/context.js";
export { ModuleLoader, type LoadFailure, type ModuleLoaderProps } from "./react/ModuleLoader.js";
export { useModule, useModuleStatus } from "./react/useModule.js";
export { useActions, useModuleState } from "./react/useModuleState.js";

export type { AnyKind, Assembly, Kind, KindTools, RoutedReducer, Undo } from "./module/kind.js";
export type {
  App,
  AppDispatch,
  AppGraph,
  AppStore,
  GraphEdge,
  GraphInstance,
  Loaded,
  Loading,
  LoadStatus,
  RootState,
  Snapshot,
} from "./module/types/app.js";
export type { BoundActions, BoundValues } from "./module/types/bound.js";
export type { AnyModule, BoundModule, ModuleReducer, StateOf } from "./module/types/module.js";
export type { AppOptions, AppStatus, Bridge, ChildOptions } from "./module/types/options.js";
export type {
  Binding,
  Dependency,
  Factory,
  Injected,
  InstanceOf,
  Lazy,
  Marker,
  Ref,
  Resolvable,
  Token,
} from "./module/types/reference.js";
export type * from "./types/index.js";
