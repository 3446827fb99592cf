import type { ReactNode } from "react";
import type { IndexRouteObject, NonIndexRouteObject, Params, PathParam } from "react-router";
import type { App, AppDispatch, Ref, RootState } from "../../types/index.js";

/** The params that a path always has. */
type RequiredParam<Path extends string> = {
  [Name in PathParam<Path>]: Path extends `${string}:${Name}?${string}` ? never : Name;
}[PathParam<Path>];

type ParamsOf<Path extends string> = Params & Readonly<Record<RequiredParam<Path>, string>>;

/** What a route's `enter` is given. */
export interface EnterParams<Module = unknown, Path extends string = string> {
  readonly params: ParamsOf<Path>;
  readonly query: URLSearchParams;
  /** The address within the router, without its basename. */
  readonly pathname: string;
  /** What the route's `module` loaded. */
  readonly module: Module;
  /** Aborted when the visitor leaves, or when `enter` runs again. */
  readonly signal: AbortSignal;
  /** Does nothing once `signal` is aborted. */
  readonly dispatch: AppDispatch;
  readonly getState: () => RootState;
  readonly app: App;
}

/** What a route's `error` view is given. */
export interface RouteFailure {
  error: Error;
  /** The HTTP status of what was thrown, or else 500. */
  status: number;
  retry: () => void;
}

export type ErrorView = ReactNode | ((failure: RouteFailure) => ReactNode);

interface Additions<Module, Path extends string> {
  path?: Path;
  /**
   * Decides who sees this route and its children, before their code is fetched, and again when state that it read changes.
   * `true` admits, `false` is a 403, `undefined` waits behind the fallback, and a `redirect()` is followed.
   */
  guard?: { guard(root: unknown, params: ParamsOf<Path>): boolean | Response | undefined }["guard"];
  /** Loaded and held while the route matches. Its view is shown unless the route has an element. */
  module?: Ref<Module>;
  /** The name of the param whose value is the key of the module's instance. */
  keyedBy?: string;
  /** Fetches the page's data, once the module is loaded. The page waits for the promise that it returns. */
  enter?: { enter(params: EnterParams<Module, Path>): unknown }["enter"];
  /** Shown while this route, or one below it, loads or enters. */
  fallback?: ReactNode;
  /** Shown if that fails. */
  error?: ErrorView;
  /** The HTTP status that `prepare` gives for this page, such as 404 for a catch-all. */
  status?: number;
  children?: readonly ModuleRoute[];
}

/** A React Router route object that may also load a module and fetch data. */
export type ModuleRoute<Module = unknown, Path extends string = string> = Additions<Module, Path> &
  (Omit<NonIndexRouteObject, "path" | "children"> | Omit<IndexRouteObject, "path">);

/** Gives `enter` the types of the route's module and params. It returns the route as it is. */
export const defineRoute = <Module = undefined, const Path extends string = string>(
  route: ModuleRoute<Module, Path>,
): ModuleRoute => route;
