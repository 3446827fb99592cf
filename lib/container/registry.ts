import type { ServiceIdentifier } from "inversify";
import { DEV } from "../common/development.js";
import { fail, formatPath } from "../common/errors.js";
import { factoryOfClass, isClass } from "./classes.js";
import { labelOf } from "./labels.js";
import type { AnyFactory, BareRef, LazyRef, SharedRef, TokenContext } from "./markers.js";
import type { Instance, Registration } from "./records.js";

/** What one app knows about each reference that it has met. */
export interface Registry {
  /** The reference's own registration, even if that forwards to another. */
  register: (ref: BareRef) => Registration;
  /** The registration that really answers for a reference, and the key. */
  resolve: (ref: SharedRef) => [Registration, string | undefined];
  /** The installed instance. */
  find: (ref: SharedRef) => Instance | undefined;
  /** A string that is equal for equal references. */
  idOf: (ref: SharedRef) => string;
  /** Turns a class into a factory, and leaves a factory as it is. */
  toFactory: (given: AnyFactory) => AnyFactory;
  lazies: ReadonlyMap<unknown, Registration>;
  /** Hears each use of a lazy reference. */
  onLazy?: (registration: Registration, ref: LazyRef) => void;
}

export const bareOf = (ref: SharedRef): BareRef => (ref.$ref === "keyed" ? ref.target : ref);
const keyOf = (ref: SharedRef): string | undefined => (ref.$ref === "keyed" ? ref.key : undefined);

export function createRegistry(context: TokenContext): Registry {
  const factories = new WeakMap<AnyFactory, Registration>();
  const tokens = new Map<unknown, Registration>();
  const lazies = new Map<unknown, Registration>();
  let count = 0;

  const tableOf = (ref: BareRef): Map<unknown, Registration> => (ref.$ref === "token" ? tokens : lazies);

  /** In `@inject`, a class may be a token's id. `bindings` decides, then `parent`. One with no decorator can be nothing else. */
  function isToken(id: ServiceIdentifier): boolean {
    const bound = context.bindings.find(({ target }) => (target.$ref ? target.id : target) === id);
    if (bound) return !!bound.target.$ref;
    return !!context.parent?.isBound(id) || (/^class\b/.test(String(id)) && !isClass(id as object));
  }

  function toFactory(given: AnyFactory): AnyFactory {
    // `service` may have wrapped the class.
    const original = given.original ?? given;
    if (!isClass(original)) return given;
    if (DEV && given.dependencies) {
      fail("BAD_ARGUMENT", "inject() takes no class.", {
        module: original.name,
        fix: "Put @inject on its parameters.",
      });
    }
    const factory = factoryOfClass(original, isToken);
    factory.hooksFor = given.hooksFor;
    return factory;
  }

  function register(ref: BareRef): Registration {
    let registration = ref.$ref ? tableOf(ref).get(ref.id) : factories.get(ref);
    if (!registration) {
      const factory = ref.$ref ? (ref.$ref === "token" ? ref.fill?.(context) : undefined) : toFactory(ref);
      registration = { ref, number: count++, factory, instances: new Map() };
      if (ref.$ref) tableOf(ref).set(ref.id, registration);
      else factories.set(ref, registration);
    }
    if (DEV && ref.$ref === "lazy") registry.onLazy?.(registration, ref);
    return registration;
  }

  function resolve(ref: SharedRef): [Registration, string | undefined] {
    let at = register(bareOf(ref));
    for (const trail: Registration[] = []; at.forwardsTo; at = at.forwardsTo) {
      if (trail.includes(at)) {
        const path = [...trail.slice(trail.indexOf(at)), at].map((each) => labelOf(each.ref));
        fail("DEPENDENCY_CYCLE", DEV && `These are bound to each other: ${formatPath(path)}.`, { path });
      }
      trail.push(at);
    }
    return [at, keyOf(ref)];
  }

  const registry: Registry = {
    register,
    resolve,
    toFactory,
    lazies,
    find(ref) {
      // Child apps ask too, and their ids must not be registered here.
      const bare = bareOf(ref);
      if (bare.$ref && !tableOf(bare).has(bare.id)) return undefined;
      const [registration, key] = resolve(ref);
      return registration.instances.get(key);
    },
    idOf(ref) {
      const key = keyOf(ref);
      return `${register(bareOf(ref)).number}${key === undefined ? "" : `#${key}`}`;
    },
  };

  for (const { target, factory, constant } of context.bindings) {
    const registration = register(target);
    const filling = factory && register(factory);
    registration.forwardsTo = filling === registration ? undefined : filling;
    registration.constant = constant;
    if (filling && target.$ref) filling.token = target;
  }
  return registry;
}
