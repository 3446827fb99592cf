import { all, type Pending } from "../../common/steps.js";
import { dependenciesOf, inOrder, reach } from "../../container/instance.js";
import type { SharedRef } from "../../container/markers.js";
import type { Hold, Instance } from "../../container/records.js";
import type { Registry } from "../../container/registry.js";
import type { ModularStore } from "../../store/createStore.js";
import type { Snapshot } from "../../types/index.js";
import type { Load, Loader, LoadOptions } from "../load.js";
import type { Stopper } from "../stop.js";
import { createOpenSnapshots, type OpenSnapshots, type SetState } from "./openSnapshots.js";

/** A snapshot's `loaded` list: how it is written, and how its modules are loaded again. */
export interface SnapshotLoads extends Pick<OpenSnapshots, "followReset"> {
  idsOf: (isTaken: (instance: Instance) => boolean) => string[];
  /** One load each, for the snapshot that an app was made from. One that fails leaves the others be. */
  loadEach: (snapshot: Snapshot) => Pending;
  /** One load for all, which also sets the state. */
  loadAll: (snapshot: Snapshot, options: LoadOptions, setState: SetState) => Load;
}

const broughtBy = ({ via }: Instance): Instance[] => (typeof via === "object" && via.needs ? [via] : []);

export function createSnapshotLoads(
  store: ModularStore,
  registry: Registry,
  loader: Loader,
  release: Stopper["release"],
  named: (id: string) => SharedRef | undefined,
): SnapshotLoads {
  const { open, followReset } = createOpenSnapshots(store);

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
  const refsOf = ({ loaded }: Snapshot): SharedRef[] => loaded.flatMap((id) => named(id) ?? []);

  return {
    followReset,

    idsOf(isTaken) {
      const ids = new Map<Instance, string>();
      for (const [id, { ref }] of registry.lazies) {
        for (const [key, instance] of registry.resolve(ref)[0].instances) {
          if (isTaken(instance)) ids.set(instance, `${id as string}${key === undefined ? "" : `#${key}`}`);
        }
      }
      // Each comes after those that brought it, so that loading them in turn installs all in the same order again.
      const ordered = inOrder(ids.keys()).flatMap((instance) => [...reach([instance], broughtBy)].reverse());
      return [...new Set(ordered)].flatMap((instance) => ids.get(instance) ?? []);
    },

    loadEach(snapshot) {
      // Their code is fetched side by side, but `optional` and the order of modules depend on who arrives first.
      let after: Pending;
      for (const ref of refsOf(snapshot)) {
        // One that was loaded before the start has its holder, and no later load would take it over.
        if (registry.find(ref)?.needs) continue;
        const { promise } = loader.load([ref], { by: "snapshot", after });
        // A failure has been reported, and must not keep the rest of the page from working.
        after = all([after, promise.catch(() => undefined)]);
      }
      return after;
    },

    loadAll(snapshot, options, setState) {
      const { set, takeBack, end } = open(snapshot, setState);
      const load = loader.load(refsOf(snapshot), { ...options, beforeStart: set, undoBeforeStart: takeBack });
      load.promise.then(end, end);
      return load;
    },
  };
}
