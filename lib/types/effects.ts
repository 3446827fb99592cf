import type { Draft, PayloadAction, SerializedError } from "@reduxjs/toolkit";
import type { App, AppDispatch, RootState } from "./app.js";
import type { Misfit } from "./cases.js";
import type {
  At,
  Callable,
  CaptureAll,
  CaptureKeys,
  Empty,
  Flat,
  IsPlain,
  KeepLiterals,
  Settled,
} from "./inference.js";

/** Where an effect, or one key of it, stands: pending while any call is, else as the last one ended. */
export interface EffectState {
  status: "idle" | "pending" | "fulfilled" | "rejected";
  error: SerializedError | null;
  /** What the call gave to `rejectWithValue`. */
  value?: unknown;
}

/** What `rejectWithValue` gives, for the effect to return or throw. */
export interface EffectRejection<Value> {
  /** Carries the type. It does not exist at run time. */
  readonly "~rejectedWith": Value;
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
  /** Marks a failure that you expect. The value is the `rejected` payload, and `onError` does not hear of it. */
  readonly rejectWithValue: <Value>(value: Value) => EffectRejection<Value>;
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

/** The action of a step, as its reducer gets it. */
export interface EffectStepAction<Arg, Payload = undefined> {
  type: string;
  payload: Payload;
  /** `requestId` is the same in all steps of one call. */
  meta: EffectMeta & { arg: Arg; requestId: string };
}

/** `error` tells a thrown error from a value that was given to `rejectWithValue`. */
export type EffectRejectedAction<Arg, Value> =
  | (EffectStepAction<Arg, Value> & { error?: undefined })
  | (EffectStepAction<Arg, SerializedError> & { error: SerializedError });

interface StepCreator<Args extends readonly unknown[], Made> {
  (...args: Args): Flat<Made> & { [key: string]: unknown };
  readonly type: string;
  readonly match: (action: unknown) => action is Made;
}

/** What an effect with step reducers becomes under `actions`. Its steps take what those of `createAsyncThunk` do. */
export interface SteppedEffectCreator<Args extends readonly unknown[], Result, Value> {
  (...args: Args): EffectThunk<Result>;
  readonly pending: StepCreator<[requestId: string, ...Args], EffectStepAction<Args[0]>>;
  readonly fulfilled: StepCreator<
    [payload: Result, requestId: string, ...Args],
    EffectStepAction<Args[0], Result>
  >;
  readonly rejected: StepCreator<
    [error: Error | null, requestId: string, arg: Args[0], value?: Value],
    EffectRejectedAction<Args[0], Value>
  >;
  readonly aborted: StepCreator<[requestId: string, ...Args], EffectStepAction<Args[0]>>;
}

type Change<State> = IsPlain<State> extends true ? Partial<State> : State;
type Changes<State> = Change<State> | KeepLiterals | void;

/** Edits a draft of the state as it is when the effect ends. */
type Edit<State> = (state: Draft<State>) => Changes<State> | Draft<State>;

type Outcome<State> = Changes<State> | Edit<State> | EffectRejection<unknown>;

type StepReducer<State, Given> = (state: Draft<State>, action: Given) => Changes<State> | Draft<State>;

/** The second parameter of `effect`. */
export interface EffectOptions<Arg, State = unknown, Result = unknown, Value = unknown> {
  /**
   * What a new call does while one is in flight: `"latest"`, the default, aborts it;
   * `"all"` runs beside it; `"queue"` waits for it; `"first"` joins it.
   */
  overlap?: "latest" | "all" | "queue" | "first" | undefined;
  /** Only calls with the same key overlap, and each key has a status of its own. */
  key?: ((arg: Arg) => string | number) | undefined;
  /** A call waits so many milliseconds, and a later one of its key takes its place. */
  debounce?: number | undefined;
  /** Runs at once, even if the call waits. Exactly one of the other three follows, unless a reset comes first. */
  pending?: StepReducer<State, EffectStepAction<Arg>> | undefined;
  /** With this, the result is not merged into the state. It is the payload, and may have any type. */
  fulfilled?: StepReducer<State, EffectStepAction<Arg, Result>> | undefined;
  rejected?: StepReducer<State, EffectRejectedAction<Arg, Value>> | undefined;
  aborted?: StepReducer<State, EffectStepAction<Arg>> | undefined;
}

/** An effect as it is written. `arg` is `never` so that any annotation fits. */
type WrittenEffect<State, Actions> = (
  arg: never,
  context: EffectContext<State, Actions>,
) => Outcome<Settled<State>> | Promise<Outcome<Settled<State>>>;

export type WrittenEffects<State, Actions> = Record<string, WrittenEffect<State, Actions>>;

type ArgumentOf<Run> = Run extends (...params: infer Params) => unknown ? Params[0] : never;

/** What `effect` returns. */
export interface DeclaredEffect<Arg, Context, Result, Steps = unknown> {
  (arg: Arg, context: Context): Result;
  /** Says what overlapping calls do. It is the library's own. */
  readonly $overlap: unknown;
  /** Carries what its step reducers get. It does not exist at run time. */
  readonly "~steps"?: Steps;
}

/**
 * The type of `effect`. Inside a model, `State` and `Actions` come from the place where it is written.
 * The model learns more of its actions afterwards, so the result takes a context with any.
 */
export type DeclareEffect = <State, Actions, Run, Keys extends PropertyKey = never>(
  run: ((arg: never, context: EffectContext<State, Actions>) => AnyOutcome<Settled<State>>) & CaptureAll<Run>,
  options?: EffectOptions<
    NoInfer<ArgumentOf<Run>>,
    Settled<State>,
    NoInfer<SuccessOf<Run>>,
    NoInfer<ValueOf<Run>>
  > &
    CaptureKeys<Keys>,
) => DeclaredEffect<
  ArgumentOf<Run>,
  EffectContext<State, Actions> | EffectContext<State>,
  "fulfilled" extends Keys ? void : ReturnOf<Run>,
  StepsOf<Run, State, Keys>
>;

type StepsOf<Run, State, Keys> = [Extract<Keys, "pending" | "fulfilled" | "rejected" | "aborted">] extends [
  never,
]
  ? unknown
  : { result: "fulfilled" extends Keys ? SuccessOf<Run> : Sent<SuccessOf<Run>, State>; value: ValueOf<Run> };

/** The model checks a result that is to be merged. Here the state's type only gives the function its context. */
type AnyOutcome<State> = Outcome<State> | Promise<Outcome<State> | Empty | null> | Empty | null;

type Succeeded<Result> = 0 extends 1 & Result ? Result : Exclude<Result, EffectRejection<unknown>>;
type SuccessOf<Run> = Succeeded<Awaited<ReturnOf<Run>>>;
type Rejected<Result> = Result extends EffectRejection<infer Value> ? Value : never;

/** A value that is thrown, and not returned, leaves no trace in the function's type. */
type ValueOf<Run> = [Rejected<Awaited<ReturnOf<Run>>>] extends [never]
  ? unknown
  : Rejected<Awaited<ReturnOf<Run>>>;

type ReturnOf<Run> = Run extends (...args: never) => infer Result ? Result : never;
type Edited<Result> = Result extends (...args: never) => infer Next ? Next : Result;
type ResultOf<Effect> = Effect extends (...args: never) => infer Result
  ? Edited<Succeeded<Awaited<Result>>>
  : never;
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
    ? NonNullable<At<Effects[Name], "~steps">> extends { result: infer Own; value: infer Value }
      ? SteppedEffectCreator<FirstArgument<Params>, Own, Value>
      : EffectCreator<FirstArgument<Params>, Sent<Succeeded<Awaited<Result>>, State>>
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
