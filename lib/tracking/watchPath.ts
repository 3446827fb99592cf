import type { Path } from "../common/objects.js";
import type { Undo } from "../types/index.js";
import {
  createPlace,
  isVacant,
  join,
  leave,
  visitChanged,
  type ChangedPaths,
  type Filed,
  type Place,
} from "./places.js";
import type { StateSource } from "./readerIndex.js";

interface Watch extends Filed<Watch> {
  readonly listener: () => void;
  readonly order: number;
}

interface Shared {
  top: Place<Watch>;
  unsubscribe: Undo;
}

const watched = /* @__PURE__ */ new WeakMap<StateSource, Shared>();
let arrivals = 0;

function subscribe(store: StateSource, changedPaths: ChangedPaths | undefined): Shared {
  const top = createPlace<Watch>();
  let seen = store.getState();
  const unsubscribe = store.subscribe(() => {
    const before = seen;
    seen = store.getState();
    const due: Watch[] = [];
    visitChanged(top, before, seen, changedPaths, (watch) => due.push(watch));
    // In a legacy root a listener renders at once. So a list is told before the rows that came later, and may unmount them.
    due.sort((a, b) => a.order - b.order);
    for (const { place, listener } of due) if (place) listener();
  });
  const shared = { top, unsubscribe };
  watched.set(store, shared);
  return shared;
}

/** Calls back when the state at `path` changes. All paths of a store share one subscription. */
export function watchPath(
  store: StateSource,
  path: Path,
  listener: () => void,
  changedPaths?: ChangedPaths,
): Undo {
  const { top, unsubscribe } = watched.get(store) ?? subscribe(store, changedPaths);
  const watch: Watch = { listener, order: arrivals++, place: undefined, older: undefined, newer: undefined };
  join(top, path, watch);
  return () => {
    if (!watch.place) return;
    leave(watch);
    if (isVacant(top) && watched.delete(store)) unsubscribe();
  };
}
