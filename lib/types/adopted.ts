import type {
  ConfigureStoreOptions,
  EnhancedStore,
  Middleware,
  StoreEnhancer,
  ThunkMiddleware,
  Tuple,
} from "@reduxjs/toolkit";
import type { Action, Reducer, ReducersMapObject, UnknownAction } from "redux";
import type { AnyThunkDispatch, RootState } from "./app.js";
import type { AppOptions, StoreOptions } from "./options.js";

// These give an app that has a `reducer` the store type that `configureStore` gave it.

type Middlewares<State> = Tuple<readonly Middleware<object, State>[]>;
type Enhancers = Tuple<readonly StoreEnhancer[]>;

export type DefaultMiddlewares<State> = Tuple<[ThunkMiddleware<State, UnknownAction>]>;

type DispatchOf<List> = List extends readonly [infer First, ...infer Rest]
  ? (First extends Middleware<infer Added, never, never>
      ? unknown extends Added
        ? unknown
        : Added
      : unknown) &
      DispatchOf<Rest>
  : unknown;

export type DefaultEnhancers<List> = Tuple<
  [StoreEnhancer<{ dispatch: DispatchOf<List extends Tuple<infer Items> ? Items : never> }>, StoreEnhancer]
>;

/**
 * The options of `configureStore`, and none that only `createApp` has. The preloaded state has a parameter of its own:
 * it may hold that of modules, and TypeScript would otherwise pass an `any` on to the next overload.
 */
export type RenamedOptions<
  State,
  A extends Action,
  M extends Middlewares<State>,
  E extends Enhancers,
  Preloaded,
> = Omit<ConfigureStoreOptions<State, A, M, E>, "reducer" | "preloadedState"> & {
  reducer: Reducer<State, A, never> | ReducersMapObject<State, A, Record<keyof State, never>>;
  preloadedState?: Preloaded;
} & Partial<Record<Exclude<keyof AppOptions, keyof StoreOptions | "reducer" | "preloadedState">, never>>;

/** A root reducer beside modules, whose state may be preloaded too. */
export interface AdoptedOptions<State, M extends Middlewares<State>, E extends Enhancers>
  extends
    Omit<AppOptions, "reducer" | "middleware" | "enhancers">,
    Pick<ConfigureStoreOptions<State, UnknownAction, M, E>, "middleware" | "enhancers"> {
  reducer: ReducersMapObject<State> | Reducer<State, never, never>;
}

/** Modules hold the keys of `State` that `reducer` lacks. It is for a `State` that is written out, and fits nothing else. */
export type MovingOptions<State> = [State] extends [never]
  ? never
  : Omit<AppOptions, "reducer"> & {
      reducer?: Partial<ReducersMapObject<State>> | ((state: never, action: never) => Partial<State>);
    };

/** The same state. An interface is spelt out, since it has no index signature and its app would be no `App`. */
export type AsRootState<State> = State extends RootState ? State : { [Key in keyof State]: State[Key] };

/** It also takes thunks that are typed for more state than `State`, such as that of modules. */
export type AdoptedStore<State, E extends Enhancers> = EnhancedStore<State, UnknownAction, E> & {
  dispatch: AnyThunkDispatch;
};
