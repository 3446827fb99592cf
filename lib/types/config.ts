import type { ActionsDeclaration, ActionsEntry } from "./actions.js";
import type { Absent, FeatureValue, OwnOf } from "./feature-value.js";
import type { Capture, CaptureSome } from "./inference.js";
import type { ModuleReducer } from "./instance.js";
import type { Lifecycle } from "./lifecycle.js";
import type { ModelDeclaration } from "./model.js";
import type { CoreFrom, StateFrom } from "./module.js";
import type { WrittenReducer } from "./reducers.js";
import type { ModuleState, WrittenSelectors } from "./selectors.js";
import type { AnyComponent, InlineView } from "./views.js";

type WithoutEntries<Declaration> = Declaration | { readonly module: Declaration };

type Merge<State> = (current: State, incoming: State) => State;

type ModelBeside<Reducers> =
  OwnOf<Reducers> extends Absent | undefined
    ? WithoutEntries<ModelDeclaration>
    : "a module has `model` or its own `reducers`, not both";

/**
 * The built-in keys of a config. Each type parameter captures one key's value as soon as it is read,
 * so that the declarations written below it are typed by it.
 */
export interface BuiltInConfig<
  Name extends string,
  Model,
  Actions,
  Reducers,
  Selectors,
  Views,
  Module,
  ViewModule,
> {
  /** Where the state lives in an app, and the prefix of action types. Dots nest. */
  name: Name;
  /** If false, an app leaves the module out. */
  enabled?: boolean | undefined;
  /** Whether the state stays after unloading. By default it does, except for a keyed instance. */
  retain?: boolean | undefined;
  /** For a state that pages share: gives the state to keep when `hydrate` brings one. By default that replaces the current. */
  mergeSnapshot?: NoInfer<Merge<StateFrom<Model, Reducers>>> | undefined;
  /** What `Modulist.model` returns. */
  model?: NoInfer<ModelBeside<Reducers>> | Capture<Model>;
  /** What `Modulist.actions` returns, and dependencies' `actions`. */
  actions?: FeatureValue<ActionsDeclaration, ActionsEntry> | Capture<Actions>;
  /** `(state, action, Module) => next`, and dependencies' `reducer`s. */
  reducers?:
    | FeatureValue<
        WrittenReducer<Reducers, NoInfer<CoreFrom<Name, Model, Actions, unknown, unknown>>>,
        ModuleReducer
      >
    | Capture<Reducers>;
  /** `(moduleState) => selectors`, and dependencies' `selectors`. */
  selectors?:
    | FeatureValue<
        (moduleState: NoInfer<ModuleState<StateFrom<Model, Reducers>>>) => WrittenSelectors<Selectors>,
        Readonly<Record<string, unknown>>
      >
    | Capture<Selectors>;
  /** A component that gets the prop `Module`, and other views. */
  views?: FeatureValue<AnyComponent | InlineView<ViewModule>, never> | CaptureSome<Views>;
  /** `(Module) => hooks`. */
  lifecycle?: WithoutEntries<Lifecycle | ((Module: NoInfer<Module>) => Lifecycle)>;
}
