import { isPlainObject } from "redux";
import { dependenciesOf, nameOf, reach } from "../../container/instance.js";
import type { SharedRef } from "../../container/markers.js";
import type { Hold, Instance } from "../../container/records.js";
import type { Registry } from "../../container/registry.js";
import { locate } from "../../errors.js";
import { BOOKS } from "../../module/info.js";
import { PROBE, reduceOwn } from "../../module/state.js";
import { last, read, readPath } from "../../objects.js";
import type { ModularStore } from "../../store/createStore.js";
import type { Edit } from "../../store/edits.js";
import type { Snapshot, Undo } from "../../types/index.js";
import type { Installer } from "../install.js";
import type { Load, Loader } from "../load.js";
import { lazyNamed } from "../lookup.js";
import { all, type Pending } from "../steps.js";
import type { Stopper } from "../stop.js";
import { checkSnapshot, refuse } from "./format.js";

/** Gives an app the state and the lazy modules of snapshots. */
export interface Restorer {
  /** Loads the lazy modules of the snapshot that the app was made from. */
  loadFirst: () => Pending;
  /** A load of the snapshot's lazy modules that also sets its state. Throws if it is no snapshot. */
  hydrate: (snapshot: Snapshot, isDeferred?: boolean) => Load;
  /** Whether a module that is about to start has, unused, the state that its `init` led to elsewhere. */
  isHydrated: (instance: Instance) => boolean;
}

export function createRestorer(
  first: Snapshot | undefined,
  store: ModularStore,
  registry: Registry,
  { modules }: Installer,
  loader: Loader,
  release: Stopper["release"],
): Restorer {
  let unloaded = first;
  /** For each module whose `init` has ended elsewhere, and that has not started since: the snapshot's state. */
  const initialized = new Map<string, unknown>();
  const remember = ({ state, initialized: names = [] }: Snapshot): void =>
    names.forEach((name) => initialized.set(name, state));
  if (first) remember(first);

  // A snapshot holds each of its modules until something else has loaded that too.
  const held = new Set<Hold>();
  loader.onEnd(({ by, holds }) => {
    const isOwn = by === "snapshot";
    const done = isOwn ? holds.filter(({ instance }) => instance.holds.size > 1) : takenOverBy(holds);
    if (isOwn) for (const hold of holds) held.add(hold);
    if (done.length) void release(done.filter((hold) => held.delete(hold)));
  });

  function takenOverBy(holds: Hold[]): Hold[] {
    const taken = reach(held.size ? holds.map(({ instance }) => instance) : [], dependenciesOf);
    return [...held].filter(({ instance }) => taken.has(instance));
  }

  /** An id that is not registered names a module that is gone. Its state is carried along. */
  const refsOf = ({ loaded }: Snapshot): SharedRef[] => loaded.flatMap((id) => lazyNamed(registry, id) ?? []);

  /** Edits that set whole states of modules and plain reducers, and leave their neighbours in a group alone. */
  function editsFor(incoming: unknown, current: unknown, above: string[], isKnown: boolean): Edit[] {
    return Object.entries(incoming as object).flatMap(([key, value]: [string, unknown]) => {
      const path = [...above, key];
      const place = store.placeAt(path);
      if (place === "group" && !isPlainObject(value)) refuse(`has no object at "${path.join(".")}"`);
      const isGroup = place === "group" || key.endsWith("#") || path[0] === BOOKS;
      const isWhole =
        place === "reducer" || last(above)?.endsWith("#") || (path[0] === BOOKS && above.length > 1);
      // What nothing is mounted at may be a module or a group. Laying its keys over the current ones suits both.
      const mayBeGroup = isKnown && isPlainObject(read(current, key));
      const descends = !isWhole && isPlainObject(value) && (isGroup || mayBeGroup);
      return descends ? editsFor(value, read(current, key), path, isGroup) : { path, value };
    });
  }

  function setState(snapshot: Snapshot): Undo {
    const { state } = snapshot;
    const before = store.redux.getState();
    const edits = editsFor(state, before, [], true);
    const changed: string[] = [];
    for (const [module, { info }] of modules) {
      const own = info?.reducer && readPath(state, info.path ?? []);
      if (!info || own === undefined) continue;
      changed.push(module);
      try {
        reduceOwn(info, own, PROBE);
      } catch (error) {
        throw locate(error, "BAD_SNAPSHOT", "Its reducer threw on the snapshot's state", { module });
      }
    }
    remember(snapshot);

    store.announce("hydrate", changed, edits);
    return () =>
      store.announce(
        "hydrate",
        changed,
        edits.map(({ path }) => ({ path, value: readPath(before, path) })),
      );
  }

  return {
    loadFirst() {
      const refs = unloaded ? refsOf(unloaded) : [];
      unloaded = undefined;
      // Their code is fetched side by side, but `optional` and the order of modules depend on who arrives first.
      let after: Pending;
      for (const ref of refs) {
        // One that was loaded before the start has its holder, and no later load would take it over.
        if (registry.find(ref)?.needs) continue;
        const { promise } = loader.load([ref], { by: "snapshot", after });
        // A failure has been reported, and must not keep the rest of the page from working.
        after = all([after, promise.catch(() => undefined)]);
      }
      return after;
    },

    hydrate(snapshot, isDeferred) {
      checkSnapshot(snapshot);
      return loader.load(refsOf(snapshot), {
        by: "snapshot",
        isDeferred,
        beforeStart: () => setState(snapshot),
      });
    },

    isHydrated(instance) {
      const name = nameOf(instance);
      const state = initialized.get(name);
      const path = instance.info?.path;
      return initialized.delete(name) && !!path && readPath(state, path) === readPath(store.peek(), path);
    },
  };
}
