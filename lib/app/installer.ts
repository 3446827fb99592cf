import { nameOf, pathTo, type Node } from "../container/node.js";
import { fail, locate, type FaultSource } from "../errors.js";
import { BOOKS, type Facts } from "../module/facts.js";
import type { Undo } from "../types/index.js";
import { PROBE, readPath, reduceOwn } from "../module/state.js";
import type { Edit } from "../store/objects.js";
import type { Mount, Mounted } from "../store/tree.js";
import { whileBusy, type Core } from "./core.js";
import { undoAll } from "./kinds.js";

/** Puts nodes into the app and takes them out: their names, reducers and whatever their kinds add. */
export interface Installer {
  /** All or nothing. After a failure `fallback` is put back, in its order, and a fault in that is only reported. */
  install: (nodes: readonly Node[], fallback?: readonly Node[]) => void;
  /** Returns the edits that take back all that the node's reducers did. */
  uninstall: (node: Node) => Edit[];
  /** The enabled modules by instance. */
  modules: ReadonlyMap<string, Node>;
  /** Whether a node is half in and half out, so that nothing can be built on the graph just now. */
  isWorking: () => boolean;
  /** Runs a step during which that is so. */
  work: <T>(step: () => T) => T;
}

/** A module's reducers: its own, then its kinds' bookkeeping. */
export function mountsOf(facts: Facts): Mount[] {
  const { path = [], reducer, declared } = facts;
  const owner = facts.module.instance;
  const mounts: Mount[] = reducer
    ? [{ owner, path, handles: reducer.handles, reduce: (state, action) => reduceOwn(facts, state, action) }]
    : [];
  for (const { kind, bookkeeping } of declared) {
    if (bookkeeping) mounts.push({ ...bookkeeping, owner, path: [BOOKS, kind.feature, owner] });
  }
  return mounts;
}

/** The edits that remove all state of these nodes' modules. */
export const removalsOf = (nodes: readonly Node[]): Edit[] =>
  nodes.flatMap(({ facts }) => (facts ? mountsOf(facts).map(({ path }) => ({ path })) : []));

/** The edits for a node that leaves. Bookkeeping always goes; its own state only if it is not retained. */
export function leavingEdits(node: Node): Edit[] {
  let at = node;
  while (at.facts?.retain === undefined && at.owner) at = at.owner;
  const retained = at.facts?.retain ?? at.key === undefined;
  return node.enabled ? removalsOf([node]).filter(({ path }) => !retained || path[0] === BOOKS) : [];
}

export const instancesOf = (nodes: readonly Node[]): string[] =>
  nodes.filter(({ facts, enabled }) => facts && enabled).map(nameOf);

export function createInstaller(core: Core): Installer {
  const modules = new Map<string, Node>();
  const installed = new Map<Node, { mounted: Mounted[]; undos: [Undo | void, FaultSource][] }>();
  let order = 0;
  let working = 0;

  function attach(node: Node, onFault: (error: unknown, source: FaultSource) => void): void {
    const { facts } = node;
    const record = { mounted: [] as Mounted[], undos: [] as [Undo | void, FaultSource][] };
    node.order = ++order;
    core.nodes.add(node);
    installed.set(node, record);
    if (!node.owner) node.source?.instances.set(node.key, node);
    for (const { to } of node.edges) to.dependents.add(node);
    if (!facts) return;
    if (!facts.enabled) {
      for (const { kind, content } of facts.declared)
        record.undos.push([core.kinds.partOf(kind).skip?.(content, facts.module), { feature: kind.feature }]);
      return;
    }

    const { module } = facts;
    const rival = modules.get(module.instance);
    if (rival) {
      fail("DUPLICATE_NAME", `Two factories use this name:\n  ${identify(rival)}\n  ${identify(node)}`, {
        module: module.instance,
        fix: "Rename one, or use keyed() or own() on a single factory. After a hot update, pass `hot: true` to createApp.",
      });
    }
    modules.set(module.instance, node);
    if (core.options.wrapReducer) {
      facts.path?.forEach((_, at, path) => at && core.groups.add(path.slice(0, at).join(".")));
    }
    for (const mount of mountsOf(facts)) record.mounted.push(core.hub.mount(mount));
    try {
      // A reducer that chokes on stored state would fail every action of the app from now on.
      const stored = facts.reducer && readPath(core.hub.peek(), facts.path ?? []);
      if (stored !== undefined) reduceOwn(facts, stored, PROBE);
    } catch (error) {
      const source = { module: module.instance, feature: "reducers" };
      const fix = "Migrate that state, or rename the module.";
      onFault(locate(error, "STATE_CLASH", "It threw on the stored state", { ...source, fix }), source);
    }
    for (const { kind, content } of facts.declared) {
      const source = { module: module.instance, feature: kind.feature };
      try {
        const undo = core.kinds.partOf(kind).add?.(content, module);
        if (undo) record.undos.push([undo, source]);
      } catch (error) {
        onFault(error, source);
      }
    }
  }

  function uninstall(node: Node): Edit[] {
    const record = installed.get(node);
    if (!record) return [];
    installed.delete(node);
    core.nodes.delete(node);
    if (!node.owner) node.source?.instances.delete(node.key);
    const instance = node.facts?.module.instance ?? "";
    if (modules.get(instance) === node) modules.delete(instance);
    undoAll(core, record.undos);
    return record.mounted.map((each) => (each.unmount(), each.rollback()));
  }

  function install(nodes: readonly Node[], fallback: readonly Node[]): void {
    let at: Node | undefined;
    const refuse = (error: unknown, source?: FaultSource): never => {
      throw locate(error, "START_FAILED", "Adding it threw", { ...source, path: at && pathTo(at) });
    };
    try {
      for (at of nodes) attach(at, refuse);
      at = undefined;
      for (const [feature, part] of nodes.length ? core.kinds.parts : []) {
        try {
          part.afterAdd?.();
        } catch (error) {
          refuse(error, { feature });
        }
      }
    } catch (error) {
      takeBack(nodes, fallback);
      refuse(error);
    }
  }

  function takeBack(nodes: readonly Node[], fallback: readonly Node[]): void {
    const rollbacks = new Map<Node, Edit[]>();
    for (const node of [...nodes].reverse()) {
      rollbacks.set(node, uninstall(node));
      for (const { to } of node.edges) to.dependents.delete(node);
      core.resolver.discard(node);
    }
    for (const node of fallback) attach(node, core.report);
    // Their reducers are mounted anew, and no longer know the state from before a load that is under way.
    core.holds.commit(fallback);

    // A kind may have dispatched meanwhile, which gives state to whichever reducers were mounted.
    const gone = nodes.filter((node) => !modules.has(nameOf(node)));
    const edits = gone
      .flatMap((node) => rollbacks.get(node) as Edit[])
      .filter(({ path, value }) => readPath(core.hub.peek(), path) !== value);
    if (edits.length || fallback.length) core.hub.announce("unload", instancesOf(gone), edits);
  }

  function work<T>(step: () => T): T {
    working++;
    try {
      return whileBusy(core, step);
    } finally {
      working--;
    }
  }

  return {
    install: (nodes, fallback = []) => work(() => install(nodes, fallback)),
    uninstall: (node) => work(() => uninstall(node)),
    isWorking: () => working > 0,
    work,
    modules,
  };
}

/** Tells two factories apart by how they were reached and, where the build kept it, by their name. */
function identify(node: Node): string {
  const code = node.source?.code;
  const name = (code?.original ?? code)?.name;
  return pathTo(node).join(" -> ") + (name ? ` (factory ${name})` : "");
}
