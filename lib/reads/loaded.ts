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
    const own = () =>
      app.graph().instances.filter(({ type, status }) => type === "module" && status !== "disabled");
    return {
      api: {
        find(instance) {
          const found = own().find(({ label }) => label === instance);
          return found ? app.container.get<{ value: BoundModule }>(found.id).value : above?.find(instance);
        },
        names: () => [...own().map(({ label }) => label), ...(above?.names() ?? [])],
      },
    };
  },
};

export const loadedIn = (app: App): LoadedModules => app.feature(loadedModules);
