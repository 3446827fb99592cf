import type { Middleware } from "redux";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { infoIn, infoOf } from "../module/info.js";
import { PROBE } from "../module/state.js";
import type { AnyModule, App, KindTools } from "../types/index.js";
import type { Base } from "./base.js";
import { isOutdated, type Work } from "./fences.js";
import type { Installer } from "./install.js";
import type { SignOut } from "./signOut.js";

interface Uses extends Pick<Base, "store" | "faults" | "fences" | "track" | "isolator"> {
  installer: Installer;
  signOut: SignOut;
  parent: App | undefined;
  scope: readonly string[];
  hasSnapshot: () => boolean;
}

/** What an app offers to its kinds. */
export function createTools({
  store,
  faults,
  fences,
  track,
  isolator,
  installer,
  signOut,
  parent,
  scope,
  hasSnapshot,
}: Uses): KindTools {
  const isFor = (action: unknown, module: AnyModule): boolean => !isOutdated(action, module.instance, store);

  const ofModule =
    (middleware: Middleware, module: AnyModule): Middleware =>
    (api) =>
    (next) => {
      const instance = installer.modules.get(module.instance);
      const handle = ((instance && isolator()?.guard(instance, middleware)) ?? middleware)(api)(next);
      return (action) => (isFor(action, module) ? handle(action) : next(action));
    };

  const setStates: KindTools["setStates"] = (states) => {
    const names: string[] = [];
    const edits = [...states].flatMap(([module, value]) => {
      const { path, reducer } = infoOf(module, "setState");
      if (!reducer || installer.modules.get(module.instance)?.value !== module) {
        fail("NOT_LOADED", DEV && "setState takes an installed module that has state.", {
          module: module.instance,
        });
      }
      names.push(module.instance);
      return path ? { path, value } : [];
    });
    if (edits.length) store.announce("set", names, edits);
  };

  return {
    report: faults.report,
    track,
    parent,
    scope,
    hasSnapshot,
    subscribe: store.subscribe,
    addMiddleware: (middleware, module) =>
      store.use(infoIn(module) ? ofModule(middleware, module as AnyModule) : middleware),
    isOutdated: (action, module) => !isFor(action, module),
    setState: (module, state) => setStates([[module, state]]),
    setStates,
    fence(source) {
      const callers = fences.begin(source);
      return {
        dispatch: fences.dispatchFor(callers, store.redux.dispatch as never),
        restart: (options = {}) => signOut.restart(options, callers),
        run: (work) => fences.during(callers, work),
        isAsking: () => signOut.askers().includes(callers[0] as Work),
        isOutdated: (module) => !isFor(fences.mark(PROBE, callers[0] as Work), module),
      };
    },
    reset(lists, { reason, restart, owners = {} } = {}) {
      for (const [name, more] of Object.entries(owners))
        installer.owners.set(name, new Set([...(installer.owners.get(name) ?? []), ...more]));
      return restart ? signOut.restart(lists ?? {}, [], reason) : void signOut.resetFor(lists, reason);
    },
  };
}
