import type { Core } from "../app/core.js";
import type { Lease } from "../app/loader.js";

/** What an abandoned render took is given back after one to two of these, in milliseconds. */
const GRACE = 1000;

/** Something that a render takes, and that mounted components then keep. */
export interface Kept {
  mounted: number;
  /** A component that is not mounted on it has rendered with it, and may yet commit. */
  expected: boolean;
  lease?: Lease;
  drop: () => void;
}

export interface Keeper {
  /** A render has used it. */
  touch: (kept: Kept) => void;
  /** A component has rendered with it for the first time. */
  expect: (kept: Kept) => Kept;
  mount: (kept: Kept) => () => void;
}

/** For work done in a render. Subscribers hear of it later, also those of the apps that actions go up to. */
export function quietly<T>(core: Core, work: () => T): T {
  return core.hub.defer(() => (core.parent ? quietly(core.parent, work) : work()));
}

const keepers = new WeakMap<Core, Keeper>();

/** React never says that it has abandoned a render, so what no component mounts in time is dropped. */
export function keeperOf(core: Core): Keeper {
  const known = keepers.get(core);
  if (known) return known;

  /** All that is not mounted, and whether it was used since the last tick. */
  const loose = new Map<Kept, boolean>();
  const unmounted = new Set<Kept>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  function schedule(): void {
    // A server mounts nothing: there, all is kept until the request's app is disposed.
    if (loose.size && core.phase !== "disposed" && typeof window !== "undefined") {
      timer ??= setTimeout(tick, GRACE);
    } else {
      clearTimeout(timer);
      timer = undefined;
    }
  }

  function drop(list: Kept[]): void {
    for (const kept of list) {
      loose.delete(kept);
      kept.drop();
    }
    core.loader.release(list.flatMap(({ lease }) => lease ?? []));
    schedule();
  }

  function tick(): void {
    timer = undefined;
    // A render that waits for one module still needs those it has. Dropping them could make it wait forever.
    const isWaiting = [...loose.keys()].some(({ lease }) => lease?.state === "loading");
    const stale = [...loose].flatMap(([kept, used]) => (used || isWaiting ? [] : kept));
    for (const kept of loose.keys()) loose.set(kept, isWaiting);
    drop(stale);
  }

  /** A microtask after unmounting, by which time StrictMode has mounted again. All leave in one action. */
  function dropUnmounted(): void {
    const list = [...unmounted].filter((kept) => !kept.mounted && !kept.expected);
    unmounted.clear();
    drop(list);
  }

  const keeper: Keeper = {
    touch(kept) {
      if (kept.mounted) return;
      loose.set(kept, true);
      schedule();
    },
    expect: (kept) => Object.assign(kept, { expected: true }),
    mount(kept) {
      kept.mounted++;
      kept.expected = false;
      loose.delete(kept);
      schedule();
      return () => {
        if (--kept.mounted) return;
        loose.set(kept, true);
        if (!unmounted.size) queueMicrotask(dropUnmounted);
        unmounted.add(kept);
      };
    },
  };
  core.cleanups.add(schedule);
  keepers.set(core, keeper);
  return keeper;
}
