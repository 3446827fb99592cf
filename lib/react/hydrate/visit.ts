// A render may be abandoned, and until it commits the old page is on screen. So a snapshot is applied in two steps.
// The render sets the state that no loaded module has, and loads the lazy modules, which then start with theirs.
// The commit sets the rest. Until then the children see that rest through an overlay.
import type { AppForReact } from "../../app/forReact.js";
import type { Load } from "../../app/load.js";
import { editsFor, pathOf } from "../../app/snapshot/state.js";
import { isEqual, readPath } from "../../common/objects.js";
import { PROBE, reduceOwn } from "../../module/state.js";
import { applyEdits, type Edit } from "../../store/edits.js";
import type { RootState, Snapshot } from "../../types/index.js";
import { historyOf } from "./history.js";

/** One stay of a snapshot on the page, from its first render until it is unmounted. */
export interface Visit {
  /** The first step. */
  begin: () => Load;
  /** The second step. */
  commit: () => Load | undefined;
  /** A root with what the second step would set. */
  layOver: (root: unknown) => unknown;
}

const stateWith = (parts: Edit[]): RootState => (applyEdits(undefined, parts) ?? {}) as RootState;

/** `previous` is the snapshot that the same `<Hydrate>` has shown so far. */
export function createVisit(app: AppForReact, snapshot: Snapshot, previous: Snapshot | undefined): Visit {
  const { store } = app;
  const history = historyOf(app);
  const { shownAt, wasReset } = history;
  const { initialized = [] } = snapshot;
  let early = { state: {}, at: 0 };

  /** What a user has signed out of does not come back with an old page. */
  const isOutdated = (path: readonly string[]): boolean => wasReset(path, shownAt.get(snapshot) ?? Infinity);

  /** A part that the app has had from the server, and perhaps changed since, is not set again. */
  function isDue({ path, value }: Edit): boolean {
    if (isOutdated(path)) return false;
    const isEarly = readPath(early.state, path) !== undefined;
    const since = shownAt.get(snapshot) ?? (isEarly ? early.at : previous && shownAt.get(previous));
    if (since === undefined || wasReset(path, since) || readPath(store.peek(), path) === undefined)
      return true;
    return !isEqual(readPath(history.given, path), value);
  }

  const dueParts = (): Edit[] => editsFor(store, snapshot.state, history.given).filter(isDue);

  /** If so, the first step gets all the state, and refuses it before anything has changed. */
  const isRefused = (state: RootState): boolean =>
    [...app.modules.values()].some(({ info }) => {
      const own = info?.reducer && readPath(state, info.path ?? []);
      try {
        if (info && own !== undefined) reduceOwn(info, own, PROBE);
        return false;
      } catch {
        return true;
      }
    });

  return {
    begin() {
      const due = dueParts();
      const parts = isRefused(stateWith(due)) ? due : due.filter(({ path }) => !store.placeAt(path));
      early = { state: stateWith(parts), at: history.now };
      // A module that comes back to its retained state has no more need to fetch than at the first visit.
      const names = initialized.filter((name) => !app.modules.has(name) && !isOutdated(pathOf(name)));
      return app.hydrate({ ...snapshot, state: early.state, initialized: names });
    },

    commit() {
      const parts = dueParts();
      if (!shownAt.has(snapshot)) shownAt.set(snapshot, history.now);
      if (!parts.length) return undefined;
      const state = stateWith(parts);
      const names = initialized.filter((name) => readPath(state, pathOf(name)) !== undefined);
      const load = app.hydrate({ version: 1, state, loaded: [], initialized: names });
      store.flush();
      return load;
    },

    layOver: (root) => applyEdits(root, store.merged(editsFor(store, stateWith(dueParts()), root), root)),
  };
}
