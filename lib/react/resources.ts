import type { AppForReact } from "../app/forReact.js";
import type { Load } from "../app/load.js";
import { later, soon } from "../common/timers.js";

/** What an abandoned render took is given back after one to two of these, in milliseconds. */
const GRACE = 1000;

/** Something that a render takes, and that mounted components then keep: a load or a scope. */
export interface Resource {
  mounted: number;
  /** A component that is not mounted on it has rendered with it, and may yet commit. */
  expected: boolean;
  load?: Load;
  drop: () => void;
}

/** The resources of one app. */
export interface Resources {
  /** A render has used it. */
  touch: (resource: Resource) => void;
  /** A component has rendered with it for the first time. */
  expect: (resource: Resource) => Resource;
  mount: (resource: Resource) => () => void;
}

/** For work done in a render. Subscribers hear of it later, also those of the apps that actions go up to. */
export function deferred<T>({ store, parent }: AppForReact, work: () => T): T {
  return store.defer(() => (parent ? deferred(parent, work) : work()));
}

const byApp = /* @__PURE__ */ new WeakMap<AppForReact, Resources>();

/** React never says that it has abandoned a render, so what no component mounts in time is dropped. */
export function resourcesOf(app: AppForReact): Resources {
  const known = byApp.get(app);
  if (known) return known;

  /** All that is not mounted, and whether it was used since the last tick. */
  const loose = new Map<Resource, boolean>();
  const unmounted = new Set<Resource>();
  let cancelTick: (() => void) | undefined;

  function schedule(): void {
    // A server mounts nothing: there, all is kept until the request's app is disposed.
    if (loose.size && !app.isDisposed() && typeof window !== "undefined") {
      cancelTick ??= later(GRACE, tick);
    } else {
      cancelTick?.();
      cancelTick = undefined;
    }
  }

  function drop(list: Resource[]): void {
    for (const resource of list) {
      loose.delete(resource);
      resource.drop();
    }
    app.release(list.flatMap(({ load }) => load ?? []));
    schedule();
  }

  function tick(): void {
    cancelTick = undefined;
    // A render that waits for one module still needs those it has. Dropping them could make it wait forever.
    const isWaiting = [...loose.keys()].some(({ load }) => load?.state === "loading");
    const stale = [...loose].flatMap(([resource, isUsed]) => (isUsed || isWaiting ? [] : resource));
    for (const resource of loose.keys()) loose.set(resource, isWaiting);
    drop(stale);
  }

  /** A microtask after unmounting, by which time StrictMode has mounted again. All leave in one action. */
  function dropUnmounted(): void {
    const list = [...unmounted].filter(({ mounted, expected }) => !mounted && !expected);
    unmounted.clear();
    drop(list);
  }

  const resources: Resources = {
    touch(resource) {
      if (resource.mounted) return;
      loose.set(resource, true);
      schedule();
    },
    expect: (resource) => Object.assign(resource, { expected: true }),
    mount(resource) {
      resource.mounted++;
      resource.expected = false;
      loose.delete(resource);
      schedule();
      return () => {
        if (--resource.mounted) return;
        loose.set(resource, true);
        if (!unmounted.size) soon(dropUnmounted);
        unmounted.add(resource);
      };
    },
  };
  app.onDispose(schedule);
  byApp.set(app, resources);
  return resources;
}
