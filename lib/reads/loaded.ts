import { infoIn } from "../module/info.js";
import type { App, BoundModule, Kind } from "../types/index.js";

/** The modules that an app sees. A child app sees its parent's too. */
export interface LoadedModules {
  find: (instance: string) => BoundModule | undefined;
  names: () => string[];
}

/** A kind, because only kinds are told an app's parent. */
const loadedModules: Kind<"loadedModules", unknown, LoadedModules> = {
  feature: "loadedModules",
  assemble(app, { parent }) {
    const above = parent && loadedIn(parent);
    return {
      api: {
        find(instance) {
          // The name may also be a lazy id, of a service or of a module that is named otherwise.
          const module = app.has(instance) ? infoIn(app.get(instance))?.module : undefined;
          return module?.instance === instance ? module : above?.find(instance);
        },
        names: () => [
          ...app
            .graph()
            .instances.flatMap(({ label, type, status }) =>
              type === "module" && status !== "disabled" ? label : [],
            ),
          ...(above?.names() ?? []),
        ],
      },
    };
  },
};

export const loadedIn = (app: App): LoadedModules => app.feature(loadedModules);
