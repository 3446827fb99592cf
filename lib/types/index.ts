export type { ActionsDeclaration, ActionTypes, NamedCreator } from "./actions.js";
export type {
  DeclaredEffect,
  DeclareEffect,
  EffectContext,
  EffectCreator,
  EffectOptions,
  EffectMeta,
  EffectRejectedAction,
  EffectRejection,
  EffectState,
  EffectStepAction,
  SteppedEffectCreator,
  EffectStep,
  EffectThunk,
} from "./effects.js";
export type { AppFeatures, DefineFeature, FeatureKind, KindTypes } from "./kind-types.js";
export type { HookParams, Lifecycle } from "./lifecycle.js";
export type { ModelDeclaration } from "./model.js";
export type { Module, ModuleSoFar } from "./module.js";
export type { ModulistFunction } from "./modulist.js";
export type { ActionsOf, ModuleWith, SelectorsOf } from "./parts.js";
export type { ReducerDeclaration } from "./reducers.js";
export type { ModuleState, Selector, SelectorsDeclaration } from "./selectors.js";
export type { View } from "./views.js";
export type { AnyKind, Assembly, Fence, Kind, KindTools, ResetDetails, RoutedReducer, Undo } from "./kind.js";
export type { AdoptedStore, DefaultEnhancers, DefaultMiddlewares } from "./adopted.js";
export type {
  App,
  AppContainer,
  AppDispatch,
  AppGraph,
  AppStore,
  GraphEdge,
  GraphInstance,
  Loaded,
  LoadedList,
  Loading,
  LoadStatus,
  ModuleLists,
  RestartOptions,
  RootState,
  Serializer,
  Snapshot,
} from "./app.js";
export type { BoundActions, BoundValues, Dispatchers, Values } from "./bound.js";
export type { AnyModule, BoundModule, ModuleReducer, StateOf } from "./instance.js";
export type { AppOptions, AppStatus, Bridge, ChildOptions } from "./options.js";
export type {
  Binding,
  Class,
  Dependency,
  Factory,
  Injected,
  InstanceOf,
  IsolatedRef,
  Lazy,
  Marker,
  Param,
  ParamsOf,
  Ref,
  Resolvable,
  Token,
} from "./reference.js";
