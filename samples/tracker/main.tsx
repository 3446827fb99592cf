import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { BrowserRouter } from "react-router";
import { AppProvider, createApp } from "redux-modulist";
import { ModuleRoutes } from "redux-modulist/router";
import { options } from "./options.js";
import { Loading, Problem } from "./pages/messages.js";

const app = createApp(options);
// If the server is out of reach, the sign-in page says so.
await app.start();

const container = document.getElementById("root");
if (!container) throw new Error("index.html has no #root element.");

createRoot(container).render(
  <StrictMode>
    <AppProvider app={app}>
      <BrowserRouter>
        <ModuleRoutes fallback={<Loading />} error={(failure) => <Problem {...failure} />} />
      </BrowserRouter>
    </AppProvider>
  </StrictMode>,
);
