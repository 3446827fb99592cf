import { DEV } from "../../common/development.js";
import { locate } from "../../common/errors.js";
import { isSameList, readPath } from "../../common/objects.js";
import type { Pending } from "../../common/steps.js";
import { nameOf } from "../../container/instance.js";
import type { Instance } from "../../container/records.js";
import { PROBE, reduceOwn } from "../../module/state.js";
import type { Edit } from "../../store/edits.js";
import type { Snapshot } from "../../types/index.js";
import type { Base } from "../base.js";
import type { Installer } from "../install.js";
import type { Kinds } from "../kinds.js";
import type { Lazies } from "../lazy.js";
import type { Load, Loader } from "../load.js";
import { checkSnapshot, editsFor, pathOf } from "./state.js";

/** Gives an app the state and the lazy modules of snapshots. */
export interface Restorer {
  /** Loads the lazy modules of the snapshot that the app was made from. */
  loadFirst: () => Pending;
  /** A load of the snapshot's lazy modules that also sets its state. Throws if it is no snapshot. */
  hydrate: (snapshot: Snapshot, isDeferred?: boolean) => Load;
  /** Whether a module that is about to start has, unused, the state that its `init` led to elsewhere. */
  isHydrated: (instance: Instance) => boolean;
}

interface Uses extends Pick<Base, "store" | "isolator"> {
  /** The snapshot that the app was made from. */
  first: Snapshot | undefined;
  installer: Installer;
  kinds: Kinds;
  loader: Loader;
  lazies: () => Lazies | undefined;
}

export function createRestorer(uses: Uses): Restorer {
  const { first, store, installer, kinds, loader, lazies } = uses;
  let unloaded = first;
  /** The modules whose `init` has ended elsewhere, and that have not started since, with their paths. */
  const initialized = new Map<string, string[]>();

  function remember({ initialized: names = [] }: Snapshot): void {
    for (const name of names) initialized.set(name, pathOf(name));
  }
  // A reset, an unload or another snapshot may take that state away.
  store.beforeEdits.add((edits) => {
    for (const [name, at] of initialized) {
      if (edits.some(({ path }) => path.every((key, depth) => key === at[depth]))) initialized.delete(name);
    }
  });
  if (first) remember(first);

  function announceHydrate(names: string[], edits: Edit[]): void {
    const ends = names.flatMap((name) => {
      const { features = [], module } = installer.modules.get(name)?.info ?? {};
      return features.map(
        ({ kind, content }) => module && kinds.parts.get(kind.feature)?.beforeHydrate?.(content, module),
      );
    });
    store.announce("hydrate", names, edits);
    for (const end of ends) if (typeof end === "function") end();
  }

  function setState(snapshot: Snapshot): [Edit[], string[]] {
    const { state } = snapshot;
    let edits = editsFor(store, state, store.redux.getState());
    const changed: string[] = [];
    let module: string | undefined;
    try {
      for (const [name, instance] of installer.modules) {
        const { info } = instance;
        const own = info?.reducer && readPath(state, info.path ?? []);
        if (!info || own === undefined) continue;
        module = name;
        try {
          reduceOwn(info, own, PROBE);
          changed.push(name);
        } catch (error) {
          if (!uses.isolator()?.contain(instance, error, { module, feature: "reducers" })) throw error;
          edits = edits.filter(({ path }) => !isSameList(path, info.path ?? []));
        }
      }
      module = undefined;
      announceHydrate(changed, edits);
    } catch (error) {
      throw locate(error, "BAD_SNAPSHOT", DEV && "Setting the snapshot's state threw", { module });
    }
    remember(snapshot);
    return [edits, changed];
  }

  return {
    loadFirst() {
      const snapshot = unloaded;
      unloaded = undefined;
      return snapshot && lazies()?.loadEach(snapshot);
    },

    hydrate(snapshot, isDeferred) {
      checkSnapshot(snapshot);
      const options = { by: "snapshot", isDeferred, beforeStart: () => setState(snapshot) };
      // Without lazy modules, it neither waits nor has anything that could fail once the state is set.
      return lazies()?.loadAll(snapshot, options, { setState, announceHydrate }) ?? loader.load([], options);
    },

    isHydrated: (instance) => initialized.delete(nameOf(instance)),
  };
}
