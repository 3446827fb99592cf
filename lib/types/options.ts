import type { ConfigureStoreOptions, Middleware, StoreEnhancer, Tuple } from "@reduxjs/toolkit";
import type { Container } from "inversify";
import type { Reducer, UnknownAction } from "redux";
import type { FaultSource } from "../common/errors.js";
import type { RootState, Snapshot } from "./app.js";
import type { AnyKind } from "./kind.js";
import type { Binding, Ref } from "./reference.js";

/** The options that `createApp` hands to `configureStore`. */
export type StoreOptions = Pick<
  ConfigureStoreOptions<
    RootState,
    UnknownAction,
    Tuple<readonly Middleware[]>,
    Tuple<readonly StoreEnhancer[]>
  >,
  "middleware" | "enhancers" | "devTools"
> & {
  /** Written out, because Redux Toolkit has it only from 2.7 on. Earlier versions make no such check. */
  duplicateMiddlewareCheck?: boolean;
};

/** What `onStatus` hears: enough for a splash screen. */
export interface AppStatus {
  /** Where `start()` stands. A module that is loaded later reports under "ready". */
  phase: "starting" | "ready" | "failed";
  /** How many of the `total` modules that `start()` began with have finished `init`. */
  done: number;
  total: number;
  /** The instance that this report is about. */
  module?: string;
  /** What a hook passed to `showStatus`. */
  message?: string;
  error?: unknown;
}

export interface AppOptions extends StoreOptions {
  /** Falsy entries are skipped. Lazy ones are registered, not loaded. */
  modules?: readonly (Ref | false | null | undefined | 0 | "")[];
  /** Kinds for every module of this app. They win over a module's own kind of the same name. */
  features?: readonly AnyKind[];
  bindings?: readonly Binding[];
  /** Your own inversify container. Tokens with no binding are looked up in it. */
  parent?: Pick<Container, "get" | "isBound"> & Partial<Pick<Container, "getAll">>;
  /** What a server's `app.snapshot()` gave. */
  snapshot?: Snapshot | undefined;
  /** Plain reducers by root key, beside the modules. Or one function, which has the root keys that no module has. */
  reducer?:
    Record<string, (state: never, action: never) => unknown> | ((state: never, action: never) => object);
  preloadedState?: object | undefined;
  /** Wraps the root reducer once, for instance in redux-persist's `persistReducer`. */
  wrapReducer?: (reducer: Reducer<RootState>) => (state: never, action: UnknownAction) => object;
  /** Hears every fault at run time. By default they are logged. */
  onError?: (error: unknown, source: FaultSource) => void;
  onStatus?: (status: AppStatus) => void;
  /**
   * For a development server: a new factory for a name that is loaded is taken for an edited version, and
   * swapped in. It does nothing in a production build.
   */
  hot?: boolean | undefined;
}

/** What passes between a child app and its parent. */
export interface Bridge {
  /** Parent modules whose state is readable and reactive in the child, beside those that it injects. */
  track?: readonly Ref[];
  /** Parent modules whose actions also reach the child, once each, whichever store they were dispatched to. */
  hear?: readonly Ref[];
  /** Which actions go up to the parent. By default, those that no module of the child owns. */
  forward?: (action: UnknownAction, owned: boolean) => boolean;
}

export interface ChildOptions extends Omit<AppOptions, "parent"> {
  bridge?: Bridge | undefined;
  /** Tells it from other child apps, as in the names of what it stores. */
  id?: string | undefined;
}
