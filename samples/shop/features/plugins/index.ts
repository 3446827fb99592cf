import { inject, lazy, Modulist, type Factory } from "redux-modulist";
import { Settings } from "../../services/settings.js";

/** Loads the plug-ins that the settings name. One that fails goes to `onError`, and the shop works without it. */
export const Plugins = inject([Settings], ({ plugins }) =>
  Modulist({
    name: "plugins",
    lifecycle: {
      didStart({ app, signal }) {
        // Plug-ins are built for the browser alone.
        if (typeof window === "undefined") return;
        for (const { id, url } of plugins) {
          const { release } = app.load(lazy<Factory>(`plugin.${id}`, () => import(/* @vite-ignore */ url)));
          signal.addEventListener("abort", release);
        }
      },
    },
  }),
);
