import type { ThunkDispatch } from "@reduxjs/toolkit";
import type { Container, ServiceIdentifier } from "inversify";
import type { Store, UnknownAction } from "redux";
import type { ModulistError } from "../common/errors.js";
import type { BoundActions, BoundValues } from "./bound.js";
import type { ChildOptions } from "./options.js";
import type { InstanceOf, Ref, Resolvable, CaptureNeeds, WithValues } from "./reference.js";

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

/** One hold on several loaded modules. */
export interface LoadedList<Refs> {
  readonly modules: {
    -readonly [At in keyof Refs]: Refs[At] extends string ? unknown : InstanceOf<Refs[At]>;
  };
  readonly release: () => void;
}

/** Some of an app's modules. A factory or a name stands for all its instances, and for what those own. */
export type ModuleLists =
  | { only: readonly (Ref | string)[]; except?: undefined }
  | { except: readonly (Ref | string)[]; only?: undefined };

/** What `app.restart` covers. With neither list, it covers everything. */
export type RestartOptions = (ModuleLists | { only?: undefined; except?: undefined }) & {
  /** Milliseconds for all `stop` hooks together, 5,000 by default. */
  timeout?: number | undefined;
};

/** Turns values into text and back, as JSON, devalue and superjson do. */
export interface Serializer {
  stringify(value: unknown): string;
  parse(text: string): unknown;
}

/** An inversify container that also takes factories as ids. */
export type AppContainer = Container & {
  get<T>(id: Resolvable<T> | ServiceIdentifier<T>): T;
  isBound(id: Resolvable | ServiceIdentifier): boolean;
};

/** An app's state and lazy modules as plain JSON. */
export interface Snapshot {
  version: 1;
  state: RootState;
  /** The ids of the loaded lazy modules, as `id` or, for a keyed one, `id#key`. */
  loaded: string[];
  /** The instances whose `init` had ended, if there are any. */
  initialized?: string[];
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
  /** Holds each shared instance under its factory, class or token id, and all as `{ value }` under the ids of `graph()`. */
  readonly container: AppContainer;
  /** The instance or bound value. A module must be loaded; a service behind a token is made on demand. */
  readonly get: <T>(ref: Ref<T> | string) => T;
  /** Whether it is loaded and enabled. */
  readonly has: (ref: Ref | string) => boolean;
  /** Creators that dispatch, and selectors as live getters, for use outside React. */
  readonly bind: <
    T = {
      actions: Record<string, (...args: unknown[]) => unknown>;
      selectors: Record<string, () => unknown>;
    },
  >(
    ref: Ref<T> | string,
  ) => { actions: BoundActions<T>; values: BoundValues<T> };
  /** A kind's `api`. The kind is assembled now if it was not yet. */
  readonly feature: <Api>(kind: KindWithApi<Api>) => Api;
  /** Starts every loaded module. After a failure they are stopped again, and it may be retried. */
  readonly start: () => Promise<void>;
  /** Stops everything in reverse order. The state stays readable. */
  readonly dispose: () => Promise<void>;
  /** Loads and holds a module with its dependencies. Code at hand is installed before this returns. */
  readonly load: {
    <
      const Refs extends readonly (Ref | string)[],
      Names extends string = never,
      Lacking extends string = never,
    >(
      refs: (Refs & WithValues<Names, readonly (Ref<unknown, Names> | string)[]>) | CaptureNeeds<Lacking>,
      // One reference that lacks a value does not reach this overload, so TypeScript shows the other's error alone.
      ...none: [Lacking] extends [never] ? [] : [never]
    ): Promise<LoadedList<Refs>> & { readonly release: () => void };
    <T, Names extends string = never>(ref: WithValues<Names, Ref<T, Names> | string>): Loading<T>;
  };
  /** Fetches the code of a lazy module and of its dependencies, and installs nothing. */
  readonly prefetch: (ref: Ref | string) => Promise<void>;
  readonly status: (ref: Ref | string) => LoadStatus;
  /** Why its last load or start failed, while its status is "failed". */
  readonly error: (ref: Ref | string) => ModulistError | undefined;
  /** Swaps a factory, and rebuilds its instances and their dependents. State is kept. */
  readonly replace: <T>(ref: Ref<T>, factory: Resolvable<NoInfer<T>>) => Promise<void>;
  /** Returns one instance with its `own` ones, some modules, or everything, to the initial state. */
  readonly reset: (what?: Ref | ModuleLists) => void;
  /** Stops what the lists cover, resets it, and starts it again. The promise ends with the start. */
  readonly restart: (options?: RestartOptions) => Promise<void>;
  /** Resolves when loads, effects and saga workers in flight are done. `timeout` is in milliseconds. */
  readonly settle: (options?: { timeout?: number }) => Promise<void>;
  readonly snapshot: (lists?: ModuleLists) => Snapshot;
  /** Sets the state of a snapshot's modules and loads its lazy ones, all or nothing. Other state stays. */
  readonly hydrate: (snapshot: Snapshot) => Promise<void>;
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
