import { dependenciesOf, nameOf, reach } from "../../container/instance.js";
import type { SharedRef } from "../../container/markers.js";
import type { Hold, Instance } from "../../container/records.js";
import type { Registry } from "../../container/registry.js";
import { locate } from "../../errors.js";
import { PROBE, reduceOwn } from "../../module/state.js";
import { read, readPath } from "../../objects.js";
import type { ModularStore } from "../../store/createStore.js";
import { applyEdits, type Edit } from "../../store/edits.js";
import { editsIn, OWN_ACTION } from "../../store/tree.js";
import type { Snapshot, Undo } from "../../types/index.js";
import type { Installer } from "../install.js";
import type { Load, Loader } from "../load.js";
import { lazyNamed } from "../lookup.js";
import { all, type Pending } from "../steps.js";
import type { Stopper } from "../stop.js";
import { checkSnapshot } from "./format.js";
import { editsFor, pathOf } from "./places.js";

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
  /** For each snapshot that waits for its code, the places that later ones have set meanwhile. */
  const waiting = new Set<Edit[]>();
  /** The modules whose `init` has ended elsewhere, and that have not started since, with their paths. */
  const initialized = new Map<string, string[]>();
  let listening: Undo | undefined;

  function remember({ initialized: names = [] }: Snapshot): void {
    for (const name of names) {
      initialized.set(name, pathOf(name));
      // A reset, an unload or another snapshot may take that state away.
      listening ??= store.use(() => (next) => (action) => {
        for (const { path } of read(action, "type") === `${OWN_ACTION}set` ? [] : (editsIn(action) ?? [])) {
          for (const [name, at] of initialized)
            if (path.every((key, i) => key === at[i])) initialized.delete(name);
        }
        return next(action);
      });
    }
  }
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

  function setState(snapshot: Snapshot, overtaken: Edit[]): Undo {
    const state = applyEdits(snapshot.state, overtaken) ?? {};
    const before = store.redux.getState();
    const edits = editsFor(store, state, before);
    const changed: string[] = [];
    let module: string | undefined;
    try {
      for (const [name, { info }] of modules) {
        const own = info?.reducer && readPath(state, info.path ?? []);
        if (!info || own === undefined) continue;
        changed.push((module = name));
        reduceOwn(info, own, PROBE);
      }
      module = undefined;
      store.announce("hydrate", changed, edits);
    } catch (error) {
      throw locate(error, "BAD_SNAPSHOT", "Setting the snapshot's state threw", { module });
    }
    remember(snapshot);
    for (const earlier of waiting) {
      if (earlier === overtaken) break;
      for (const { path } of edits) earlier.push({ path });
    }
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
      const overtaken: Edit[] = [];
      waiting.add(overtaken);
      const load = loader.load(refsOf(snapshot), {
        by: "snapshot",
        isDeferred,
        beforeStart: () => setState(snapshot, overtaken),
      });
      const end = (): unknown => waiting.delete(overtaken);
      load.promise.then(end, end);
      return load;
    },

    isHydrated: (instance) => initialized.delete(nameOf(instance)),
  };
}
