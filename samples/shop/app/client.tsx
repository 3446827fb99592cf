/// <reference types="vite/client" />
import { StrictMode } from "react";
import { createRoot, hydrateRoot } from "react-dom/client";
import { BrowserRouter } from "react-router";
import type { Snapshot } from "redux-modulist";
import { Session } from "../features/index.js";
import { createApi } from "../services/api.js";
import type { ShopSettings } from "../services/settings.js";
import { createShop, Shop } from "./Shop.js";
import { Splash } from "./Splash.js";

import.meta.glob("../ui/*.css", { eager: true });
import.meta.glob(["./*.css", "../features/*/*.css"], { eager: true });

function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

const parseSettings: (text: string) => ShopSettings = JSON.parse;
const parseSnapshot: (text: string) => Snapshot = JSON.parse;

const root = element("root");
const splash = createRoot(element("splash"));

let message: string | undefined;

const app = createShop({
  api: createApi(location.origin, { onSignedOut: () => void app.bind(Session).actions.restore() }),
  settings: parseSettings(root.dataset.settings ?? ""),
  snapshot: parseSnapshot(element("snapshot").textContent),
  onStatus(status) {
    root.inert = status.phase !== "ready";
    // Only the report that `showStatus` causes has the message.
    message = status.message ?? message;
    splash.render(<Splash status={{ ...status, message }} retry={start} />);
  },
});

function hydrate(): void {
  hydrateRoot(
    root,
    <StrictMode>
      <BrowserRouter>
        <Shop app={app} />
      </BrowserRouter>
    </StrictMode>,
  );
}

/** `start` also fetches the lazy modules that the server had loaded. Its failure reaches `onStatus`. */
function start(): void {
  app.start().then(hydrate, () => undefined);
}

start();
