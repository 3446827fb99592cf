import type { Store } from "redux";
import { last, read } from "../objects.js";

interface Watched {
  listeners: Set<() => void>;
  children: Map<string, Watched>;
}

type Source = Pick<Store, "getState" | "subscribe">;

const watched = (): Watched => ({ listeners: new Set(), children: new Map() });
const roots = new WeakMap<Source, { root: Watched; unsubscribe: () => void }>();

/**
 * Calls back when the state at `path` changes. It compares states and ignores actions,
 * so it stays right whoever made the change: a reducer, time travel, rehydration or an enhancer.
 */
export function watchPath(store: Source, path: readonly string[], listener: () => void): () => void {
  const shared = roots.get(store) ?? subscribe(store);
  const trail = [shared.root];
  let at = shared.root;
  for (const key of path) {
    const child = at.children.get(key) ?? watched();
    at.children.set(key, child);
    trail.push((at = child));
  }
  at.listeners.add(listener);

  return () => {
    if (!at.listeners.delete(listener)) return;
    for (
      let empty = trail.pop();
      empty && !empty.listeners.size && !empty.children.size;
      empty = trail.pop()
    ) {
      const parent = last(trail);
      if (parent) parent.children.delete(path[trail.length - 1] as string);
      else if (roots.delete(store)) shared.unsubscribe();
    }
  };
}

function subscribe(store: Source): { root: Watched; unsubscribe: () => void } {
  const root = watched();
  let seen: unknown = store.getState();
  const unsubscribe = store.subscribe(() => {
    const before = seen;
    seen = store.getState();
    wake(root, before, seen);
  });
  const shared = { root, unsubscribe };
  roots.set(store, shared);
  return shared;
}

function wake(at: Watched, before: unknown, after: unknown): void {
  if (before === after) return;
  for (const listener of at.listeners) listener();
  at.children.forEach((child, key) => wake(child, read(before, key), read(after, key)));
}
