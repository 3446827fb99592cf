import type { LazyRef } from "../container/markers.js";
import type { Instance, Registration } from "../container/records.js";
import type { Registry } from "../container/registry.js";
import type { ModulistError } from "../errors.js";
import type { Faults } from "./faults.js";

/** Imports the code of planned instances, and settles with the first. Each import that fails is reported once. */
export type Fetch = (unfetched: readonly Instance[]) => Promise<void>;

export function createFetch({ register }: Registry, { reportFailure }: Faults): Fetch {
  const fetchOne = (instance: Instance): Promise<void> =>
    ((instance.registration as Registration).ref as LazyRef)
      .fetch(instance, register)
      .catch((error: ModulistError) => {
        throw reportFailure(error, "Importing");
      });
  return (unfetched) => Promise.race(unfetched.map(fetchOne));
}
