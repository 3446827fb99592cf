import type { ComponentType, ReactNode } from "react";
import type { Middleware, UnknownAction } from "redux";
import type { FaultSource } from "../common/errors.js";
import type { App, AppDispatch, ModuleLists } from "./app.js";
import type { AnyModule, BoundModule } from "./instance.js";

/** Reverses whatever returned it. */
export type Undo = () => void;

/** A reducer and, if they are known, the only action types that can change its state. */
export interface RoutedReducer {
  reduce(state: unknown, action: UnknownAction): unknown;
  handles?: readonly string[] | undefined;
  /** Without this, the app asks `reduce` for it, with the action `@modulist/probe`. */
  initialState?: unknown;
  /** Gives the state to keep when `hydrate` brings one. Without this, the incoming state replaces the current. */
  mergeSnapshot?(this: void, current: unknown, incoming: unknown): unknown;
}

/**
 * A feature kind: how one key of a module's config becomes part of the module, and of an app.
 * `Content` is what a module's own declaration amounts to, and `Api` is what `app.feature(kind)` gives.
 */
export interface Kind<Name extends string = string, Content = unknown, Api = unknown> {
  /** The config key. */
  readonly feature: Name;
  /** What it was configured with. An app warns if it has to drop these, because another kind of this name wins. */
  readonly options?: unknown;
  /** Names of kinds that bind later than this one. */
  readonly before?: string | readonly string[];
  /** Names of kinds that bind earlier than this one. */
  readonly after?: string | readonly string[];
  /**
   * Whether a plain object with no `module` key is a declaration standing alone (the default),
   * rather than dependency entries with no declaration.
   */
  isDeclaration?(value: object): boolean;
  /** By default a function is called with the module, and any other value is kept. */
  wrapper?(declaration: unknown): (module: BoundModule) => Content;
  /** Returns a message if the content is wrong. */
  validate?(content: Content, module: BoundModule): string | false | undefined;
  /** Gives the content for a module with no declaration of its own. Without it, the bound feature is `{}`. */
  fallback?(module: BoundModule): Content;
  /** By default a plain object is kept, and anything else becomes `{ [module.name]: content }`. */
  binder?(wrapped: (module: BoundModule) => Content, module: BoundModule): object;
  /** Gives what is merged into the module. By default `{ [feature]: { ...bound, ...entries } }`. */
  combiner?(
    bound: Readonly<Record<string, unknown>>,
    entries: Readonly<Record<string, unknown>>,
    module: BoundModule,
  ): object;
  /** Gives the module its state, which `stateOf` reads. One kind a module may do so. */
  reducer?(content: Content, module: BoundModule): RoutedReducer | undefined;
  /** Keeps this kind's own state about the module, which `bookkeepingOf` reads. `undefined` means none. */
  bookkeeping?(content: Content, module: BoundModule): RoutedReducer | undefined;
  /** Gives this kind's part of one app. It runs once an app, before the first module that needs it is added. */
  assemble?(app: App, tools: KindTools): Assembly<Content, Api>;
}

/** A kind of any content. */
export type AnyKind = Kind;

/** What an app offers to its kinds and to nobody else. */
export interface KindTools {
  /** Hands a fault at run time to `onError`. If it `isThrownOn` to a caller, `onError` does not hear it again from there. */
  readonly report: (error: unknown, source?: FaultSource, isThrownOn?: boolean) => void;
  /** Makes `settle` wait for this work. The label appears in a timeout's message. A rejection is not reported. */
  readonly track: (work: PromiseLike<unknown>, label: string) => void;
  /**
   * Adds middleware after all that was added this way, and before every kind's `middleware`. Name the module that it
   * belongs to: outdated actions then go past it, and its throw is that module's fault.
   */
  readonly addMiddleware: (middleware: Middleware, module?: AnyModule) => Undo;
  /** In a child app, the app above it. */
  readonly parent: App | undefined;
  /** The `id` of each child app from the outermost down to this one, or "" for one that has none. Empty in a root app. */
  readonly scope: readonly string[];
  /** Like `store.subscribe`, but auto-batching never puts the call off. */
  readonly subscribe: (listener: () => void) => Undo;
  /** Replaces an installed module's state, through the action `@modulist/set`. `undefined` means the initial state. */
  readonly setState: (module: AnyModule, state: unknown) => void;
  /** `setState` for many modules, in one action. */
  readonly setStates: (states: Iterable<readonly [module: AnyModule, state: unknown]>) => void;
  /** Whether `app.snapshot()` has been called. */
  readonly hasSnapshot: () => boolean;
  /** Call it as a piece of work begins, and dispatch through the result. `trace` names the `source` as who dispatched. */
  readonly fence: (source?: FaultSource) => Fence;
  /** Whether an action comes from work that began before a restart which cleared this module. */
  readonly isOutdated: (action: unknown, module: AnyModule) => boolean;
  /** `app.reset` or, with `restart`, `app.restart`, on the kind's behalf. `afterReset` is told the `reason`. */
  readonly reset: (
    lists: ModuleLists | undefined,
    options?: { reason?: unknown; restart?: boolean; owners?: ResetDetails["owners"] | undefined },
  ) => Promise<void> | undefined;
}

/** One piece of work's way into the store. After a later restart, it reaches no state that was cleared. */
export interface Fence {
  readonly dispatch: AppDispatch;
  /** `app.restart`, asked for by this work, which then goes on unhindered. */
  readonly restart: App["restart"];
  /** Calls back at once. A reset or a restart that the callback asks for is asked for by this work. */
  readonly run: <T>(work: () => T) => T;
  /** During a reset: whether this work, or work that it has dispatched, asked for it. */
  readonly isAsking: () => boolean;
  /** Whether a restart has cleared this module since the work began. */
  readonly isOutdated: (module: AnyModule) => boolean;
}

/** How a reset came about. */
export interface ResetDetails {
  readonly isRestart: boolean;
  /** The names that would repeat it in another app, or `undefined` for everything. */
  readonly lists: { only: string[]; except?: undefined } | { except: string[]; only?: undefined } | undefined;
  /** For the name of each module that is known to have `own` instances, the names of their owners. Another app may not know them. */
  readonly owners: Readonly<Record<string, readonly string[]>>;
  /** What a kind gave to `tools.reset`. */
  readonly reason: unknown;
}

/**
 * A kind's part of one app. Its functions are called for each module with a declaration of its own,
 * dependencies first, and undone in reverse. A throw in `add`, `afterAdd` or `start` fails the whole load.
 */
export interface Assembly<Content = unknown, Api = unknown> {
  /** The module is being installed. Its state is not in the store yet, and subscribers hear of it afterwards. */
  add?(content: Content, module: BoundModule): Undo | void;
  /** Called in place of `add` for a module that the app lists, but that is disabled. */
  skip?(content: Content, module: BoundModule): Undo | void;
  /** All modules that arrive together have been added. */
  afterAdd?(): void;
  /** The module is about to start. Nothing of it, or of those that start with it, runs before this has settled. */
  willStart?(content: Content, module: BoundModule): PromiseLike<unknown> | void;
  /** `willStart` has settled for all modules that start together. */
  afterWillStart?(): void;
  /** The module is starting: after every `willStart`, before any `init`. */
  start?(content: Content, module: BoundModule): Undo | void;
  /** `start` has been called for all modules that start together. */
  afterStart?(): void;
  /** The load that brought the module has succeeded, so its changes to the state will not be taken back. */
  didLoad?(content: Content, module: BoundModule): void;
  /** The module is about to stop for good, and not for a restart or a hot swap. Its `stop` hook waits for this. */
  willUnload?(content: Content, module: BoundModule): PromiseLike<unknown> | void;
  /**
   * The module is about to be uninstalled. No kind's `add` is undone yet, so a last action still reaches its state and
   * storage. If its load `hasFailed`, its changes to the state are taken back.
   */
  willRemove?(content: Content, module: BoundModule, hasFailed?: boolean): void;
  /** The module's state is about to be reset. */
  reset?(content: Content, module: BoundModule): void;
  /**
   * A reset, or that of a restart, has been made. `covers` tells by an instance's name, loaded or not, whether it was part of it.
   * `reachesScopes` says whether that also holds in the child apps, mounted or not. After a reset of everything,
   * or of everything but some modules, `except` has the names that would repeat it.
   */
  afterReset?(
    covers: (instance: string) => boolean,
    reachesScopes: boolean,
    except: readonly string[] | undefined,
    how: ResetDetails,
  ): void;
  /** A restart has ended, whether or not every module has started again. */
  afterRestart?(): void;
  /** `hydrate` is about to set the module's state. The function that this returns is called afterwards. */
  beforeHydrate?(content: Content, module: BoundModule): (() => void) | void;
  middleware?: Middleware;
  /** Wraps the app. If the kind arrives after `createApp`, it wraps the views of the modules that use it. */
  provider?: ComponentType<{ children: ReactNode }>;
  /** Gives a provider for one module: around the app if it is there from `createApp`, else around its views. */
  moduleProvider?(
    content: Content,
    module: BoundModule,
  ): ComponentType<{ Module: BoundModule; children: ReactNode }>;
  /** More parameters for every lifecycle hook. */
  hookParams?: object;
  api?: Api;
  /** The app is being disposed, and its modules have left. A promise is awaited. */
  dispose?(): unknown;
}
