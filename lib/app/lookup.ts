import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { asShared } from "../container/checks.js";
import { refOf } from "../container/instance.js";
import { labelOf } from "../container/labels.js";
import type { SharedRef } from "../container/markers.js";
import type { Instance } from "../container/records.js";
import type { Registry } from "../container/registry.js";
import type { Resolver } from "../container/resolver.js";
import { asInstanceName, unescapeKey } from "../module/identity.js";
import { infoIn } from "../module/info.js";
import { disabledError, disposedError, type AppPhase } from "./appPhase.js";
import type { Installer } from "./install.js";
import type { Lazies } from "./lazy/lazies.js";
import type { Loader } from "./load.js";
import type { Start } from "./start.js";

/** Finds what a reference, an instance's name or a lazy id stands for. */
export interface Lookup {
  /** The installed instance, and the reference. An `own` instance has none, nor has a name that is not known. */
  find: (given: unknown) => [Instance | undefined, SharedRef | undefined];
  /** The reference, or an error. */
  refOf: (given: unknown) => SharedRef;
  get: (given: unknown) => unknown;
  has: (given: unknown) => boolean;
}

export function createLookup(
  app: AppPhase,
  registry: Registry,
  resolver: Resolver,
  { modules, instances }: Installer,
  loader: Loader,
  start: Start,
  lazies: () => Lazies | undefined,
): Lookup {
  const find: Lookup["find"] = (given) => {
    const isName = typeof given === "string";
    const name = isName ? asInstanceName(given) : "";
    const isShared = ({ fromParent, value }: Instance): unknown =>
      fromParent && infoIn(value)?.module.instance === name;
    const named = isName && (modules.get(name) ?? instances().find(isShared));
    if (named) return [named, named.owner ? undefined : refOf(named)];
    const ref = isName ? lazies()?.named(unescapeKey(name)) : asShared(given);
    return [ref && registry.find(ref), ref];
  };

  const unknown = (name: unknown): never =>
    fail("NOT_LOADED", DEV && "No lazy id, and no loaded instance without an owner, has this name.", {
      module: name as string,
      fix: DEV && "List the module, or its lazy reference, in `modules`.",
    });

  /** A token that nothing has asked for yet may still be bound, here or in a parent. */
  function loadService(ref: SharedRef): unknown {
    const plan = resolver.isOffered(ref) ? resolver.plan({ refs: [ref] }) : undefined;
    if (plan && !plan.unfetched.length) {
      const built = resolver.resolve(plan);
      if (!built.fresh.some(({ info }) => info)) {
        start(loader.installAndHold(built, "get"), () => undefined);
        return built.roots[0]?.value;
      }
      built.fresh.reverse().forEach(resolver.discard);
    }
    const module = labelOf(ref);
    return !plan && registry.resolve(ref)[0].ref.$ref === "token"
      ? fail("MISSING_BINDING", `Nothing is bound to ${module}.`)
      : fail("NOT_LOADED", DEV && "It is not loaded.", { module });
  }

  return {
    find,
    refOf: (given) => find(given)[1] ?? unknown(given),
    get(given) {
      const [instance, ref] = find(given);
      if (instance?.enabled) return instance.value;
      if (instance) throw disabledError(instance);
      if (app.now === "disposed") throw disposedError();
      if (!ref) return unknown(given);
      const { constant } = registry.resolve(ref)[0];
      return constant ? constant.value : loadService(ref);
    },
    has(given) {
      const [instance, ref] = find(given);
      return app.now !== "disposed" && (instance?.enabled ?? !!(ref && registry.resolve(ref)[0].constant));
    },
  };
}
