import { asShared } from "../container/checks.js";
import { refOf, withKey } from "../container/instance.js";
import { labelOf } from "../container/labels.js";
import type { SharedRef } from "../container/markers.js";
import type { Instance } from "../container/records.js";
import type { Registry } from "../container/registry.js";
import type { Resolver } from "../container/resolver.js";
import { DEV } from "../development.js";
import { fail } from "../errors.js";
import { splitKey } from "../module/identity.js";
import { disabledError, disposedError, type AppPhase } from "./appPhase.js";
import type { Installer } from "./install.js";
import type { Loader } from "./load.js";
import type { Start } from "./start.js";

/** Finds what a reference, an instance's name or a lazy id stands for. */
export interface Lookup {
  /** Nothing for a name that the app does not know, or that an `own` instance has. */
  find: (given: unknown) => SharedRef | undefined;
  /** The same, but it throws. */
  demand: (given: unknown) => SharedRef;
  /** The `own` instance with this name. */
  owned: (given: unknown) => Instance | undefined;
  get: (given: unknown) => unknown;
  has: (given: unknown) => boolean;
}

/** The reference for `id` or `id#key`. */
export function lazyNamed({ lazies }: Registry, name: string): SharedRef | undefined {
  const [id, key] = splitKey(name);
  const ref = lazies.get(id)?.ref;
  return ref && withKey(ref, key);
}

export function createLookup(
  app: AppPhase,
  registry: Registry,
  resolver: Resolver,
  { modules }: Installer,
  loader: Loader,
  start: Start,
): Lookup {
  function find(given: unknown): SharedRef | undefined {
    if (typeof given !== "string") return asShared(given);
    const instance = modules.get(given);
    return instance ? (instance.owner ? undefined : refOf(instance)) : lazyNamed(registry, given);
  }

  function demand(given: unknown): SharedRef {
    const ref = find(given);
    if (ref) return ref;
    if (app.now === "disposed") throw disposedError();
    return fail("NOT_LOADED", DEV && "No loaded instance or lazy id has this name.", {
      module: given as string,
      fix:
        DEV &&
        (owned(given)
          ? "An own instance comes with its owner."
          : "List the module or its lazy reference in `modules`."),
    });
  }

  function owned(given: unknown): Instance | undefined {
    const instance = modules.get(given as string);
    return instance?.owner && instance;
  }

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
    demand,
    owned,
    get(given) {
      if (owned(given)) return owned(given)?.value;
      const ref = demand(given);
      const instance = registry.find(ref);
      if (instance?.enabled) return instance.value;
      if (instance) throw disabledError(instance);
      if (app.now === "disposed") throw disposedError();
      const { constant } = registry.resolve(ref)[0];
      return constant ? constant.value : loadService(ref);
    },
    has(given) {
      const ref = find(given);
      if (app.now === "disposed") return false;
      return ref ? (registry.find(ref)?.enabled ?? !!registry.resolve(ref)[0].constant) : !!owned(given);
    },
  };
}
