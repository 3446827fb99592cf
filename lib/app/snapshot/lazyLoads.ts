import { readPath } from "../../common/objects.js";
import { all, guard, type Pending } from "../../common/steps.js";
import { dependenciesOf, inOrder, nameOf, reach } from "../../container/instance.js";
import { labelOf } from "../../container/labels.js";
import { bareOf, isolate, isolationIn, type SharedRef } from "../../container/markers.js";
import type { Hold, Instance } from "../../container/records.js";
import type { ModularStore } from "../../store/createStore.js";
import { applyEdits, type Edit } from "../../store/edits.js";
import type { RootState, Snapshot, Undo } from "../../types/index.js";
import type { Base } from "../base.js";
import type { Load, Loader, LoadOptions } from "../load.js";
import type { Removals } from "../selection.js";
import type { Stopper } from "../stop.js";
import { pathOf } from "./state.js";

/** A snapshot's `loaded` list: how it is written, and how its modules are loaded again. */
export interface SnapshotLoads extends Pick<OpenSnapshots, "followReset"> {
  idsOf: (isTaken: (instance: Instance) => boolean) => string[];
  /** One load each, for the snapshot that an app was made from. A load that fails leaves the others be. */
  loadEach: (snapshot: Snapshot) => Pending;
  /** One load for all, which also sets the state. */
  loadAll: (snapshot: Snapshot, options: LoadOptions, setter: Setter) => Load;
}

const broughtBy = ({ via }: Instance): Instance[] => (typeof via === "object" && via.needs ? [via] : []);

interface Uses extends Pick<Base, "store" | "registry" | "faults" | "isolator"> {
  loader: Loader;
  stopper: Stopper;
  named: (id: string) => SharedRef | undefined;
}

export function createSnapshotLoads(uses: Uses): SnapshotLoads {
  const { store, registry, loader, stopper, named } = uses;
  const { open, followReset } = createOpenSnapshots(store);

  // A snapshot holds each of its modules until something else has loaded that too.
  const held = new Set<Hold>();
  loader.onEnd(({ by, holds }) => {
    const isOwn = by === "snapshot";
    const done = isOwn ? holds.filter(({ instance }) => instance.holds.size > 1) : takenOverBy(holds);
    if (isOwn) for (const hold of holds) held.add(hold);
    if (done.length) void stopper.release(done.filter((hold) => held.delete(hold)));
  });

  function takenOverBy(holds: Hold[]): Hold[] {
    const taken = reach(held.size ? holds.map(({ instance }) => instance) : [], dependenciesOf);
    return [...held].filter(({ instance }) => taken.has(instance));
  }

  /** An id that is not registered names a module that is gone. Its state is carried along. */
  const refsOf = ({ loaded }: Snapshot): SharedRef[] => loaded.flatMap((id) => named(id) ?? []).map(asKnown);

  /** A plug-in is isolated for a snapshot too, without that making it so for the host's own loads. */
  function asKnown(ref: SharedRef): SharedRef {
    const { isolation: listed, lastIsolation } = registry.register(bareOf(ref));
    const isolation = listed ?? lastIsolation;
    return isolation ? isolate(ref, { ...isolation, isInherited: true }) : ref;
  }

  /** From the first plug-in on, modules are fetched and added one by one, so that the load can go on without a plug-in. */
  function loadLeniently(refs: SharedRef[], options: LoadOptions): Load {
    const at = refs.findIndex(isolationIn);
    if (at < 0) return loader.load(refs, options);
    const rest = new Set(refs.slice(at));
    let hostFault: { ref: SharedRef; thrown: unknown } | undefined;

    const attempt = (ref: SharedRef, work: () => unknown): Pending =>
      guard(work, (thrown) => {
        rest.delete(ref);
        if (!isolationIn(ref)) return void (hostFault ??= { ref, thrown });
        const error = uses.faults.reportFailure(thrown);
        uses.isolator(isolationIn(ref))?.noteFailure(labelOf(ref), { ref, error });
      });

    return loader.load(refs.slice(0, at), {
      ...options,
      isLenient: true,
      after: all([...rest].map((ref) => attempt(ref, () => loader.fetchCode([ref])))),
      beforeStart(load) {
        for (const ref of rest) if (!hostFault) void attempt(ref, () => loader.extend(load, [ref]));
        if (hostFault) {
          // A failed load tells `app.status` of its own members.
          load.refs = [...load.refs, hostFault.ref];
          throw hostFault.thrown;
        }
        options.beforeStart?.(load);
      },
    });
  }

  return {
    followReset,

    idsOf(isTaken) {
      const ids = new Map<Instance, string>();
      for (const [id, { ref }] of registry.lazies) {
        for (const [key, instance] of registry.resolve(ref)[0].instances) {
          if (isTaken(instance)) ids.set(instance, `${id as string}${key === undefined ? "" : `#${key}`}`);
        }
      }
      // A module comes after the modules that brought it, so that loading them in turn installs all in the same order again.
      const ordered = inOrder(ids.keys()).flatMap((instance) => [...reach([instance], broughtBy)].reverse());
      return [...new Set(ordered)].flatMap((instance) => ids.get(instance) ?? []);
    },

    loadEach(snapshot) {
      // Their code is fetched side by side, but `optional` and the order of modules depend on who arrives first.
      let after: Pending;
      for (const ref of refsOf(snapshot)) {
        // A module that was loaded before the start has its holder, and no later load would take the snapshot's hold over.
        if (registry.find(ref)?.needs) continue;
        const { promise } = loader.load([ref], { by: "snapshot", after });
        // A failure has been reported, and must not keep the rest of the page from working.
        after = all([after, promise.catch(() => undefined)]);
      }
      return after;
    },

    loadAll(snapshot, options, setter) {
      const { set, takeBack, end } = open(snapshot, setter);
      const load = loadLeniently(refsOf(snapshot), {
        ...options,
        beforeStart: set,
        undoBeforeStart: takeBack,
      });
      load.promise.then(end, end);
      return load;
    },
  };
}

// While a snapshot waits for its code, or for its modules to start, the app goes on. Whatever happens meanwhile is
// newer than the snapshot, so neither setting its state nor taking that back may override it.

export interface Setter {
  /** Sets a snapshot's state, and returns the edits that it made and the names of the modules that they reached. */
  setState: (snapshot: Snapshot) => [Edit[], string[]];
  announceHydrate: (names: string[], edits: Edit[]) => void;
}

interface OpenSnapshots {
  open: (
    snapshot: Snapshot,
    setter: Setter,
  ) => { set: (load: Load) => void; takeBack: Undo; end: () => void };
  /** Removes what a reset covers from all that is still to be set, or to be put back. */
  followReset: (removals: Removals) => void;
}

interface OpenSnapshot {
  /** The state that the snapshot has to set. Once that is set, the state that a failure would put back. */
  state: RootState;
}

function remove(open: OpenSnapshot, edits: Edit[]): void {
  open.state = (applyEdits(open.state, edits) ?? {}) as RootState;
}

/** Equal for equal paths. */
const idOf = (path: readonly string[]): string => JSON.stringify(path);

/** The places of the modules that a load is about to start. */
function arrivingWith(holds: readonly Hold[]): Set<string> {
  const roots = holds.map(({ instance }) => instance);
  const arriving = [...reach(roots, dependenciesOf)].filter(({ run }) => !run);
  return new Set(arriving.map((each) => idOf(pathOf(nameOf(each)))));
}

function createOpenSnapshots(store: ModularStore): OpenSnapshots {
  /** Oldest first, and whether each still waits for its code. */
  const all = new Map<OpenSnapshot, boolean>();
  const now = (): RootState => store.redux.getState();

  function overtakeEarlier(own: OpenSnapshot, edits: Edit[]): void {
    const removals = edits.map(({ path }) => ({ path }));
    for (const [earlier, isWaiting] of all) {
      if (earlier === own) break;
      if (isWaiting) remove(earlier, removals);
    }
  }

  function open(snapshot: Snapshot, setter: Setter): ReturnType<OpenSnapshots["open"]> {
    const own: OpenSnapshot = { state: snapshot.state };
    let edits: Edit[] = [];
    let names: string[] = [];
    let arriving = new Set<string>();
    let after: RootState;
    all.set(own, true);

    const isWhole = (name: string): boolean =>
      readPath(own.state, pathOf(name)) === readPath(snapshot.state, pathOf(name));

    /** A module that stays keeps a state that has changed since. */
    const canTakeBack = ({ path }: Edit): boolean =>
      arriving.has(idOf(path)) || Object.is(readPath(after, path), readPath(now(), path));

    return {
      set({ holds }) {
        arriving = arrivingWith(holds);
        const due = {
          ...snapshot,
          state: own.state,
          initialized: snapshot.initialized?.filter(isWhole) ?? [],
        };
        own.state = now();
        all.set(own, false);
        [edits, names] = setter.setState(due);
        after = now();
        overtakeEarlier(own, edits);
      },
      takeBack() {
        const inverse = edits
          .filter(canTakeBack)
          .map(({ path }) => ({ path, value: readPath(own.state, path), isExact: true as const }));
        if (!inverse.length) return;
        const places = new Set(inverse.map(({ path }) => idOf(path)));
        const reached = names.filter((name) => places.has(idOf(pathOf(name))));
        setter.announceHydrate(reached, inverse);
      },
      end: () => void all.delete(own),
    };
  }

  return {
    open,
    followReset(removals) {
      for (const each of all.keys()) remove(each, removals(each.state));
    },
  };
}
