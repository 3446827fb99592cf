import type { DeclareActions } from "./actions.js";
import type { BuiltInConfig } from "./config.js";
import type { Additions, ConfigSoFar, CustomConfig, CustomContext } from "./custom-features.js";
import type { At, CaptureAll, CaptureEarly, Settled } from "./inference.js";
import type { AnyKind } from "./kind.js";
import type { DeclareModel } from "./model.js";
import type { Completed, CoreFrom } from "./module.js";
import type { DeclareReducer } from "./reducers.js";
import type { DeclareSelectors } from "./selectors.js";
import type { DeclareView, OtherViews, OwnView, UnreadView, ViewsSoFar } from "./views.js";

/** What an inline view is given. */
type SeenByViews<
  Core extends { name: string },
  Kinds extends readonly AnyKind[],
  Views,
  Early,
  Inline,
> = Completed<Core, Additions<Kinds, ConfigSoFar<Kinds, Early, Inline>, Core>, UnreadView, ViewsSoFar<Views>>;

type CoreOf<Name extends string, Config> = CoreFrom<
  Name,
  At<Config, "model">,
  At<Config, "actions">,
  At<Config, "reducers">,
  At<Config, "selectors">
>;

/** The result comes from the whole config, so the order of its keys does not matter to it. */
type ModuleFrom<Name extends string, Config, Kinds extends readonly AnyKind[]> = Completed<
  CoreOf<Name, Config>,
  Additions<Kinds, Config, CoreOf<Name, Config>>,
  OwnView<At<Config, "views">>,
  OtherViews<At<Config, "views">>
>;

/** The type of `Modulist`. */
export interface ModulistFunction {
  /**
   * Makes a module from its config. `customFeatures` lists the kinds of any other keys.
   * An inline declaration is typed by those written above it.
   */
  <
    Name extends string,
    Config,
    Model,
    Actions,
    Reducers,
    Selectors,
    Views,
    Early,
    Inline,
    const Kinds extends readonly AnyKind[] = [],
  >(
    config:
      | (BuiltInConfig<
          Name,
          Model,
          Actions,
          Reducers,
          Selectors,
          Views,
          CoreFrom<Name, Model, Actions, Reducers, Selectors>,
          SeenByViews<CoreFrom<Name, Model, Actions, Reducers, Selectors>, Kinds, Views, Early, Inline>
        > &
          CustomConfig<Settled<Kinds>, CoreFrom<Name, Model, Actions, Reducers, Selectors>, Inline> &
          CaptureAll<Config> &
          CaptureEarly<Early>)
      // eslint-disable-next-line @typescript-eslint/no-redundant-type-constituents -- Not on older compilers.
      | CustomContext<Settled<Kinds>, CoreFrom<Name, Model, Actions, Reducers, Selectors>, Inline>,
    customFeatures?: Kinds,
  ): Settled<ModuleFrom<Name, Config, Kinds>>;
  /** Declares action types by name, and the creators that use them. */
  readonly actions: DeclareActions;
  /** Declares a reducer and, optionally, the only action types that it handles. */
  readonly reducer: DeclareReducer;
  /** Declares selectors. Outside a config, annotate the parameter as `ModuleState<State>`. */
  readonly selectors: DeclareSelectors;
  /** Makes a component that gets the nearest module as its `Module` prop. */
  readonly view: DeclareView;
  /** Declares state, case reducers and effects, with a selector and a setter for each key. */
  readonly model: DeclareModel;
}
