import type { UnknownAction } from "redux";
import type { OwnOf } from "./feature-value.js";
import type { Capture, KeepLiterals, Settled } from "./inference.js";
import type { BoundModule } from "./instance.js";

/** A module's own reducer: what `Modulist.reducer` returns. */
export interface ReducerDeclaration<State, Module = unknown> {
  (state: State | undefined, action: UnknownAction, Module: Module): State;
}

/** A reducer's state: the type of its first parameter or, if that says nothing, of its result. */
export type ReducerState<Reduce> = Reduce extends (state: infer Given, ...rest: never) => infer Next
  ? [Given] extends [undefined]
    ? Next
    : unknown extends Given
      ? Next
      : Exclude<Given, undefined>
  : never;

type NextState<Value> = unknown extends Value ? unknown : ReducerState<OwnOf<Value>>;

/**
 * A reducer as it is written. `state` is `never` so that a default value gives the parameter its type.
 * Being a method lets `action` be annotated with something narrower.
 */
export type WrittenReducer<Value, Module> = {
  reduce(state: never, action: UnknownAction, Module: Module): Settled<NextState<Value>> | KeepLiterals;
}["reduce"];

/** The only action types that can change a reducer's state, as strings or as creators. */
export type HandledTypes = readonly (string | { readonly type: string })[];

/** The type of `Modulist.reducer`. */
export type DeclareReducer = <Reduce, Module = BoundModule>(
  reduce: WrittenReducer<Reduce, Module> | Capture<Reduce>,
  handles?: HandledTypes | ((Module: Module) => HandledTypes),
) => DeclarationOf<Reduce, Module>;

/** Conditional, because a call that plainly returns a function is read too late for inline selectors. */
type DeclarationOf<Reduce, Module> = Reduce extends unknown
  ? ReducerDeclaration<ReducerState<Reduce>, Settled<Needed<Module>>>
  : never;

/** Every module is a `BoundModule` at run time, so a reducer that asks for no more fits them all. */
type Needed<Module> = BoundModule extends Module ? unknown : Module;
