import { DEV } from "../../common/development.js";
import { describe, fail, locate } from "../../common/errors.js";
import { soon } from "../../common/timers.js";
import { pathTo } from "../../container/instance.js";
import type { AnyFactory, LazyRef } from "../../container/markers.js";
import type { Instance, Registration } from "../../container/records.js";
import type { Registry } from "../../container/registry.js";
import type { Faults } from "../faults.js";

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

export function createFetch(
  { register }: Registry,
  { reportFailure }: Faults,
  graphChanged: () => void,
): Fetch {
  async function fetch(instance: Instance, registration: Registration): Promise<void> {
    const ref = registration.ref as LazyRef;
    try {
      const factory = await importFactory(ref);
      // A hot swap may have filled this registration meanwhile.
      if (!registration.factory) registration.forwardsTo = register(factory);
      registration.imported = true;
    } catch (thrown) {
      const place = { module: ref.id, path: pathTo(instance) };
      const error = locate(thrown, "IMPORT_FAILED", "The import failed", place);
      // `onError` may load it again.
      registration.fetching = undefined;
      throw reportFailure(error, "Importing");
    }
    registration.fetching = undefined;
  }

  /** All that ask meanwhile share one import. */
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
