"use client";
import { useSyncExternalStore, type ReactNode } from "react";
import { Provider } from "react-redux";
import { cores } from "../app/core.js";
import { describe, fail } from "../errors.js";
import type { App } from "../types/index.js";
import { CoreContext } from "./context.js";
import { Providers } from "./providers.js";

export interface AppProviderProps {
  app: App;
  children?: ReactNode;
}

/** react-redux's `Provider`, the kinds' providers and the app's context in one. It does not start the app. */
export function AppProvider({ app, children }: AppProviderProps): ReactNode {
  const core = cores.get(app);
  if (!core) {
    const isForeign = typeof (app as Partial<App> | undefined)?.onGraphChange === "function";
    if (isForeign) fail("DUPLICATE_LIBRARY", "The app was made by a second copy of redux-modulist.");
    fail("BAD_ARGUMENT", `<AppProvider> needs the app that createApp returned, got ${describe(app)}.`);
  }
  const countSwaps = (): number => core.swapCount;
  useSyncExternalStore(app.onGraphChange, countSwaps, countSwaps);
  return (
    <CoreContext.Provider value={core}>
      <Provider store={core.hub.store} serverState={core.serverState}>
        <Providers>{children}</Providers>
      </Provider>
    </CoreContext.Provider>
  );
}
