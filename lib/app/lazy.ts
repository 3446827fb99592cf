import { DEV } from "../common/development.js";
import { describe, fail, locate } from "../common/errors.js";
import { splitKey } from "../common/names.js";
import { soon } from "../common/timers.js";
import { pathTo, withKey } from "../container/instance.js";
import type { AnyFactory, LazyRef, SharedRef } from "../container/markers.js";
import type { Instance, Registration } from "../container/records.js";
import { marked } from "../container/references.js";
import type { InstanceOf, Lazy, Resolvable } from "../types/index.js";
import type { ParamsOf } from "../types/reference.js";
import type { Base } from "./base.js";
import type { Loader } from "./load.js";
import { createSnapshotLoads, type SnapshotLoads } from "./snapshot/lazyLoads.js";
import type { Stopper } from "./stop.js";

/** What only an app with lazy references needs. They bring this part with them, so other apps do not bundle it. */
export interface Lazies extends SnapshotLoads {
  fetch: Fetch;
  /** The reference for `id` or `id#key`. */
  named: (name: string) => SharedRef | undefined;
}

export function createLazies(
  uses: Pick<Base, "store" | "registry" | "faults" | "graphChanged" | "isolator"> & {
    loader: Loader;
    stopper: Stopper;
  },
): Lazies {
  const { registry } = uses;

  function named(name: string): SharedRef | undefined {
    const [id, key] = splitKey(name);
    const ref = registry.lazies.get(id)?.ref;
    return ref && withKey(ref, key);
  }

  return { ...createSnapshotLoads({ ...uses, named }), fetch: createFetch(uses), named };
}

/** A factory that is fetched on demand. The id names it in snapshots, so keep it stable and unique. */
export function lazy<Factory extends Resolvable>(
  id: string,
  load: () => PromiseLike<Factory | { default: Factory }>,
): Lazy<InstanceOf<Factory>, ParamsOf<Factory>> {
  if (typeof id !== "string" || id.includes("#") || typeof load !== "function") {
    fail("BAD_ARGUMENT", DEV && `lazy(${describe(id)}) takes an id with no "#", then () => import(...).`);
  }
  return marked({ $ref: "lazy", id, load, createPart: createLazies });
}

export async function importFactory({ load }: LazyRef): Promise<AnyFactory> {
  // Started a tick later, so that a `load` that throws at once fails like any other.
  const exported = await Promise.resolve().then(load);
  const factory = (exported as { default?: unknown } | undefined)?.default ?? exported;
  if (typeof factory === "function") return factory as AnyFactory;
  return fail("NOT_A_FACTORY", `The import gave ${describe(factory)}.`, {
    fix: DEV && "Export the factory as the default, or pick it: import(...).then((file) => file.Todos).",
  });
}

/** Imports the code of planned instances, and settles with the first. Each import that fails is reported once. */
export type Fetch = (unfetched: readonly Instance[]) => Promise<void>;

function createFetch({
  registry,
  faults,
  graphChanged,
}: Pick<Base, "registry" | "faults" | "graphChanged">): Fetch {
  async function fetch(instance: Instance, registration: Registration): Promise<void> {
    const ref = registration.ref as LazyRef;
    try {
      const factory = await importFactory(ref);
      // A hot swap may have filled this registration meanwhile.
      if (!registration.factory) registration.forwardsTo = registry.register(factory);
      registration.imported = true;
    } catch (thrown) {
      const place = { module: ref.id, path: pathTo(instance) };
      const error = locate(thrown, "IMPORT_FAILED", "The import failed", place);
      // `onError` may load it again.
      registration.fetching = undefined;
      throw faults.reportFailure(error, "Importing");
    }
    registration.fetching = undefined;
  }

  /** Loads that need the same code at the same time share one import. */
  function share(instance: Instance): Promise<void> {
    const registration = instance.registration as Registration;
    return (registration.fetching ??= fetch(instance, registration));
  }

  return (unfetched) => {
    const first = Promise.race(unfetched.map(share));
    // Later, so that a load that waited has gone on, and listeners see no "idle" in between.
    const end = (): void => soon(graphChanged);
    first.then(end, end);
    graphChanged();
    return first;
  };
}
