import type { Middleware, StoreEnhancer, Tuple } from "@reduxjs/toolkit";
import { createCatalog } from "../container/catalog.js";
import type { Lender } from "../container/plan.js";
import { createResolver } from "../container/resolver.js";
import type { AdoptedOptions } from "../types/adopted.js";
import type {
  AdoptedStore,
  App,
  AppOptions,
  Bridge,
  DefaultEnhancers,
  DefaultMiddlewares,
} from "../types/index.js";
import { createActivity } from "./activity.js";
import { createBoot, installModules } from "./boot.js";
import { connectToParent, lendFromParent } from "./child.js";
import { cores, type Core } from "./core.js";
import { createHolds } from "./holds.js";
import { createHot } from "./hot.js";
import { createInstaller } from "./installer.js";
import { createKinds, undoAll } from "./kinds.js";
import { createLifecycle } from "./lifecycle.js";
import { createLoader, disposedError } from "./loader.js";
import { createMembers } from "./members.js";
import { checkBridge, checkOptions, createReporter, inherit } from "./options.js";
import { createRestorer } from "./snapshot.js";
import { createAppStore } from "./store.js";

/** Bundlers replace this, and then leave out what only development needs. */
declare const process: { env: { NODE_ENV?: string } };

/** With a `reducer` map, the store has the types that `configureStore` would give it. */
export function createApp<
  State,
  Middlewares extends Tuple<readonly Middleware<object, State>[]> = DefaultMiddlewares<State>,
  Enhancers extends Tuple<readonly StoreEnhancer[]> = DefaultEnhancers<Middlewares>,
>(options: AdoptedOptions<State, Middlewares, Enhancers>): App<AdoptedStore<State, Enhancers>>;
/** Resolves the modules and assembles them into one store. It is synchronous and starts nothing. */
export function createApp(options?: AppOptions): App;
export function createApp(options: object = {}): App<unknown> {
  return assembleApp(options);
}

function assembleApp(options: AppOptions, parent?: Core, bridge?: Bridge): App {
  checkOptions(options);
  const activity = createActivity();
  const listeners = new Set<() => void>();
  const emit = (): void => listeners.forEach((listener) => undoAll(core, [[listener]]));

  // The parts are filled in below, in an order in which none is read before it is set.
  const core = {
    options,
    parent,
    depth: parent ? parent.depth + 1 : 0,
    phase: "idle",
    busy: 0,
    nodes: new Set(),
    borrowed: new Set(),
    groups: new Set(),
    swapCount: 0,
    children: new Set(),
    cleanups: new Set([activity.forget]),
    track: activity.track,
    report: createReporter(options),
    changed: () => void (listeners.size && core.hub.notify(emit)),
  } as Core;
  const restorer = createRestorer(core);
  const boot = createBoot(core, restorer.load);
  core.hot = process.env.NODE_ENV !== "production" && options.hot ? createHot(core) : undefined;
  core.catalog = createCatalog(options.bindings ?? [], core.hot?.meet);
  core.kinds = createKinds(core);
  core.resolver = createResolver(core.catalog, createLender(core, parent), {
    kinds: options.features ?? [],
    depth: core.depth,
  });
  core.installer = createInstaller(core);
  core.lifecycle = createLifecycle(core, boot);
  core.holds = createHolds(core);
  core.loader = createLoader(core, restorer.handOver);
  core.hub = createAppStore(core);
  core.app = {
    ...createMembers(core),
    start: boot.start,
    dispose: boot.dispose,
    settle: activity.settle,
    child({ bridge, ...own } = {}) {
      if (core.phase === "disposed") throw disposedError();
      checkBridge(bridge);
      return assembleApp(inherit(core, own), core, bridge);
    },
    onGraphChange(listener) {
      const entry = (): void => listener();
      listeners.add(entry);
      return () => void listeners.delete(entry);
    },
  };
  cores.set(core.app, core);

  try {
    for (const swap of parent?.hot?.swaps ?? []) core.hot?.follow(...swap);
    if (parent) connectToParent(core, parent, bridge);
    for (const kind of options.features ?? []) core.kinds.partOf(kind);
    installModules(core);
  } catch (error) {
    void boot.dispose();
    throw error;
  }
  core.bootParts = [...core.kinds.parts.values()];
  if (options.snapshot) core.serverState = core.hub.peek();
  return core.app;
}

/** What is not bound here may come from the parent app or, for a token, from the user's own container. */
function createLender(core: Core, parent: Core | undefined): Lender {
  const fromApp = parent && lendFromParent(core, parent);
  const container = core.options.parent;
  return (source, key, isOwn) => {
    const { ref, code } = source;
    // The container is asked, not made a parent of ours: its singletons would capture our overrides.
    if (ref.$ref === "token" && !code && container?.isBound(ref.id))
      return () => ({ value: container.get(ref.id) });
    return fromApp?.(source, key, isOwn);
  };
}
