import type { SharedRef } from "../container/markers.js";
import type { Hold, Instance } from "../container/records.js";
import type { Registry } from "../container/registry.js";
import type { ModularStore } from "../store/createStore.js";
import type { ChangedPaths } from "../tracking/places.js";
import type { App, Assembly, Snapshot, Undo } from "../types/index.js";
import type { Base } from "./base.js";
import type { Tracking } from "./child/tracking.js";
import type { Faults } from "./faults.js";
import type { Load, Loader } from "./load.js";

/** All that the React bindings need of an app, beyond what is public. */
export interface AppForReact {
  app: App;
  parent: AppForReact | undefined;
  store: ModularStore;
  /** The state that a server rendered, if the app was made from a snapshot. */
  serverState?: unknown;
  /** Set by `<AppProvider>`: the state at its first render, and whether it has ever been committed. */
  firstState?: unknown;
  isMounted?: boolean;
  /** What a child app has copies of in its store. */
  tracked: Tracking["tracked"] | undefined;
  isDisposed: () => boolean;
  onDispose: (listener: () => void) => Undo;
  /** In development: warns if the app is not started soon. */
  expectStart?: () => Undo;

  faults: Faults;
  registry: Registry;
  isolator: Base["isolator"];
  /** Loads for a render, so subscribers hear of it later. */
  load: (ref: SharedRef) => Load;
  hydrate: (snapshot: Snapshot) => Load;
  release: Loader["release"];
  /** Starts a held instance again whose start has failed, if the app runs. */
  restart: (hold: Hold) => void;

  /** Where providers come from: the kinds' parts, and the instances. */
  parts: ReadonlyMap<string, Assembly>;
  /** The parts that were assembled during `createApp`. */
  firstParts: readonly Assembly[];
  instances: () => Instance[];
  /** Counts hot swaps, the only thing that changes which instances `modules` holds. */
  swapCount: number;
  modules: ReadonlyMap<string, Instance>;
}

/** Leads from an app, its store or its `getState` to that interface. An app from another copy of the library is not in it. */
export const reactInterfaces = /* @__PURE__ */ new WeakMap<object, AppForReact>();

/** Only an app's own store has this, and neither an overlay nor a plain store. */
export const changedPathsOf = (store: object): ChangedPaths | undefined =>
  reactInterfaces.get(store)?.store.changedPaths;
