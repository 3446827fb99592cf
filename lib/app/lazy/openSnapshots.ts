// While a snapshot waits for its code, or for its modules to start, the app goes on. Whatever happens meanwhile is
// newer than the snapshot, so neither setting its state nor taking that back may override it.
import { readPath } from "../../common/objects.js";
import { dependenciesOf, nameOf, reach } from "../../container/instance.js";
import type { Hold } from "../../container/records.js";
import type { ModularStore } from "../../store/createStore.js";
import { applyEdits, type Edit } from "../../store/edits.js";
import type { RootState, Snapshot, Undo } from "../../types/index.js";
import type { Removals } from "../selection.js";
import { pathOf } from "../snapshot/places.js";

/** Sets a snapshot's state, and returns the edits that it made and the names of the modules that they reached. */
export type SetState = (snapshot: Snapshot) => [Edit[], string[]];

export interface OpenSnapshots {
  open: (
    snapshot: Snapshot,
    setState: SetState,
  ) => { set: (holds: readonly Hold[]) => void; takeBack: Undo; end: () => void };
  /** Removes what a reset covers from all that is still to be set, or to be put back. */
  followReset: (removals: Removals) => void;
}

interface OpenSnapshot {
  /** What it has to set. Once that is done, what it would put back. */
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

export function createOpenSnapshots(store: ModularStore): OpenSnapshots {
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

  function open(snapshot: Snapshot, setState: SetState): ReturnType<OpenSnapshots["open"]> {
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
      set(holds) {
        arriving = arrivingWith(holds);
        const due = {
          ...snapshot,
          state: own.state,
          initialized: snapshot.initialized?.filter(isWhole) ?? [],
        };
        own.state = now();
        all.set(own, false);
        [edits, names] = setState(due);
        after = now();
        overtakeEarlier(own, edits);
      },
      takeBack() {
        const inverse = edits
          .filter(canTakeBack)
          .map(({ path }) => ({ path, value: readPath(own.state, path) }));
        if (!inverse.length) return;
        const places = new Set(inverse.map(({ path }) => idOf(path)));
        const reached = names.filter((name) => places.has(idOf(pathOf(name))));
        store.announce("hydrate", reached, inverse);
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
