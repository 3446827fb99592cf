import type { Reducer } from "redux";

/** A module's reducer for wiring by hand. Mount it at any depth of any Redux store. */
export type ModuleReducer = Reducer<unknown> & { readonly instance: string };

declare const stateType: unique symbol;

/** What every module has, whatever its features. */
export interface AnyModule<State = unknown, Name extends string = string> {
  /** The name in the config. */
  readonly name: Name;
  /** Unique among instances, and the prefix of this one's action types. */
  readonly instance: string;
  /** The key of a `keyed` or `own` instance. */
  readonly key: string | undefined;
  readonly reducer: ModuleReducer;
  /** Carries the state's type. It does not exist at run time. */
  readonly [stateType]?: { state: State };
}

/** A module as a kind sees it: the features bound so far are there, but their types are not known. */
export interface BoundModule extends AnyModule {
  readonly actions: Readonly<Record<string, unknown>> & { readonly types: Readonly<Record<string, string>> };
  readonly selectors: Readonly<Record<string, unknown>>;
  readonly [feature: string]: unknown;
}

/** The type of a module's own state. */
export type StateOf<Module> = Module extends AnyModule<infer State> ? State : never;
