import { DEV } from "../common/development.js";
import { fail, locate, type FaultSource } from "../common/errors.js";
import { ownerOf } from "../common/names.js";
import { readPath } from "../common/objects.js";
import { nameOf, namesOf, pathTo } from "../container/instance.js";
import { isNew, move } from "../container/phases.js";
import type { Instance } from "../container/records.js";
import { BOOKS, type ModuleInfo } from "../module/info.js";
import { PROBE, reduceOwn } from "../module/state.js";
import type { Edit } from "../store/edits.js";
import type { Mount, Mounted } from "../store/tree.js";
import type { Undo } from "../types/index.js";
import type { Base } from "./base.js";
import type { Kinds } from "./kinds.js";

/** Puts instances into the app and takes them out: their names, reducers and whatever their kinds add. */
export interface Installer {
  /** The installed instances, each after its dependencies. */
  instances: () => Instance[];
  has: (instance: Instance) => boolean;
  /** The enabled modules by name. */
  modules: ReadonlyMap<string, Instance>;
  /** For each module's name, the names of the modules that have been seen to own an instance of it. */
  owners: Map<string, Set<string>>;
  /**
   * All or nothing: after a failure the instances are discarded. A hot swap gives its old instances as `fallback`.
   * Those are then put back, and their own faults are only reported.
   */
  install: (instances: readonly Instance[], fallback?: readonly Instance[]) => void;
  /** The load that brought these, with their dependencies, has succeeded. */
  commit: (instances: readonly Instance[]) => void;
  /** The same for a hot swap, whose state counts at once. Its kinds hear of it when the result is called, after the start. */
  commitSwap: (instances: readonly Instance[]) => () => void;
  /** The load that brought these, with their dependencies, has failed. */
  markFailed: (instances: readonly Instance[]) => void;
  /** Returns the edits for the instance's leaving. Before its commit, they take back all that its reducers did. */
  uninstall: (instance: Instance) => Edit[];
}

interface Installation {
  mounted: Mounted[];
  undos: [Undo | void, FaultSource?][];
  isCommitted: boolean;
  hasFailed: boolean;
}

type OnFault = (error: unknown, source: FaultSource) => void;

interface Uses extends Pick<Base, "store" | "resolver" | "turns" | "faults"> {
  kinds: Kinds;
  /** A child app shares its parent's. */
  owners: Installer["owners"] | undefined;
}

export function createInstaller(uses: Uses): Installer {
  const { store, kinds, resolver, turns, faults, owners = new Map<string, Set<string>>() } = uses;
  const installed = new Map<Instance, Installation>();
  const modules = new Map<string, Instance>();
  let order = 0;

  function attach(instance: Instance, onFault: OnFault): void {
    const { info } = instance;
    const installation: Installation = { mounted: [], undos: [], isCommitted: false, hasFailed: false };
    // An instance that a failed hot swap puts back keeps its phase.
    if (isNew(instance)) move(instance, "installed");
    instance.order = ++order;
    installed.set(instance, installation);
    if (!instance.owner) instance.registration?.instances.set(instance.key, instance);
    for (const { to } of instance.edges) to.dependents.add(instance);
    if (!info) return;

    const { module, enabled } = info;
    if (instance.registration) instance.registration.moduleName = module.name;
    if (enabled) {
      takeName(instance, module.instance);
      noteOwner(owners, instance);
      for (const mount of mountsOf(instance)) installation.mounted.push(store.mount(mount));
      tryStoredState(info, onFault);
    }
    for (const { kind, content } of info.features) {
      try {
        const undo = kinds.partOf(kind)[enabled ? "add" : "skip"]?.(content, module);
        if (undo) installation.undos.push([undo, { module: module.instance, feature: kind.feature }]);
      } catch (error) {
        onFault(error, { module: module.instance, feature: kind.feature });
      }
    }
  }

  /** Copies parent modules' state into the store. The app's own modules come first, since they have the first right to a place. */
  function trackParents(instances: readonly Instance[]): void {
    for (const each of instances)
      if (each.fromParent) installed.get(each)?.undos.push([each.fromParent.track?.()]);
  }

  function takeName(instance: Instance, name: string): void {
    const rival = modules.get(name);
    if (rival) failDuplicate(name, rival, instance);
    modules.set(name, instance);
  }

  /** A reducer that chokes on stored state would fail every action of the app from now on. */
  function tryStoredState(info: ModuleInfo, onFault: OnFault): void {
    try {
      const stored = info.reducer && readPath(store.peek(), info.path ?? []);
      if (stored !== undefined) reduceOwn(info, stored, PROBE);
    } catch (error) {
      const source = { module: info.module.instance, feature: "reducers" };
      const fix = DEV && "Migrate that state, or rename the module.";
      onFault(
        locate(error, "STATE_CLASH", DEV && "It threw on the stored state", { ...source, fix }),
        source,
      );
    }
  }

  function install(instances: readonly Instance[], fallback: readonly Instance[]): void {
    let at: Instance | undefined;
    const refuse = (error: unknown, source?: FaultSource): never => {
      throw locate(error, "START_FAILED", DEV && "Adding it threw", { ...source, path: at && pathTo(at) });
    };
    try {
      for (at of instances) attach(at, refuse);
      at = undefined;
      trackParents(instances);
      for (const [feature, part] of instances.length ? kinds.parts : []) {
        try {
          part.afterAdd?.();
        } catch (error) {
          refuse(error, { feature });
        }
      }
    } catch (error) {
      takeBack(instances, fallback);
      refuse(error);
    }
  }

  function takeBack(instances: readonly Instance[], fallback: readonly Instance[]): void {
    const rollbacks = new Map<Instance, Edit[]>();
    for (const instance of [...instances].reverse()) {
      rollbacks.set(instance, uninstall(instance));
      for (const { to } of instance.edges) to.dependents.delete(instance);
      resolver.discard(instance);
    }
    for (const instance of fallback) attach(instance, faults.report);
    trackParents(fallback);
    // Mounted anew, the fallback's reducers have no earlier state to roll back to. So their load counts as done.
    commit(fallback);

    // A kind may have dispatched meanwhile, which gives state to whichever reducers were mounted.
    const gone = instances.filter((instance) => !modules.has(nameOf(instance)));
    const edits = gone
      .flatMap((instance) => rollbacks.get(instance) as Edit[])
      .filter(({ path, value }) => readPath(store.peek(), path) !== value);
    if (edits.length || fallback.length) store.announce("unload", namesOf(gone), edits);
  }

  /** Sets a mark on these instances, and on their dependencies, as far as no load has committed them. */
  function markUncommitted(instances: readonly Instance[], mark: "isCommitted" | "hasFailed"): Instance[] {
    const marked = [];
    const queue = [...instances];
    for (const instance of queue) {
      const installation = installed.get(instance);
      if (!installation || installation.isCommitted || installation[mark]) continue;
      installation[mark] = true;
      marked.push(instance);
      for (const { to } of instance.edges) queue.push(to);
    }
    return marked;
  }

  function commit(instances: readonly Instance[]): void {
    for (const { info } of markUncommitted(instances, "isCommitted")) void kinds.tell(info, "didLoad");
  }

  function commitSwap(instances: readonly Instance[]): () => void {
    const marked = new Map(
      markUncommitted(instances, "isCommitted").map((each) => [each, installed.get(each)]),
    );
    return () => {
      for (const [instance, installation] of marked)
        if (installed.get(instance) === installation) void kinds.tell(instance.info, "didLoad");
    };
  }

  function uninstall(instance: Instance): Edit[] {
    const installation = installed.get(instance);
    if (!installation) return [];
    const { mounted, undos, isCommitted, hasFailed } = installation;
    void kinds.tell(instance.info, "willRemove", hasFailed && !isCommitted);
    installed.delete(instance);
    if (!instance.owner) instance.registration?.instances.delete(instance.key);
    const name = instance.info?.module.instance ?? "";
    if (modules.get(name) === instance) modules.delete(name);
    faults.undoAll(undos);
    for (const each of mounted) each.unmount();
    return isCommitted ? leavingEdits(instance) : mounted.map((each) => each.rollback());
  }

  return {
    instances: () => [...installed.keys()],
    has: (instance) => installed.has(instance),
    modules,
    owners,
    install: (instances, fallback = []) => turns.editGraph(() => install(instances, fallback)),
    commit,
    commitSwap,
    markFailed: (instances) => void markUncommitted(instances, "hasFailed"),
    uninstall: (instance) => turns.editGraph(() => uninstall(instance)),
  };
}

/** An `own` instance has its owner's name as its key. Any other key is the user's, whatever it looks like. */
export function noteOwner(owners: Installer["owners"], { owner, info }: Instance): void {
  if (!owner || info?.module.key === undefined) return;
  const { name, key } = info.module;
  owners.set(name, (owners.get(name) ?? new Set<string>()).add(ownerOf(key)[1]));
}

function failDuplicate(module: string, ...rivals: Instance[]): never {
  /** Tells two factories apart by how they were reached and, where the build kept it, by their name. */
  const identify = (instance: Instance): string => {
    const factory = instance.registration?.factory;
    const name = (factory?.original ?? factory)?.name;
    return `\n  ${pathTo(instance).join(" -> ")}${name ? ` (factory ${name})` : ""}`;
  };
  const fix =
    DEV &&
    "Rename one, or use keyed() or own() on a single factory. After a hot update, pass `hot: true` to createApp.";
  return fail("DUPLICATE_NAME", DEV && `Two factories use this name:${rivals.map(identify).join("")}`, {
    module,
    fix,
  });
}

/** A module's reducers: its own, then its kinds' bookkeeping. */
export function mountsOf(instance: Instance): Mount[] {
  const { info } = instance;
  if (!info) return [];
  const { path = [], reducer, features } = info;
  const owner = info.module.instance;
  const mounts: Mount[] = [];
  if (reducer) {
    const merge = info.mergeSnapshot;
    mounts.push({
      owner,
      instance,
      path,
      handles: reducer.handles,
      reduce: (state, action) => reduceOwn(info, state, action),
      mergeSnapshot: merge
        ? (current, incoming) => merge(current === undefined ? info.initialState : current, incoming)
        : reducer.mergeSnapshot,
    });
  }
  for (const { kind, bookkeeping } of features) {
    if (bookkeeping) mounts.push({ ...bookkeeping, owner, instance, path: [BOOKS, kind.feature, owner] });
  }
  return mounts;
}

/** The edits that remove all state of an instance. */
export const removalsOf = (instance: Instance): Edit[] => mountsOf(instance).map(({ path }) => ({ path }));

/** The edits for an instance that leaves. Bookkeeping always goes; its own state only if it is not retained. */
export function leavingEdits(instance: Instance): Edit[] {
  let at = instance;
  while (at.info?.retain === undefined && at.owner) at = at.owner;
  const isRetained = instance.isEjected || (at.info?.retain ?? at.key === undefined);
  return instance.enabled ? removalsOf(instance).filter(({ path }) => !isRetained || path[0] === BOOKS) : [];
}
