"use client";
import { createContext, useContext } from "react";
import { ReactReduxContext, type ReactReduxContextValue } from "react-redux";
import type { Core } from "../app/core.js";
import { fail } from "../errors.js";
import type { App } from "../types/index.js";

export const CoreContext = /* @__PURE__ */ createContext<Core | undefined>(undefined);

/** The module of the nearest `view` or `<ModuleLoader>`. */
export const ModuleContext = /* @__PURE__ */ createContext<unknown>(undefined);

export const useNearestModule = (): unknown => useContext(ModuleContext);

const outside = (user: string): never => fail("NO_PROVIDER", `${user} is used outside <AppProvider>.`);

export function useCore(user: string): Core {
  return useContext(CoreContext) ?? outside(user);
}

/** For what needs only a store, and so works under a plain react-redux `Provider` as well. */
export function useRedux(user: string): ReactReduxContextValue {
  return useContext(ReactReduxContext) ?? outside(user);
}

/** The nearest app. Inside an `<AppScope>` that is the child app. */
export function useApp(): App {
  return useCore("useApp").app;
}
