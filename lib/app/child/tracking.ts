import { readPath } from "../../common/objects.js";
import { ownedBy, reach } from "../../container/instance.js";
import type { ModularStore } from "../../store/createStore.js";
import { OWN_ACTION, type Mounted } from "../../store/tree.js";
import type { Undo } from "../../types/index.js";
import { mountsOf } from "../install.js";
import type { Parent } from "./parent.js";

/** One piece of a parent's state that the child's store has a copy of. */
export interface Tracked {
  source: ModularStore;
  path: readonly string[];
  mounted: Mounted;
  users: number;
}

/** Keeps copies of parent modules' state in a child's store. Only state comes down this way, never an action. */
export interface Tracking {
  /** Tracks a module with its `own` ones. If the child has something at that place, a listed one is refused. */
  add: (module: unknown, isListed: boolean) => Undo;
  /** Brings the copies up to date. */
  refresh: () => void;
  tracked: ReadonlyMap<string, Tracked>;
  /** Stops following, and leaves the copies readable. */
  stop: () => void;
}

export function createTracking(store: ModularStore, parent: Parent): Tracking {
  const tracked = new Map<string, Tracked>();
  const subscriptions = new Map<ModularStore, Undo>();
  const sourceOf = ({ source, path }: Pick<Tracked, "source" | "path">): unknown =>
    readPath(source.redux.getState(), path);

  function refresh(): void {
    const isStale = [...tracked.values()].some(
      (each) => sourceOf(each) !== readPath(store.peek(), each.path),
    );
    if (isStale) store.announce("track", []);
  }

  function remove(ids: string[]): void {
    const edits = ids.flatMap((id) => {
      const each = tracked.get(id);
      if (!each || --each.users) return [];
      tracked.delete(id);
      each.mounted.unmount();
      return { path: each.path };
    });
    if (edits.length) store.announce("track", [], edits);
  }

  return {
    tracked,
    refresh,
    add(module, isListed) {
      const [source, instance] = parent.locate(module) ?? [];
      const ids: string[] = [];
      if (!source || !instance) return () => undefined;
      for (const { owner, path } of [...reach([instance], ownedBy)].flatMap(mountsOf)) {
        const id = JSON.stringify(path);
        try {
          const handles = [`${OWN_ACTION}track`];
          const mount = (): Mounted =>
            store.mount({ owner, path, handles, reduce: () => sourceOf({ source, path }) });
          const each = tracked.get(id) ?? { source, path, mounted: mount(), users: 0 };
          each.users++;
          tracked.set(id, each);
          ids.push(id);
        } catch (clash) {
          if (isListed) throw clash;
        }
      }
      if (!subscriptions.has(source)) subscriptions.set(source, source.subscribe(refresh));
      refresh();
      return () => remove(ids);
    },
    stop() {
      subscriptions.forEach((unsubscribe) => unsubscribe());
      tracked.clear();
    },
  };
}
