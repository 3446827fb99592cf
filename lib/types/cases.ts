/* eslint-disable @typescript-eslint/no-explicit-any -- As in Redux Toolkit's types, `any` lets an annotation be narrower. */
import type {
  Action,
  ActionReducerMapBuilder,
  CaseReducer,
  CaseReducerActions,
  Draft,
  PayloadAction,
  PrepareAction,
  ReducerCreators,
  SliceCaseReducers,
  UnknownAction,
} from "@reduxjs/toolkit";
import type { Empty, IsPlain } from "./inference.js";

/** A case reducer of a model with `merge: true`. */
type MergingCase<State, Given = PayloadAction<any>> = (
  state: Draft<State>,
  action: Given,
) => NoInfer<Partial<State> | Draft<State>> | void;

type MergingCases<State> = Record<
  string,
  | MergingCase<State>
  | { reducer: MergingCase<State, PayloadAction<any, string, any, any>>; prepare: PrepareAction<any> }
>;

type Case<State, Merge> =
  | CaseReducer<State, PayloadAction<any>>
  | { reducer: object }
  | (Merge extends true ? MergingCase<State> : never);

/** What a model's `reducers` must be. */
export type WrittenCases<State, Merge> =
  | SliceCaseReducers<State>
  | ((create: ReducerCreators<State>) => SliceCaseReducers<State>)
  | (Merge extends true ? MergingCases<State> : never);

type WrongKeys<Result, State> = Result extends object
  ? { [Key in keyof Result & keyof State]: Result[Key] extends State[Key] ? never : Key }[keyof Result &
      keyof State]
  : never;

/** The end of a message about a result that does not fit the state. */
export type Misfit<Result, State> =
  IsPlain<State> extends false
    ? "returns something other than the state"
    : [WrongKeys<Result, State> & string] extends [never]
      ? "returns something other than the state"
      : `returns the wrong type for ${WrongKeys<Result, State> & string}`;

type CaseFault<Case, State> = Case extends (state: never, action: infer Given) => infer Result
  ? unknown extends Given
    ? Misfit<Result, State>
    : Given extends Action
      ? Misfit<Result, State>
      : "takes an action as its second parameter: write PayloadAction<T>"
  : "is neither a function nor { prepare, reducer }";

/**
 * In place of a case reducer that does not fit, a sentence. It is then in the first line of TypeScript's error.
 * In a generic factory the condition may stay open, so what fits is let through beside it.
 */
export type CheckedCases<Cases, State, Merge> = {
  [Name in keyof Cases]:
    | (Record<Name, Cases[Name]> extends WrittenCases<State, Merge>
        ? unknown
        : `reducers.${Name & string} ${CaseFault<Cases[Name], State>}`)
    | Case<State, Merge>;
};

/** Holds each `prepare` to the action that its reducer takes. */
export type Prepared<State, Cases> = {
  [Name in keyof Cases]: Cases[Name] extends { reducer(state: State, action?: infer Given): any }
    ? { prepare(...args: never[]): Omit<Given, "type"> }
    : Empty;
};

type Thunk = Record<"pending" | "fulfilled" | "rejected", (...args: any[]) => Action>;

/** Redux Toolkit's builder, with case reducers that may return a part of the state. */
interface MergingBuilder<State> {
  addCase<Creator extends { (...args: any[]): Action; type: string }>(
    creator: Creator,
    reduce: MergingCase<State, ReturnType<Creator>>,
  ): MergingBuilder<State>;
  addCase<Given extends Action = UnknownAction>(
    type: string,
    reduce: MergingCase<State, Given>,
  ): MergingBuilder<State>;
  addAsyncThunk<Given extends Thunk>(
    thunk: Given,
    reducers: { [Step in keyof Thunk]?: MergingCase<State, ReturnType<Given[Step]>> } & {
      settled?: MergingCase<State, ReturnType<Given["fulfilled" | "rejected"]>>;
    },
  ): Omit<MergingBuilder<State>, "addCase">;
  addMatcher<Given>(
    matches: ((action: any) => action is Given) | ((action: any) => boolean),
    reduce: MergingCase<State, Given & Action>,
  ): Pick<MergingBuilder<State>, "addMatcher" | "addDefaultCase">;
  addDefaultCase(reduce: MergingCase<State, Action>): unknown;
}

/** What `extraReducers` is given. */
export type Builder<State, Merge> = [Merge] extends [true]
  ? MergingBuilder<State>
  : ActionReducerMapBuilder<State>;

/** The creator of each case reducer. */
export type CaseCreators<Written> = CreatorsOf<
  Written extends (create: never) => infer Cases ? Cases : Written
>;

/** With no `reducers`, their type is the constraint, which has an index signature. */
type CreatorsOf<Cases> = string extends keyof Cases
  ? Empty
  : Cases extends SliceCaseReducers<any>
    ? CaseReducerActions<Cases, string>
    : Empty;

/** Being a method lets any creator stand for it. */
type UnreadCreator = { create(...args: unknown[]): PayloadAction<unknown> }["create"];

/** Inside `effect()` TypeScript knows the names of the case reducers, but has not read them yet. */
export type UnreadCreators<Names extends PropertyKey> = {
  [Name in Names]: UnreadCreator & { readonly type: string };
};
