import type { Node } from "../container/node.js";
import { locate, type ModulistError } from "../errors.js";
import type { Core } from "./core.js";

/** The failures that `onError` has heard, each with the error that it was given. */
const heard = new WeakMap<object, ModulistError>();

/** Tells `onError` why a load or a swap failed, unless that was an import whose failure it has heard. */
export function reportFailure(core: Core, thrown: unknown, what: string): ModulistError {
  const known = heard.get(thrown as object);
  if (known) return known;
  const error = locate(thrown, "START_FAILED", `${what} it failed`, {});
  core.report(error, { module: error.module, feature: error.feature });
  return error;
}

/** Settles with the first import. Each one that fails is reported once, however many wait for it, or none. */
export function fetchCode(core: Core, unfetched: readonly Node[]): Promise<void> {
  const onError = (error: ModulistError): never => {
    heard.set(error, reportFailure(core, error, "Importing"));
    throw error;
  };
  return Promise.race(unfetched.map((node) => core.catalog.fetch(node).catch(onError)));
}
