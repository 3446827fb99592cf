/// <reference types="vite/client" />
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { AppProvider, ModuleLoader, createApp, type App } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { showFault } from "./faults.js";
import { serializer } from "./list/stored.js";
import { Page } from "./page/index.js";

const app: App = createApp({
  modules: [Page],
  features: [persist.with({ serializer })],
  onError: (...fault) => showFault(app, ...fault),
  hot: true,
});
await app.start();

const container = document.getElementById("root");
if (!container) throw new Error("index.html has no #root element.");

createRoot(container).render(
  <StrictMode>
    <AppProvider app={app}>
      <ModuleLoader module={Page} />
    </AppProvider>
  </StrictMode>,
);
