import type { ActionCreatorWithPayload, SliceSelectors } from "@reduxjs/toolkit";
import type { Builder, CaseCreators, CheckedCases, Prepared, UnreadCreators, WrittenCases } from "./cases.js";
import type {
  CheckedEffects,
  EffectCreators,
  EffectSelector,
  EffectsSoFar,
  WrittenEffects,
} from "./effects.js";
import type { CaptureAll, CaptureEarly, CaptureKeys, Empty, Flat, IsPlain, Override } from "./inference.js";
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

type PlainActions<State, Cases> = Override<Setters<State>, CaseCreators<Cases>>;

/** What the effects can see of the model's creators. */
type SeenByEffects<
  State,
  CasesSoFar,
  CaseNames extends PropertyKey,
  EffectNames extends PropertyKey,
  EffectsRead,
> = Flat<
  Override<
    Override<Setters<State>, Override<UnreadCreators<CaseNames>, CaseCreators<CasesSoFar>>>,
    EffectsSoFar<EffectNames, EffectsRead, State>
  >
>;

/** Selectors of the model's own state, as selectors of the root state. */
type RootSelectors<Selectors> = {
  [Name in keyof Selectors as string extends Name ? never : Name]: Selectors[Name] extends (
    state: never,
    ...args: infer Args
  ) => infer Value
    ? (root: unknown, ...args: Args) => Value
    : never;
};

/** The argument of `Modulist.model`. `CasesSoFar` is what the effects can see of `Cases`. */
export interface ModelOptions<
  State,
  Cases,
  CasesSoFar,
  Effects,
  Selectors,
  Merge,
  CaseNames extends PropertyKey,
  EffectNames extends PropertyKey,
  EffectsRead,
> {
  /** If true, what a case reducer returns is merged into the state. */
  merge?: Merge;
  /** Case reducers, as in `createSlice`. Write them above `effects` for those to see their creators. */
  reducers?: Prepared<State, Cases> &
    Cases &
    CaptureAll<CasesSoFar> &
    CaptureKeys<CaseNames> &
    NoInfer<CheckedCases<CasesSoFar, State, Merge>>;
  /** Reacts to other modules' actions, as in `createSlice`. */
  extraReducers?: (builder: NoInfer<Builder<State, Merge>>) => void;
  /** Selectors of the model's own state, as in `createSlice`. */
  selectors?: Selectors;
  /** Functions, sync or async, whose result is merged into the state. */
  effects?: WrittenEffects<
    NoInfer<State>,
    NoInfer<SeenByEffects<State, CasesSoFar, CaseNames, EffectNames, EffectsRead>>
  > &
    CaptureKeys<EffectNames> &
    CaptureEarly<EffectsRead> &
    CaptureAll<Effects> &
    NoInfer<CheckedEffects<Effects, State>>;
}

/** The type of `Modulist.model`. */
export type DeclareModel = <
  State,
  Cases extends WrittenCases<State, Merge>,
  CasesSoFar,
  Effects,
  Selectors extends SliceSelectors<State> = SliceSelectors<State>,
  Merge extends boolean = false,
  CaseNames extends PropertyKey = never,
  EffectNames extends PropertyKey = never,
  EffectsRead = unknown,
>(
  // Written out, so that an error about its absence names it.
  options: { initialState: State | (() => State) } & ModelOptions<
    State,
    Cases,
    CasesSoFar,
    Effects,
    Selectors,
    Merge,
    CaseNames,
    EffectNames,
    EffectsRead
  >,
) => ModelDeclaration<
  State,
  Flat<Override<PlainActions<State, Cases>, EffectCreators<Effects, State>>>,
  Flat<Override<Override<KeySelectors<State>, EffectSelector<Effects>>, RootSelectors<Selectors>>>,
  Exclude<keyof PlainActions<State, Cases>, keyof Effects> & string
>;
