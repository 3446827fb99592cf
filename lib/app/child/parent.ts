import type { SharedRef } from "../../container/markers.js";
import type { AskParent } from "../../container/plan.js";
import type { Hold, Instance } from "../../container/records.js";
import { infoIn } from "../../module/info.js";
import type { ModularStore } from "../../store/createStore.js";
import type { AppOptions, ChildOptions } from "../../types/index.js";
import { disposedError, statusOf, type Base } from "../base.js";
import { addHold } from "../holds.js";
import type { Installer } from "../install.js";
import type { Loader } from "../load.js";
import type { Start } from "../start.js";
import type { Stopper } from "../stop.js";

/** What an app does for its child apps. */
export interface Parent {
  store: ModularStore;
  above: Parent | undefined;
  /** Whether this app, or else the nearest app above it, has the reference loaded. */
  has: (ref: SharedRef) => boolean;
  /** The hold outlasts a failed start of the parent, so that both apps can try again. */
  hold: (ref: SharedRef) => Hold;
  release: Stopper["release"];
  /** Gives a promise if the held instance has yet to start. */
  whenStarted: (hold: Hold) => Promise<void> | undefined;
  /** The store, at or above this app, that has a module's state, and the module's instance there. */
  locate: (module: unknown) => [ModularStore, Instance] | undefined;
}

interface Uses extends Pick<Base, "phase" | "store" | "registry"> {
  above: Parent | undefined;
  installer: Installer;
  loader: Loader;
  start: Start;
  stopper: Stopper;
}

export function createParent(uses: Uses): Parent {
  const { phase, above, store, registry, installer, loader, start, stopper } = uses;
  return {
    store,
    above,
    release: stopper.release,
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
      if (statusOf(hold.instance, phase) === "ready") return undefined;
      return new Promise((resolve, reject) => start([hold], (error) => (error ? reject(error) : resolve())));
    },
    locate(module) {
      const instance = installer.modules.get(infoIn(module)?.module.instance ?? "");
      return instance && instance.value === module ? [store, instance] : above?.locate(module);
    },
  };
}

/** A child app has its parent's kinds, bindings, container and error handler, unless it brings its own. */
export const inherit = (above: AppOptions, own: ChildOptions): ChildOptions & AppOptions => ({
  devTools: false,
  ...own,
  parent: above.parent,
  hot: own.hot ?? above.hot,
  onError: own.onError ?? above.onError,
  features: [...(above.features ?? []), ...(own.features ?? [])],
  bindings: [...(above.bindings ?? []), ...(own.bindings ?? [])],
});

/** What is not bound in an app may come from the user's own container, if it is a token, or else from a parent app. */
export const createAskParent =
  (container: AppOptions["parent"], askApp: AskParent | undefined): AskParent =>
  (registration, key, isOwn) => {
    const { ref, factory } = registration;
    if (ref.$ref === "token") {
      if (ref.fill) return undefined;
      // The container is asked, not made a parent of ours: its singletons would capture our overrides.
      if (!factory && container?.isBound(ref.id)) return { get: () => container.get(ref.id) };
    }
    return askApp?.(registration, key, isOwn);
  };
