import type { ActionCreatorWithPayload, PayloadAction, SerializedError } from "@reduxjs/toolkit";
import type { AppDispatch, RootState } from "./app.js";
import type { IsPlain, KeepLiterals } from "./inference.js";

/** Where the latest call of an effect stands. */
export interface EffectState {
  status: "idle" | "pending" | "fulfilled" | "rejected";
  error: SerializedError | null;
}

/** An effect's second parameter. */
export interface EffectContext<State, Actions = unknown> {
  /** The model's state at the moment when this property is read. */
  readonly state: State;
  /** The creators of this model's case reducers, and its setters. */
  readonly actions: Actions;
  readonly dispatch: AppDispatch;
  /** Gives the root state. */
  readonly getState: () => RootState;
  /** Aborted by a later call, and when the module is reset or unloaded. */
  readonly signal: AbortSignal;
}

/** A thunk that any store runs. It resolves to `undefined` if it was superseded or aborted. */
export type EffectThunk<Result> = (dispatch: unknown, getState: unknown) => Promise<Result | undefined>;

/** An action that marks a step of an effect. */
export interface EffectStep {
  (): PayloadAction;
  readonly type: string;
  readonly match: (action: unknown) => action is PayloadAction;
}

/** What an effect becomes under `actions`. */
export interface EffectCreator<Args extends readonly unknown[], Result> {
  (...args: Args): EffectThunk<Result>;
  readonly pending: EffectStep;
  readonly fulfilled: ActionCreatorWithPayload<Result>;
  readonly rejected: ActionCreatorWithPayload<SerializedError>;
  readonly aborted: EffectStep;
}

type Change<State> = IsPlain<State> extends true ? Partial<State> : State;
type Outcome<State> = Change<State> | KeepLiterals | void;

/** Effects as they are written. `arg` is `never` so that any annotation fits. */
export type WrittenEffects<State, Actions> = Record<
  string,
  (arg: never, context: EffectContext<State, Actions>) => Outcome<State> | Promise<Outcome<State>>
>;

type ResultOf<Effect> = Effect extends (...args: never) => infer Result ? Awaited<Result> : never;
type KeysOf<T> = T extends object ? keyof T : never;

/** The keys of a computed property, or of an `any` such as parsed JSON, are not known. */
type StrayKeys<Effect, State> =
  string extends KeysOf<ResultOf<Effect>> ? never : Exclude<KeysOf<ResultOf<Effect>>, KeysOf<State>>;

/** Rejects an effect that returns a key which the state lacks. TypeScript allows that in a function's result. */
export type WithoutStrayKeys<Effects, State> =
  IsPlain<State> extends true
    ? {
        [Name in keyof Effects]: [StrayKeys<Effects[Name], State>] extends [never]
          ? unknown
          : { "returns a key that the state does not have": StrayKeys<Effects[Name], State> };
      }
    : unknown;

type FirstArgument<Params extends readonly unknown[]> = [Params[0]] extends [undefined]
  ? []
  : undefined extends Params[0]
    ? [arg?: Params[0]]
    : [arg: Params[0]];

/** The creator of each effect. */
export type EffectCreators<Effects> = {
  [Name in keyof Effects]: Effects[Name] extends (...params: infer Params) => infer Result
    ? EffectCreator<FirstArgument<Params>, Awaited<Result>>
    : never;
};

/** `selectors.effect`, for a model that has effects. */
export type EffectSelector<Names> = [Names] extends [never]
  ? unknown
  : { effect: (root: unknown, name: Names) => EffectState };
