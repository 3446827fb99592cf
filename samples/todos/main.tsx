/// <reference types="vite/client" />
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { AppProvider, ModuleLoader, createApp, provideValue } from "redux-modulist";
import { Page } from "./page/index.js";
import { Storage, createStorage } from "./storage.js";

const storage = createStorage(() => localStorage);
const app = createApp({ modules: [Page], bindings: [provideValue(Storage, storage)], hot: true });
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
