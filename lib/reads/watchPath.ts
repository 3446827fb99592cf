import { createPlace, isVacant, leave, placeAt, visitChanged, type Place } from "../features/reads/places.js";
import type { StateSource } from "../features/reads/readerIndex.js";
import type { Path } from "../features/reads/recording.js";
import type { Undo } from "../types/index.js";
import { changedPathsOf } from "./changedPaths.js";

type Listener = () => void;

interface Shared {
  top: Place<Listener>;
  unsubscribe: Undo;
}

const watched = /* @__PURE__ */ new WeakMap<StateSource, Shared>();

function subscribe(store: StateSource): Shared {
  const top = createPlace<Listener>();
  const changedPaths = changedPathsOf(store);
  let seen = store.getState();
  const unsubscribe = store.subscribe(() => {
    const before = seen;
    seen = store.getState();
    visitChanged(top, before, seen, changedPaths, (listener) => listener());
  });
  const shared = { top, unsubscribe };
  watched.set(store, shared);
  return shared;
}

/** Calls back when the state at `path` changes. All paths of a store share one subscription. */
export function watchPath(store: StateSource, path: Path, listener: Listener): Undo {
  const { top, unsubscribe } = watched.get(store) ?? subscribe(store);
  const place = placeAt(top, path);
  place.followers.add(listener);
  return () => {
    if (!place.followers.has(listener)) return;
    leave(place, listener);
    if (isVacant(top) && watched.delete(store)) unsubscribe();
  };
}
