import type { PayloadAction } from "@reduxjs/toolkit";
import type { EntriesOf, OwnOf } from "./feature-value.js";
import type { Empty, Flat, Grouped, Override } from "./inference.js";

declare const actionsType: unique symbol;

/** The full action type, `"<instance>/NAME"`, of each name. */
export type ActionTypes<Names extends string> = { readonly [Name in Names]: string };

/** A declaration that gives a module actions: what `Modulist.actions` returns. */
export interface ActionsDeclaration<Names extends string = string, Creators = unknown> {
  /** Carries the types. It does not exist at run time. */
  readonly [actionsType]: { names: Names; creators: Creators };
}

/** The creator that a name gets when `Modulist.actions` has no function. Its argument is the payload. */
export interface NamedCreator {
  <Payload>(payload: Payload): PayloadAction<Payload>;
  (): PayloadAction<undefined>;
  (payload?: unknown): PayloadAction<unknown>;
  readonly type: string;
  readonly match: (action: unknown) => action is PayloadAction<unknown>;
}

type Joined<Words> = Words extends `${infer First}_${infer Rest}`
  ? `${First}${Capitalize<Joined<Rest>>}`
  : Words;

/** "ADD_ITEM" and "addItem" both give "addItem". */
type CreatorName<Name extends string> = Joined<Name extends Uppercase<Name> ? Lowercase<Name> : Name>;

type NamedCreators<Names extends string> = { [Name in Names as CreatorName<Name>]: NamedCreator };

/** The type of `Modulist.actions`. A call signature in the constraint would decide `createAction`'s payload. */
export interface DeclareActions {
  <const Names extends string>(
    names: readonly Names[],
  ): ActionsDeclaration<Names, Flat<NamedCreators<Names>>>;
  <const Names extends string, Creators extends Grouped<Creators, CallableFunction>>(
    names: readonly Names[],
    create: (types: ActionTypes<Names>) => Creators,
  ): ActionsDeclaration<Names, Creators>;
}

/** A dependency's `actions`, or some of them. */
export type ActionsEntry = Readonly<Record<string, unknown>>;

type NamesOf<Own> = Own extends ActionsDeclaration<infer Names> ? Names : never;
type CreatorsOf<Own> = Own extends ActionsDeclaration<string, infer Creators> ? Creators : Empty;

/** A module's `actions`, from what its model gives and the value of its `actions` key. */
export type ModuleActions<Generated, GeneratedNames extends string, Value> = Flat<
  Override<Generated, CreatorsOf<OwnOf<Value, ActionsDeclaration>>> &
    EntriesOf<Value, ActionsDeclaration> & {
      types: Flat<ActionTypes<GeneratedNames | NamesOf<OwnOf<Value, ActionsDeclaration>>>>;
    }
>;
