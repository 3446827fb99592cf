import type {
  ConfigureStoreOptions,
  EnhancedStore,
  Middleware,
  StoreEnhancer,
  ThunkMiddleware,
  Tuple,
} from "@reduxjs/toolkit";
import type { ReducersMapObject, UnknownAction } from "redux";
import type { AnyThunkDispatch } from "./app.js";
import type { AppOptions } from "./options.js";

// These give an app that has a `reducer` map the store type that `configureStore` gave it.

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

export interface AdoptedOptions<State, M extends Middlewares<State>, E extends Enhancers>
  extends
    Omit<AppOptions, "reducer" | "middleware" | "enhancers">,
    Pick<ConfigureStoreOptions<State, UnknownAction, M, E>, "middleware" | "enhancers"> {
  reducer: ReducersMapObject<State>;
}

export type AdoptedStore<State, E extends Enhancers> = EnhancedStore<State, UnknownAction, E> & {
  dispatch: AnyThunkDispatch;
};
