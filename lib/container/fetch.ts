import { DEV } from "../development.js";
import { describe, fail, locate } from "../errors.js";
import { pathTo } from "./instance.js";
import type { AnyFactory, LazyRef } from "./markers.js";
import type { Instance, Registration } from "./records.js";

export async function importFactory({ load }: LazyRef): Promise<AnyFactory> {
  // Started a tick later, so that a `load` that throws at once fails like any other.
  const exported = await Promise.resolve().then(load);
  const factory = (exported as { default?: unknown } | undefined)?.default ?? exported;
  if (typeof factory === "function") return factory as AnyFactory;
  return fail("NOT_A_FACTORY", `The import gave ${describe(factory)}.`, {
    fix: DEV && "Export the factory as the default, or pick it: import(...).then((file) => file.Todos).",
  });
}

/** Imports the factory of a planned instance whose reference is lazy. All that ask meanwhile share the import. */
export const fetchFactory: LazyRef["fetch"] = (instance, register) => {
  const registration = instance.registration as Registration;
  return (registration.fetching ??= fetch(instance, registration, register));
};

async function fetch(
  instance: Instance,
  registration: Registration,
  register: (factory: AnyFactory) => Registration,
): Promise<void> {
  const ref = registration.ref as LazyRef;
  try {
    const factory = await importFactory(ref);
    // A hot swap may have filled this registration meanwhile.
    if (!registration.factory) registration.redirect = register(factory);
    registration.imported = true;
  } catch (error) {
    throw locate(error, "IMPORT_FAILED", "The import failed", { module: ref.id, path: pathTo(instance) });
  } finally {
    registration.fetching = undefined;
  }
}
