import type { SharedRef } from "../../container/markers.js";
import type { Hold, Instance } from "../../container/records.js";
import type { Registry } from "../../container/registry.js";
import { infoIn } from "../../module/info.js";
import type { ModularStore } from "../../store/createStore.js";
import { disposedError, statusOf, type AppPhase } from "../appPhase.js";
import { addHold } from "../holds.js";
import type { Installer } from "../install.js";
import type { Loader } from "../load.js";
import type { Start } from "../start.js";
import type { Stopper } from "../stop.js";

/** What an app does for its child apps. */
export interface Parent {
  store: ModularStore;
  above: Parent | undefined;
  /** Whether it, or failing that the nearest app above it, has this loaded. */
  has: (ref: SharedRef) => boolean;
  /** The hold outlasts a failed start of the parent, so that both apps can try again. */
  hold: (ref: SharedRef) => Hold;
  release: Stopper["release"];
  /** Gives a promise if the held instance has yet to start. */
  whenStarted: (hold: Hold) => Promise<void> | undefined;
  /** The store, at or above this app, that has a module's state, and the module's instance there. */
  locate: (module: unknown) => [ModularStore, Instance] | undefined;
}

export function createParent(
  app: AppPhase,
  above: Parent | undefined,
  store: ModularStore,
  registry: Registry,
  { modules }: Installer,
  loader: Loader,
  start: Start,
  release: Stopper["release"],
): Parent {
  return {
    store,
    above,
    release,
    has(ref) {
      const instance = registry.find(ref);
      return instance ? instance.needs > 0 && instance.enabled : !!above?.has(ref);
    },
    hold(ref) {
      // Loading it makes this app hold it in turn, if it belongs to an app further up.
      const load = loader.load([ref], { by: "child" });
      if (!load.holds[0]) throw load.error ?? disposedError();
      const hold = addHold(load.holds[0].instance, "child");
      loader.release([load]);
      return hold;
    },
    whenStarted(hold) {
      if (statusOf(hold.instance, app) === "ready") return undefined;
      return new Promise((resolve, reject) => start([hold], (error) => (error ? reject(error) : resolve())));
    },
    locate(module) {
      const instance = modules.get(infoIn(module)?.module.instance ?? "");
      return instance && instance.value === module ? [store, instance] : above?.locate(module);
    },
  };
}
