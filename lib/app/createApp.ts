import type {
  Action,
  EnhancedStore,
  Middleware,
  StoreEnhancer,
  Tuple,
  UnknownAction,
} from "@reduxjs/toolkit";
import { DEV } from "../common/development.js";
import { describe, fail } from "../common/errors.js";
import { addTo } from "../common/objects.js";
import { actAs, originOf } from "../common/origins.js";
import { markHandled } from "../common/steps.js";
import { createBindings } from "../container/bindings.js";
import { asFactory, asShared } from "../container/checks.js";
import type { BareRef, BindingRef, Isolation, LazyRef, SharedRef } from "../container/markers.js";
import type { FromParent, Run } from "../container/records.js";
import { createRegistry } from "../container/registry.js";
import { createResolver } from "../container/resolver.js";
import { infoOf } from "../module/info.js";
import { checkKinds } from "../module/order.js";
import type { AdoptedOptions, AsRootState, MovingOptions, RenamedOptions } from "../types/adopted.js";
import type {
  AdoptedStore,
  App,
  AppOptions,
  Bridge,
  DefaultEnhancers,
  DefaultMiddlewares,
  ModuleLists,
  Ref,
  Undo,
} from "../types/index.js";
import { createActivity } from "./activity.js";
import { createAppStore, disposedError, type AppPhase, type Base, type Isolator } from "./base.js";
import { bindActions, bindSelectors, excuseGetters } from "./bindToStore.js";
import { checkAppOptions, checkChildOptions } from "./checks/given.js";
import { checkListedNames, watchLateKinds, watchLateThunks } from "./checks/resets.js";
import { checkStarted, expectStart, watchRetained } from "./checks/running.js";
import { connect } from "./child/connect.js";
import { createAskParent, createParent, inherit, type Parent } from "./child/parent.js";
import { createFaults } from "./faults.js";
import { createFences, type Fences } from "./fences.js";
import { reactInterfaces, type AppForReact } from "./forReact.js";
import { createInstaller, type Installer } from "./install.js";
import type { createIsolator } from "./isolation.js";
import { createKinds } from "./kinds.js";
import type { createLazies, Fetch, Lazies } from "./lazy.js";
import { createLifetime, createProgress } from "./lifetime.js";
import { boot, createLoader } from "./load.js";
import { createGraphListeners, createLookup, describeGraph } from "./lookup.js";
import { select } from "./selection.js";
import { createSignOut, type FamilyMember } from "./signOut.js";
import { createRestorer } from "./snapshot/restore.js";
import { checkSnapshot } from "./snapshot/state.js";
import { takeSnapshot } from "./snapshot/take.js";
import { createStart } from "./start.js";
import { createDestroy, createStopper, isAlive, sourceOf } from "./stop.js";
import { createHot, type Hot } from "./swap/hot.js";
import { createRebuild } from "./swap/rebuild.js";
import { alias, createReplace } from "./swap/replace.js";
import { followEdits } from "./swap/vite.js";
import { createTools } from "./tools.js";
import { createTurns } from "./turns.js";

/** With the options of `configureStore` alone, the store has the type that it would give. */
export function createApp<
  State,
  A extends Action = UnknownAction,
  Middlewares extends Tuple<readonly Middleware<object, State>[]> = DefaultMiddlewares<State>,
  Enhancers extends Tuple<readonly StoreEnhancer[]> = DefaultEnhancers<Middlewares>,
  Preloaded extends object | undefined = State & object,
>(
  options: RenamedOptions<State, A, Middlewares, Enhancers, Preloaded>,
): App<EnhancedStore<AsRootState<State>, A, Enhancers>>;
/** With modules beside a `reducer`, `dispatch` also takes thunks that read their state. */
export function createApp<
  State,
  Middlewares extends Tuple<readonly Middleware<object, State>[]> = DefaultMiddlewares<State>,
  Enhancers extends Tuple<readonly StoreEnhancer[]> = DefaultEnhancers<Middlewares>,
>(options: AdoptedOptions<State, Middlewares, Enhancers>): App<AdoptedStore<AsRootState<State>, Enhancers>>;
/** `createApp<RootState>(…)` keeps that type while its slices move from `reducer` to `modules`. */
export function createApp<State = never>(
  options: NoInfer<MovingOptions<State>>,
): App<AdoptedStore<AsRootState<State>, DefaultEnhancers<DefaultMiddlewares<State>>>>;
/** Resolves the modules and assembles them into one store. It is synchronous and starts nothing. */
export function createApp(options?: AppOptions): App;
export function createApp(options: object = {}): App<unknown> {
  if (DEV) checkAppOptions(options);
  return assemble(options);
}

/** The app whose store gave this `getState` to a thunk, a middleware or RTK Query's `baseQuery`. */
export function appOf(getState: () => unknown): App {
  const fix = DEV && "Pass the getState function itself, as a store that createApp made gives it.";
  return (
    reactInterfaces.get(getState)?.app ??
    fail("BAD_ARGUMENT", DEV && `appOf got ${describe(getState)}, which is no app's getState.`, { fix })
  );
}

/** What an app does to its child apps. */
interface Child extends Pick<App, "dispose"> {
  parts: FamilyMember;
  hot?: Hot | undefined;
}

/** What a child app is made from, beside its options. */
interface Above {
  parent: Parent;
  forReact: AppForReact;
  bridge: Bridge;
  scope: readonly string[];
  /** How many of its bindings it inherits. */
  inherited: number;
  hot?: Hot | undefined;
  owners: Installer["owners"];
  fences: Fences;
  add: (child: Child) => Undo;
}

/** Builds the parts of an app, each from those before it. The few functions that reach a later part run only later. */
function assemble(options: AppOptions, above?: Above): App {
  const { modules = [], features = [], parent, snapshot } = options;
  if (snapshot !== undefined) checkSnapshot(snapshot);
  const given = (options.bindings ?? []) as unknown as readonly BindingRef[];
  const scope = above?.scope ?? [];
  const children = new Set<Child>();
  const disposeListeners = new Set<() => void>();
  let hasSnapshot = false;
  let lazyPart: Lazies | undefined;
  let isolatorPart: Isolator | undefined;

  // The store, and what every part reports to.
  const phase: AppPhase = { now: "idle" };
  const turns = createTurns();
  const faults = createFaults(options.onError);
  const fences = above?.fences ?? createFences();
  const { track, noteHook, settle, forget } = createActivity();
  const store = createAppStore(options, { faults, fences, track, isolator });
  const { redux } = store;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- a store's functions use no `this`
  const { dispatch, getState } = redux;
  const [onGraphChange, graphChanged] = createGraphListeners(store.notify, faults);

  // The container.
  const registry = createRegistry({ getApp: () => app, bindings: given, parent }, above?.forReact.registry);
  const bindings = createBindings();
  const connection =
    above && connect({ phase, store, registry, parent: above.parent, modules, onSwap: followParent });
  const [destroy, destroying] = createDestroy({ faults, turns, track, isolator });
  const traits = { kinds: features, depth: scope.length };
  const resolver = createResolver(
    registry,
    bindings,
    createAskParent(parent, connection?.ask),
    traits,
    destroy,
  );
  const base: Base = {
    phase,
    store,
    turns,
    faults,
    fences,
    track,
    noteHook,
    graphChanged,
    registry,
    bindings,
    resolver,
    isolator,
  };

  // Loading.
  const kinds = createKinds({
    store,
    faults,
    listed: features,
    assemble: (kind) => kind.assemble?.(app, tools),
  });
  const installer = createInstaller({ ...base, kinds, owners: above?.owners });
  const stopper = createStopper({ ...base, kinds, installer });
  const progress = createProgress(options.onStatus, faults);
  const start = createStart({ ...base, kinds, stopper, paramsFor, onRunning: progress.onRunning });
  const fetch: Fetch = (unfetched) => (lazies() as Lazies).fetch(unfetched);
  const adopt = DEV && options.hot ? (ref: SharedRef) => hot?.adopt(ref) : undefined;
  const loader = createLoader({ ...base, installer, start, stopper, fetch, adopt });
  const parts = { ...base, kinds, installer, stopper, start, loader, fetch, lazies, children };

  // What is built on loading.
  const lookup = createLookup({ ...parts, adopt });
  const signOut = createSignOut({ ...parts, prefetch: lookup.prefetch });
  const tools = createTools({
    ...parts,
    signOut,
    parent: above?.forReact.app,
    scope,
    hasSnapshot: () => hasSnapshot,
  });
  const restorer = createRestorer({ ...parts, first: snapshot });
  const rebuild = createRebuild({ ...parts, onSwap: () => forReact.swapCount++ });
  const replace = createReplace({
    ...parts,
    rebuild,
    onReplaced(registration, factory, isNewest) {
      if (alias(registry, factory, registration)) bindAlias(factory);
      if (DEV && isNewest) hot?.spread(registration.ref, factory);
    },
  });
  const hot =
    DEV && options.hot
      ? createHot({ ...parts, replace, ownBindings: given.slice(above?.inherited) })
      : undefined;
  const lifetime = createLifetime({
    ...parts,
    progress,
    beforeStart: restorer.loadFirst,
    *beforeDispose() {
      for (const child of [...children].reverse()) yield child.dispose();
      connection?.close();
      for (const each of [forget, ...disposeListeners]) each();
    },
    *afterDispose() {
      yield destroying();
      connection?.release();
      yield* kinds.dispose();
      leaveParent?.();
      graphChanged();
    },
  });

  /** The first lazy reference that the app has met brings this part. */
  function lazies(): Lazies | undefined {
    const [first] = registry.lazies.values();
    const create = (first?.ref as LazyRef | undefined)?.createPart as typeof createLazies | undefined;
    return (lazyPart ??= create?.(parts));
  }

  /** The first isolated reference brings this one. */
  function isolator(isolation?: Isolation): Isolator | undefined {
    return (isolatorPart ??= (isolation?.createPart as typeof createIsolator | undefined)?.(parts));
  }

  function paramsFor(run: Run): () => object {
    const hydrated = restorer.isHydrated(run.instance);
    const showStatus = (message: string): unknown => isAlive(run) && progress.show(run.instance, message);
    const origin = originOf(sourceOf(run));
    const send = (action: unknown): unknown =>
      actAs(origin, () => (run.fence?.dispatch ?? dispatch)(action as never));

    return () => ({
      hydrated,
      ...kinds.hookParams,
      app,
      dispatch: send,
      getState,
      signal: run.controller?.signal,
      showStatus,
    });
  }

  /** The parent has swapped an instance that this app shares. */
  function followParent(fromParent: FromParent): void {
    const seeds = installer.instances().filter((each) => each.fromParent === fromParent);
    if (phase.now !== "disposed") void faults.attempt(() => rebuild(seeds, () => undefined));
  }

  /** Makes the container answer for a reference that stands for another. */
  const bindAlias = (ref: BareRef): void => bindings.alias(ref, () => app.get(ref as Ref));

  const app: App = {
    store: redux,
    container: bindings.container,
    ...lookup,
    ...lifetime,
    bind(ref) {
      const { actions, selectors } = infoOf(app.get(ref), "app.bind").module;
      return {
        actions: bindActions(actions, dispatch),
        values: DEV ? excuseGetters(bindSelectors(selectors, getState)) : bindSelectors(selectors, getState),
      } as never;
    },
    feature(kind) {
      if (DEV) checkKinds([kind]);
      return kinds.partOf(kind).api as never;
    },
    replace(target, next) {
      const [ref, factory] = [asShared(target), asFactory(next, DEV && "The factory given to replace()")];
      if (DEV) hot?.adoptBelow(ref, factory);
      return replace(ref, factory);
    },
    reset: signOut.reset,
    restart: (options = {}) => signOut.restart(options, fences.running()),
    settle: DEV ? (limits) => settle(limits).then(() => checkStarted(phase, installer, kinds)) : settle,
    snapshot(lists?: ModuleLists) {
      hasSnapshot = true;
      const selection = lists && select(lists, parts);
      if (DEV && lists) checkListedNames(lists, parts);
      return takeSnapshot(store, lazies(), installer.instances(), selection);
    },
    hydrate: (snapshot) => markHandled(new Promise((resolve) => resolve(restorer.hydrate(snapshot).promise))),
    child(own = {}) {
      if (phase.now === "disposed") throw disposedError();
      checkChildOptions(own);
      return assemble(inherit(options, own), {
        parent: createParent({ ...parts, above: above?.parent }),
        forReact,
        bridge: own.bridge ?? {},
        scope: [...scope, own.id ?? ""],
        inherited: given.length,
        hot,
        owners: installer.owners,
        fences,
        add: (child) => addTo(children, child),
      });
    },
    graph: () => describeGraph(installer.instances(), phase, bindings.graphIdOf),
    onGraphChange,
  };

  const forReact: AppForReact = {
    app,
    parent: above?.forReact,
    store,
    tracked: connection?.tracked,
    isDisposed: () => phase.now === "disposed",
    onDispose: (each) => addTo(disposeListeners, each),
    ...(DEV && { expectStart: () => expectStart(phase, installer, kinds) }),
    faults,
    registry,
    isolator,
    load: (ref) => loader.load([ref], { by: "react", isDeferred: true }),
    hydrate: (snapshot) => restorer.hydrate(snapshot, true),
    release: loader.release,
    restart: (hold) => start([hold], () => undefined),
    parts: kinds.parts,
    firstParts: [],
    instances: installer.instances,
    swapCount: 0,
    modules: installer.modules,
  };
  for (const key of [app, redux, ...store.getters]) reactInterfaces.set(key, forReact);
  const leaveParent = above?.add({ dispose: app.dispose, parts, hot });

  try {
    if (DEV) {
      watchRetained(store, installer);
      watchLateThunks(store);
      watchLateKinds(store, kinds);
    }
    if (DEV && hot && !above?.hot) disposeListeners.add(followEdits(hot));
    if (DEV) for (const swap of above?.hot?.swaps ?? []) hot?.follow(...swap);
    for (const { target } of given) bindAlias(target);
    if (above) connection?.open(above.bridge, above.forReact.app, installer.modules, scope.length);
    for (const kind of features) kinds.partOf(kind);
    boot(modules, parts);
  } catch (error) {
    void app.dispose();
    throw error;
  }
  // During the boot, two lazy references that share an id are a mistake. After it, the later one is an update.
  if (DEV) registry.onLazy = hot?.meet;
  forReact.firstParts = [...kinds.parts.values()];
  if (snapshot) forReact.serverState = store.peek();
  return app;
}
