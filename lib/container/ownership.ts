import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { nameOf, pathTo } from "./instance.js";
import type { Instance } from "./records.js";
import { failCycle } from "./sort.js";

/** Each level of `own` lengthens the instance's name, and each fork multiplies the instances. */
const MAX_OWN_DEPTH = 32;
const MAX_OWNED = 10_000;

/** How many instances each outermost owner has below it. */
const counts = /* @__PURE__ */ new WeakMap<Instance, number>();

/** Refuses an `own` instance that would own itself, or that is one too many. */
export function checkOwnership(instance: Instance): void {
  const chain = [instance];
  let top = instance;
  while (top.owner) {
    chain.unshift((top = top.owner));
    if (top.registration === instance.registration) failCycle(chain);
  }
  const count = (counts.get(top) ?? 0) + 1;
  counts.set(top, count);
  if (count > MAX_OWNED || chain.length > MAX_OWN_DEPTH + 1) {
    const problem =
      DEV && `own() may nest ${MAX_OWN_DEPTH} deep and make ${MAX_OWNED} instances for one owner.`;
    fail("LIMIT_EXCEEDED", problem, { module: nameOf(top), path: pathTo(instance) });
  }
}
