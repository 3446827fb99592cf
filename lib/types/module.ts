import type { ModuleActions } from "./actions.js";
import type { OwnOf } from "./feature-value.js";
import type { At, Empty, Flat } from "./inference.js";
import type { AnyModule } from "./instance.js";
import type { ModelDeclaration, ModelParts } from "./model.js";
import type { ReducerState } from "./reducers.js";
import type { ModuleSelectors } from "./selectors.js";

/** A module before its views are bound, which is how its own declarations see it. */
export interface ModuleSoFar<Name extends string, State, Actions, Selectors> extends AnyModule<State, Name> {
  readonly actions: Actions;
  readonly selectors: Selectors;
}

/** What `Modulist` returns. */
export interface Module<Name extends string, State, Actions, Selectors, OwnView, Views> extends ModuleSoFar<
  Name,
  State,
  Actions,
  Selectors
> {
  /** The module's own view, or `undefined` if it has none. */
  readonly view: OwnView;
  /** The other entries of the config's `views`. */
  readonly views: Views;
}

type PartsOf<Model> = ModelParts<OwnOf<Model, ModelDeclaration>>;

/** The state that the values of `model` and `reducers` give, or `never` if they give none. */
export type StateFrom<Model, Reducers> = PartsOf<Model>["state"] | ReducerState<OwnOf<Reducers>>;

/** The actions that the values of `model` and `actions` give. */
export type ActionsFrom<Model, Actions> = ModuleActions<
  PartsOf<Model>["actions"],
  PartsOf<Model>["names"],
  Actions
>;

/** The selectors that the values of `model` and `selectors` give. */
export type SelectorsFrom<Model, Selectors> = ModuleSelectors<PartsOf<Model>["selectors"], Selectors>;

type OrUndefined<State> = [State] extends [never] ? undefined : State;

/** The module that the values of the built-in keys give, views aside. An absent key is `unknown`. */
export type CoreFrom<Name extends string, Model, Actions, Reducers, Selectors> = ModuleSoFar<
  Name,
  OrUndefined<StateFrom<Model, Reducers>>,
  ActionsFrom<Model, Actions>,
  SelectorsFrom<Model, Selectors>
>;

type Joined<Own, Added, Key> = Key extends keyof Added ? Flat<Own & At<Added, Key>> : Own;

type OtherAdditions<Added> = [Exclude<keyof Added, "actions" | "selectors">] extends [never]
  ? unknown
  : Flat<Omit<Added, "actions" | "selectors">>;

/** A module with its views and with what custom kinds add. */
export type Completed<Core, Added, OwnView = unknown, Views = Empty> =
  Core extends ModuleSoFar<infer Name, infer State, infer Actions, infer Selectors>
    ? Module<
        Name,
        State,
        Joined<Actions, Added, "actions">,
        Joined<Selectors, Added, "selectors">,
        OwnView,
        Views
      > &
        OtherAdditions<Added>
    : never;
