import { AppProvider, createApp, provideValue, type App, type AppOptions } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import * as features from "../features/index.js";
import { Api, type ShopApi } from "../services/api.js";
import { Settings, type ShopSettings } from "../services/settings.js";

export interface ShopOptions extends Pick<AppOptions, "snapshot" | "onStatus"> {
  api: ShopApi;
  settings: ShopSettings;
}

/** The one app that the server and the browser both build, each with services of its own. */
export function createShop({ api, settings, ...options }: ShopOptions): App {
  return createApp({
    modules: Object.values(features),
    features: [persist.with({ prefix: "shop" })],
    bindings: [provideValue(Api, api), provideValue(Settings, settings)],
    ...options,
  });
}

export function Shop({ app }: { app: App }) {
  const shell = app.get(features.Shell);
  return (
    <AppProvider app={app}>
      <shell.view />
    </AppProvider>
  );
}
