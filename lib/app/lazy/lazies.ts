import { withKey } from "../../container/instance.js";
import type { SharedRef } from "../../container/markers.js";
import type { Registry } from "../../container/registry.js";
import { splitKey } from "../../module/identity.js";
import type { ModularStore } from "../../store/createStore.js";
import type { Faults } from "../faults.js";
import type { Loader } from "../load.js";
import type { Stopper } from "../stop.js";
import { createFetch, type Fetch } from "./fetch.js";
import { createSnapshotLoads, type SnapshotLoads } from "./snapshotLoads.js";

/** What only an app with lazy references needs. They bring this part with them, so other apps do not bundle it. */
export interface Lazies extends SnapshotLoads {
  fetch: Fetch;
  /** The reference for `id` or `id#key`. */
  named: (name: string) => SharedRef | undefined;
}

export function createLazies(
  store: ModularStore,
  registry: Registry,
  loader: Loader,
  release: Stopper["release"],
  faults: Faults,
  graphChanged: () => void,
): Lazies {
  const fetch = createFetch(registry, faults, graphChanged);

  function named(name: string): SharedRef | undefined {
    const [id, key] = splitKey(name);
    const ref = registry.lazies.get(id)?.ref;
    return ref && withKey(ref, key);
  }

  return { ...createSnapshotLoads(store, registry, loader, release, named), fetch, named };
}
