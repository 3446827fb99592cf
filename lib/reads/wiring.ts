import type { App, BoundModule, Kind } from "../types/index.js";
import { wire, type Wanted, type Wiring } from "./paths.js";

type Loaded = ReadonlyMap<string, BoundModule>;

/** Gives the modules that an app sees, by instance. A child app sees its parent's too. */
const loadedModules: Kind<"loadedModules", unknown, () => Loaded> = {
  feature: "loadedModules",
  assemble: (app, { parent }) => ({
    api() {
      const loaded = new Map(parent?.feature(loadedModules)());
      for (const { id, label, type, status } of app.graph().instances) {
        if (type !== "module" || status === "disabled") continue;
        loaded.set(label, app.container.get<{ value: BoundModule }>(id).value);
      }
      return loaded;
    },
  }),
};

/** Follows hot swaps. A module that has left stays wired, since its components may be about to unmount. */
export function follow(
  app: App,
  wanted: Record<"selectors" | "actions", Wanted[]>,
  known: WeakMap<App, Wiring>,
): Wiring {
  const wiring = known.get(app);
  const loaded = app.feature(loadedModules)();
  const isSwapped = (module: BoundModule): boolean => (loaded.get(module.instance) ?? module) !== module;
  if (wiring && !wiring.modules.some(isSwapped)) return wiring;

  const before = wiring?.modules.map((module) => [module.instance, module] as const) ?? [];
  const next = wire(wanted, new Map([...before, ...loaded]));
  known.set(app, next);
  return next;
}
