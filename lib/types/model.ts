import type {
  ActionCreatorWithPayload,
  ActionReducerMapBuilder,
  CaseReducerActions,
  SliceCaseReducers,
  ValidateSliceCaseReducers,
} from "@reduxjs/toolkit";
import type { EffectCreators, EffectSelector, WithoutStrayKeys, WrittenEffects } from "./effects.js";
import type { CaptureAll, Empty, Flat, IsPlain, Override } from "./inference.js";
import type { Selector } from "./selectors.js";

declare const modelType: unique symbol;

/** What `Modulist.model` returns. `Names` are the keys that it adds to `actions.types`. */
export interface ModelDeclaration<
  State = unknown,
  Actions = unknown,
  Selectors = unknown,
  Names extends string = string,
> {
  /** Carries the types. It does not exist at run time. */
  readonly [modelType]: { state: State; actions: Actions; selectors: Selectors; names: Names };
}

/** The parts of a model, which are empty if there is none. */
export type ModelParts<Model> = Model extends ModelDeclaration
  ? Model[typeof modelType]
  : { state: never; actions: Empty; selectors: Empty; names: never };

type RequiredKeys<State> = {
  [Key in keyof State]-?: Empty extends Pick<State, Key> ? never : Key;
}[keyof State];

/** The keys that get a selector and a setter: those that the initial state is sure to have. */
type PublicKeys<State> =
  IsPlain<State> extends true
    ? string extends keyof State
      ? never
      : Exclude<RequiredKeys<State> & keyof State & string, `_${string}`>
    : never;

type KeySelectors<State> = { [Key in PublicKeys<State>]: Selector<State[Key & keyof State]> };

type Setters<State> = {
  [Key in PublicKeys<State> as `set${Capitalize<Key>}`]: ActionCreatorWithPayload<State[Key & keyof State]>;
};

/** With no `reducers`, their type is the constraint, which has an index signature. */
type CaseCreators<State, Cases> = string extends keyof Cases
  ? Empty
  : Cases extends SliceCaseReducers<State>
    ? CaseReducerActions<Cases, string>
    : Empty;

type PlainActions<State, Cases> = Override<Setters<State>, CaseCreators<State, Cases>>;

/** The argument of `Modulist.model`. `CasesSoFar` is what the effects can see of `Cases`. */
export interface ModelOptions<State, Cases extends SliceCaseReducers<State>, CasesSoFar, Effects> {
  initialState: State | (() => State);
  /** Case reducers, as in `createSlice`. Write them above `effects` for those to see their creators. */
  reducers?: ValidateSliceCaseReducers<State, Cases> & CaptureAll<CasesSoFar>;
  /** Reacts to other modules' actions, as in `createSlice`. */
  extraReducers?: (builder: ActionReducerMapBuilder<NoInfer<State>>) => void;
  /** Functions, sync or async, whose result is merged into the state. */
  effects?: WrittenEffects<NoInfer<State>, NoInfer<Flat<PlainActions<State, CasesSoFar>>>> &
    CaptureAll<Effects> &
    NoInfer<WithoutStrayKeys<Effects, State>>;
}

/** The type of `Modulist.model`. */
export type DeclareModel = <State, Cases extends SliceCaseReducers<State>, CasesSoFar, Effects>(
  options: ModelOptions<State, Cases, CasesSoFar, Effects>,
) => ModelDeclaration<
  State,
  Flat<Override<PlainActions<State, Cases>, EffectCreators<Effects>>>,
  Flat<Override<KeySelectors<State>, EffectSelector<keyof Effects>>>,
  Exclude<keyof PlainActions<State, Cases>, keyof Effects> & string
>;
