"use client";
import { useEffect, useSyncExternalStore, type ReactNode } from "react";
import { Provider } from "react-redux";
import { reactInterfaces, type AppForReact } from "../app/forReact.js";
import { DEV } from "../common/development.js";
import { describe, fail, SHARE_ONE_COPY } from "../common/errors.js";
import type { App } from "../types/index.js";
import { useProviders } from "./providers.js";

export interface AppProviderProps {
  app: App;
  children?: ReactNode;
}

/** react-redux's `Provider`, the kinds' providers and the app's context in one. It does not start the app. */
export function AppProvider({ app, children }: AppProviderProps): ReactNode {
  const forReact = interfaceOf(app);
  const countSwaps = (): number => forReact.swapCount;
  useSyncExternalStore(app.onGraphChange, countSwaps, countSwaps);
  const { redux } = forReact.store;
  forReact.firstState ??= redux.getState();
  useEffect(() => {
    forReact.isMounted = true;
    return DEV ? forReact.expectStart?.() : undefined;
  }, [forReact]);
  return (
    <Provider store={redux} serverState={forReact.serverState}>
      {useProviders(children, undefined, forReact)}
    </Provider>
  );
}

export function interfaceOf(app: App): AppForReact {
  if (DEV && typeof (app as Partial<App> | undefined)?.onGraphChange !== "function") {
    fail("BAD_ARGUMENT", `<AppProvider> needs the app that createApp returned, got ${describe(app)}.`);
  }
  const found = reactInterfaces.get(app);
  if (found) return found;
  return fail("DUPLICATE_LIBRARY", DEV && "The app was made by a second copy of redux-modulist.", {
    fix: SHARE_ONE_COPY,
  });
}
