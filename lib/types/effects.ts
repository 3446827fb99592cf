import type { Draft, PayloadAction, SerializedError } from "@reduxjs/toolkit";
import type { App, AppDispatch, RootState } from "./app.js";
import type { Misfit } from "./cases.js";
import type { At, Callable, CaptureAll, IsPlain, KeepLiterals, Settled } from "./inference.js";

/** Where an effect, or one key of it, stands: pending while any call is, else as the last one ended. */
export interface EffectState {
  status: "idle" | "pending" | "fulfilled" | "rejected";
  error: SerializedError | null;
}

/** An effect's second parameter. */
export interface EffectContext<State, Actions = unknown> {
  /** The model's state at the moment when this property is read. */
  readonly state: State;
  /** The creators of this model's case reducers and effects, and its setters. */
  readonly actions: Actions;
  readonly dispatch: AppDispatch;
  /** Gives the root state. */
  readonly getState: () => RootState;
  /** Aborted when the module is reset or unloaded and, where the latest call wins, by a later one. */
  readonly signal: AbortSignal;
  /** The app, or `undefined` in a module wired by hand. Its `reset` lets this call run on. */
  readonly app: App | undefined;
}

/** A thunk that any store runs. It resolves to `undefined` if it was superseded or aborted. */
export type EffectThunk<Result> = (dispatch: unknown, getState: unknown) => Promise<Result | undefined>;

/** What the actions of a call carry as `meta`, if the effect is made with `effect()`. */
export interface EffectMeta {
  /** What `key` gave for the call, as a string. */
  key?: string;
  /** How many other calls of the effect are in flight, and how many of those have this key. A replay needs them. */
  otherCalls?: number;
  otherCallsOfKey?: number;
}

type StepAction<Payload = void> = PayloadAction<Payload> & { meta?: EffectMeta };

/** An action that marks a step of an effect. */
export interface EffectStep {
  (): StepAction;
  readonly type: string;
  readonly match: (action: unknown) => action is StepAction;
}

interface StepWith<Payload> {
  (payload: Payload): StepAction<Payload>;
  type: string;
  match: (action: unknown) => action is StepAction<Payload>;
}

/** What an effect becomes under `actions`. */
export interface EffectCreator<Args extends readonly unknown[], Result> {
  (...args: Args): EffectThunk<Result>;
  readonly pending: EffectStep;
  readonly fulfilled: StepWith<Result>;
  readonly rejected: StepWith<SerializedError>;
  readonly aborted: EffectStep;
}

type Change<State> = IsPlain<State> extends true ? Partial<State> : State;
type Changes<State> = Change<State> | KeepLiterals | void;

/** Edits a draft of the state as it is when the effect ends. */
type Edit<State> = (state: Draft<State>) => Changes<State> | Draft<State>;

type Outcome<State> = Changes<State> | Edit<State>;

/** The second parameter of `effect`. */
export interface EffectOptions<Arg> {
  /**
   * What a new call does while one is in flight: `"latest"`, the default, aborts it;
   * `"all"` runs beside it; `"queue"` waits for it; `"first"` joins it.
   */
  overlap?: "latest" | "all" | "queue" | "first" | undefined;
  /** Only calls with the same key overlap, and each key has a status of its own. */
  key?: ((arg: Arg) => string | number) | undefined;
}

/** An effect as it is written. `arg` is `never` so that any annotation fits. */
type WrittenEffect<State, Actions> = (
  arg: never,
  context: EffectContext<State, Actions>,
) => Outcome<Settled<State>> | Promise<Outcome<Settled<State>>>;

export type WrittenEffects<State, Actions> = Record<string, WrittenEffect<State, Actions>>;

type ArgumentOf<Run> = Run extends (...params: infer Params) => unknown ? Params[0] : never;

/** What `effect` returns. */
export interface DeclaredEffect<Arg, Context, Result> {
  (arg: Arg, context: Context): Result;
  /** Says what overlapping calls do. It is the library's own. */
  readonly $overlap: unknown;
}

/**
 * The type of `effect`. Inside a model, `State` and `Actions` come from the place where it is written.
 * The model learns more of its actions afterwards, so the result takes a context with any.
 */
export type DeclareEffect = <State, Actions, Run>(
  run: WrittenEffect<State, Actions> & CaptureAll<Run>,
  options?: EffectOptions<NoInfer<ArgumentOf<Run>>>,
) => DeclaredEffect<ArgumentOf<Run>, EffectContext<State, Actions> | EffectContext<State>, ReturnOf<Run>>;

type ReturnOf<Run> = Run extends (...args: never) => infer Result ? Result : never;
type Edited<Result> = Result extends (...args: never) => infer Next ? Next : Result;
type ResultOf<Effect> = Effect extends (...args: never) => infer Result ? Edited<Awaited<Result>> : never;
type KeysOf<T> = T extends object ? keyof T : never;

/** The keys of a computed property, or of an `any` such as parsed JSON, are not known. */
type StrayKeys<Effect, State> =
  string extends KeysOf<ResultOf<Effect>> ? never : Exclude<KeysOf<ResultOf<Effect>>, KeysOf<State>>;

type AnyEffect<State> = (
  arg: never,
  context: never,
) => Outcome<Settled<State>> | Promise<Outcome<Settled<State>>>;

type Fault<Effect, State> = Effect extends Callable ? Misfit<ResultOf<Effect>, State> : "is not a function";

/** TypeScript itself allows a key which the state lacks in a function's result. */
type WithoutStrayKeys<Effect, State, Name extends string> =
  IsPlain<State> extends true
    ? [StrayKeys<Effect, State>] extends [never]
      ? unknown
      : `effects.${Name} returns the key ${StrayKeys<Effect, State> & (string | number)}, which the state does not have`
    : unknown;

/**
 * In place of an effect that does not fit, a sentence. It is then in the first line of TypeScript's error.
 * In a generic factory the condition may stay open, so what fits is let through beside it.
 */
export type CheckedEffects<Effects, State> = {
  [Name in keyof Effects]: (
    | (Effects[Name] extends AnyEffect<State>
        ? unknown
        : `effects.${Name & string} ${Fault<Effects[Name], State>}`)
    | AnyEffect<State>
  ) &
    WithoutStrayKeys<Effects[Name], State, Name & string>;
};

type FirstArgument<Params extends readonly unknown[]> = [Params[0]] extends [undefined]
  ? []
  : undefined extends Params[0]
    ? [arg?: Params[0]]
    : [arg: Params[0]];

/** A function is not sent along, but what it changed. */
type Sent<Result, State> = 0 extends 1 & Result ? Result : Result extends Callable ? Change<State> : Result;

/** The creator of each effect. */
export type EffectCreators<Effects, State> = {
  [Name in keyof Effects]: Effects[Name] extends (...params: infer Params) => infer Result
    ? EffectCreator<FirstArgument<Params>, Sent<Awaited<Result>, State>>
    : never;
};

/** An effect that is not read yet is `unknown` or, inside `effect()`, `never`. */
type IsRead<Effect> = [Effect] extends [never] ? false : [Effect] extends [Callable] ? true : false;

/** What effects see of each other. One whose type is still being inferred takes any argument. */
export type EffectsSoFar<Names extends PropertyKey, Read, State> = {
  [Name in Names]: IsRead<At<Read, Name>> extends true
    ? At<EffectCreators<Read, State>, Name>
    : EffectCreator<[arg?: unknown], unknown>;
};

/** `selectors.effect`, for a model that has effects. */
export type EffectSelector<Effects, Names = keyof Effects> = [Names] extends [never]
  ? unknown
  : [Extract<Effects[keyof Effects], { $overlap: unknown }>] extends [never]
    ? { effect: (root: unknown, name: Names) => EffectState }
    : { effect: (root: unknown, name: Names, key?: string | number) => EffectState };
