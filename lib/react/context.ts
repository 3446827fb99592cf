"use client";
import { createContext, useContext } from "react";
import { ReactReduxContext, type ReactReduxContextValue } from "react-redux";
import { reactInterfaces, type AppForReact } from "../app/forReact.js";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import type { Isolation, ParamValues } from "../container/markers.js";
import type { Instance } from "../container/records.js";
import type { App } from "../types/index.js";

/** One context holds all of these, since React visits every provider above for each sibling of a component that renders. */
export interface Surroundings {
  app?: AppForReact | undefined;
  /** The kinds' parts and the instances whose providers are in place further up. */
  provided?: Pick<ReadonlySet<unknown>, "has"> | undefined;
  /** The values that routes, views, loaders and `<ParamsProvider>` further up supply. */
  params?: ParamValues | undefined;
  /** The isolated module whose components these are. */
  guarded?: Guarded | undefined;
}

export interface Guarded {
  app: AppForReact;
  instance: Instance;
  isolation: Isolation;
}

export const AppContext = /* @__PURE__ */ createContext<Surroundings>({});

/** The module of the nearest `view` or `<ModuleLoader>`. */
export const ModuleContext = /* @__PURE__ */ createContext<unknown>(undefined);

/** In development: the module whose view, route or slot entry this is. */
export const OwnerContext = /* @__PURE__ */ createContext<unknown>(undefined);

export const useNearestModule = (): unknown => useContext(ModuleContext);

const outside = (user: string): never => fail("NO_PROVIDER", DEV && `${user} is used outside <AppProvider>.`);

export function useAppForReact(user: string): AppForReact {
  return useContext(AppContext).app ?? outside(user);
}

interface Redux extends Pick<ReactReduxContextValue, "store" | "getServerState"> {
  /** The state without the modules that this render has loaded, so that all of those can arrive in one action. */
  peek?: () => unknown;
}

/** For what needs only a store, and so works under a plain react-redux `Provider` as well. */
export function useRedux(user: string): Redux & { peek: () => unknown } {
  const { store, getServerState, peek }: Redux = useContext(ReactReduxContext) ?? outside(user);
  // Not from a second context: React checks each of them on every sibling of a component that renders.
  // An overlay brings a `peek` of its own.
  // eslint-disable-next-line @typescript-eslint/unbound-method -- a store's functions use no `this`
  return { store, getServerState, peek: peek ?? reactInterfaces.get(store)?.store.peek ?? store.getState };
}

/** The nearest app. Inside an `<AppScope>` that is the child app. */
export function useApp(): App {
  return useAppForReact("useApp").app;
}
