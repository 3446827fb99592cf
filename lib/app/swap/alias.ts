import type { AnyFactory } from "../../container/markers.js";
import type { Registration } from "../../container/records.js";
import type { Registry } from "../../container/registry.js";

/** After a hot update other files import the new factory. It must stand for the same instances, unless it has its own. */
export function alias({ register }: Registry, factory: AnyFactory, registration: Registration): boolean {
  const other = register(factory);
  const isFree = other !== registration && !other.instances.size && !other.constant;
  if (isFree) other.forwardsTo ??= registration;
  return isFree;
}
