import { inject, isolated, lazy, Modulist, type Factory } from "redux-modulist";
import { Settings } from "../../services/settings.js";

/** Loads the plug-ins that the settings name. They are isolated, so the shop works on whatever one of them throws. */
export const Plugins = inject([Settings], ({ plugins }) =>
  Modulist({
    name: "plugins",
    lifecycle: {
      didStart({ app, signal }) {
        // Plug-ins are built for the browser alone.
        if (typeof window === "undefined") return;
        for (const { id, url } of plugins) {
          const plugin = lazy<Factory>(`plugin.${id}`, () => import(/* @vite-ignore */ url));
          const { release } = app.load(isolated(plugin));
          signal.addEventListener("abort", release);
        }
      },
    },
  }),
);
