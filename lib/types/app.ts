import type { ThunkDispatch } from "@reduxjs/toolkit";
import type { Container } from "inversify";
import type { Store, UnknownAction } from "redux";
import type { BoundActions, BoundValues } from "./bound.js";
import type { ChildOptions } from "./options.js";
import type { Ref, Resolvable } from "./reference.js";

/** The whole store's state. Read it through a module's selectors, which know their own part. */
export type RootState = Record<string, unknown>;

/** Dispatches actions and thunks. */
export interface AppDispatch extends ThunkDispatch<RootState, unknown, UnknownAction>, AnyThunkDispatch {}

/** Takes a thunk that was typed for an app's own root state, which the library cannot know. */
export interface AnyThunkDispatch {
  <Result>(
    thunk: (dispatch: (...args: unknown[]) => never, getState: () => never, extra: never) => Result,
  ): Result;
}

export interface AppStore extends Omit<Store<RootState>, "dispatch"> {
  dispatch: AppDispatch;
}

export type LoadStatus = "idle" | "loading" | "ready" | "failed";

/** One hold on a loaded module. */
export interface Loaded<T> {
  readonly module: T;
  /** Gives the hold up. The module leaves with its last holder. Calling it again does nothing. */
  readonly release: () => void;
}

/** A load under way. Its own `release` gives the hold up without waiting for the load to end. */
export type Loading<T> = Promise<Loaded<T>> & { readonly release: () => void };

/** An app's state and lazy modules as plain JSON. */
export interface Snapshot {
  version: 1;
  state: RootState;
  /** The ids of the loaded lazy modules, as `id` or, for a keyed one, `id#key`. */
  loaded: string[];
}

/** One module or service in {@link AppGraph}. */
export interface GraphInstance {
  /** Its service identifier in `app.container`, and its name in `edges`. */
  id: string;
  /** A module's instance name. For anything else, the best label known. */
  label: string;
  /** A `parent` instance belongs to the parent app or container. */
  type: "module" | "service" | "value" | "parent";
  status: LoadStatus | "disabled";
  /** The features that the module declares. */
  kinds: string[];
  /** Who holds it directly: "modules", "load", "get", "react", "snapshot", "child" or, while those run, "start" and "replace". Dependents are in `edges`. */
  holders: string[];
  /** The keys that lead to its state, or null if it has none. */
  statePath: string[] | null;
  /** How long its own start took in milliseconds, or null if it has not started. */
  startTime: number | null;
}

/** `from` depends on `to`. */
export interface GraphEdge {
  from: string;
  to: string;
  type: "required" | "optional" | "own";
}

/** Instances come in load order: each one after its dependencies. */
export interface AppGraph {
  instances: GraphInstance[];
  edges: GraphEdge[];
}

/** A store and the graph of modules that feed it. */
export interface App<Store = AppStore> {
  readonly store: Store;
  /** Holds every instance as `{ value }`, under the ids that `graph()` lists. */
  readonly container: Container;
  /** The instance or bound value. A module must be loaded; a service behind a token is made on demand. */
  readonly get: <T>(ref: Ref<T>) => T;
  /** Whether it is loaded and enabled. */
  readonly has: (ref: Ref) => boolean;
  /** Creators that dispatch, and selectors as live getters, for use outside React. */
  readonly bind: <T>(ref: Ref<T>) => { actions: BoundActions<T>; values: BoundValues<T> };
  /** A kind's `api`. The kind is assembled now if it was not yet. */
  readonly feature: <Api>(kind: KindWithApi<Api>) => Api;
  /** Starts every loaded module. After a failure they are stopped again, and it may be retried. */
  readonly start: () => Promise<void>;
  /** Stops everything in reverse order. The state stays readable. */
  readonly dispose: () => Promise<void>;
  /** Loads and holds a module with its dependencies. Code at hand is installed before this returns. */
  readonly load: <T>(ref: Ref<T>) => Loading<T>;
  readonly status: (ref: Ref) => LoadStatus;
  /** Swaps a factory, and rebuilds its instances and their dependents. State is kept. */
  readonly replace: <T>(ref: Ref<T>, factory: Resolvable<NoInfer<T>>) => Promise<void>;
  /** Returns one module with its `own` instances, or everything, to the initial state. */
  readonly reset: (ref?: Ref) => void;
  /** Resolves when loads, effects and saga workers in flight are done. `timeout` is in milliseconds. */
  readonly settle: (options?: { timeout?: number }) => Promise<void>;
  readonly snapshot: () => Snapshot;
  /** An app with a store of its own that sees this one's modules. */
  readonly child: (options?: ChildOptions) => App;
  readonly graph: () => AppGraph;
  /** Calls back when instances arrive, leave or change status. Returns the function that ends this. */
  readonly onGraphChange: (listener: () => void) => () => void;
}

/** A kind whose `assemble` gives this `api`. */
export interface KindWithApi<Api> {
  feature: string;
  assemble?: (...args: never) => { api?: Api };
}
