import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { marked } from "../../container/references.js";
import type { InstanceOf, Lazy, Resolvable } from "../../types/index.js";
import { createLazies } from "./lazies.js";

/** A factory that is fetched on demand. The id names it in snapshots, so keep it stable and unique. */
export function lazy<Factory extends Resolvable>(
  id: string,
  load: () => PromiseLike<Factory | { default: Factory }>,
): Lazy<InstanceOf<Factory>> {
  if (typeof id !== "string" || id.includes("#") || typeof load !== "function") {
    fail("BAD_ARGUMENT", DEV && `lazy(${describe(id)}) takes an id with no "#", then () => import(...).`);
  }
  return marked({ $ref: "lazy", id, load, createPart: createLazies });
}
