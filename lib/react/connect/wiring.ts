import { DEV } from "../../common/development.js";
import { fail } from "../../common/errors.js";
import type { App, BoundModule } from "../../types/index.js";
import {
  loadedIn,
  resolvePath,
  type Feature,
  type LoadedModules,
  type Target,
  type Wanted,
} from "./paths.js";

/** What some paths stand for in one app. */
export interface Wiring {
  modules: BoundModule[];
  selectors: [prop: string, Target][];
  dispatchers: Record<string, unknown>;
}

function wire(app: App, wanted: Wanted, loaded: LoadedModules, root: unknown): Wiring {
  const modules = new Set<BoundModule>();
  const sources = new Map<string, string>();

  function claim(prop: string, source: string): void {
    const other = sources.get(prop) ?? source;
    if (other !== source) {
      fail("BAD_ARGUMENT", `connectModules: both ${other} and ${source} give the prop "${prop}".`, {
        fix: DEV && "Rename one, as { other: path }, and list paths in place of a wildcard that covers it.",
      });
    }
    sources.set(prop, source);
  }

  const resolve = (feature: Feature): [string, Target][] =>
    wanted[feature].flatMap(([path, renamed]) => {
      const [module, targets] = resolvePath(path, feature, loaded, root);
      modules.add(module);
      return targets.map((target): [string, Target] => {
        const named = path.endsWith(".*") ? target.path : path;
        const prop = renamed ?? named.slice(named.lastIndexOf(".") + 1);
        claim(prop, `"${target.path}" in ${feature}`);
        return [prop, target];
      });
    });

  const selectors = resolve("selectors");
  const dispatchers = resolve("actions").map(
    ([prop, { call }]) => [prop, (...args: unknown[]) => app.store.dispatch(call(...args) as never)] as const,
  );
  return { selectors, dispatchers: Object.fromEntries(dispatchers), modules: [...modules] };
}

/**
 * Gives a function that tells the current wiring in an app. It follows hot swaps.
 * A module that has left stays wired, since its components may be about to unmount.
 */
export function createWiring(wanted: Wanted): (app: App, getState: () => unknown) => Wiring {
  const known = new WeakMap<App, Wiring>();
  return (app, getState) => {
    const wiring = known.get(app);
    const loaded = loadedIn(app);
    const isSwapped = (module: BoundModule): boolean => (loaded.find(module.instance) ?? module) !== module;
    if (wiring && !wiring.modules.some(isSwapped)) return wiring;

    const find = (name: string): BoundModule | undefined =>
      loaded.find(name) ?? wiring?.modules.find(({ instance }) => instance === name);
    const next = wire(app, wanted, { ...loaded, find }, getState());
    known.set(app, next);
    return next;
  };
}
