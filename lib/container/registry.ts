import type { ServiceIdentifier } from "inversify";
import { DEV } from "../common/development.js";
import { fail, formatPath } from "../common/errors.js";
import { factoryOfClass, isClass, warnOfIgnoredMetadata } from "./classes.js";
import { labelOf } from "./labels.js";
import {
  bareOf,
  keyOf,
  type AnyFactory,
  type BareRef,
  type Key,
  type LazyRef,
  type ParamValues,
  type SharedRef,
  type TokenContext,
} from "./markers.js";
import type { Instance, Registration } from "./records.js";

/** The registration that really answers for a reference, the instance's key, and the values of its params. */
export type Address = [registration: Registration, key: string | undefined, values?: ParamValues | undefined];

/** What one app knows about each reference that it has met. */
export interface Registry {
  /** The reference's own registration, even if that forwards to another. */
  register: (ref: BareRef) => Registration;
  /** The registration that really answers for a reference. */
  follow: (ref: BareRef) => Registration;
  /** `inherited` are the values of the dependent. While a param has no value, there is no key. */
  resolve: (ref: SharedRef, inherited?: ParamValues) => Address;
  /** The installed instance. */
  find: (ref: SharedRef) => Instance | undefined;
  /** A string that is equal for equal references. With values of params, it may change when lazy code arrives. */
  idOf: (ref: SharedRef) => string;
  /** Changes what stands behind a registration, as a hot swap does. */
  rewire: (
    registration: Registration,
    change: Partial<Pick<Registration, "factory" | "constant" | "forwardsTo">>,
  ) => void;
  /** Turns a class into a factory, and leaves a factory as it is. */
  toFactory: (given: AnyFactory) => AnyFactory;
  lazies: ReadonlyMap<unknown, Registration>;
  /** Hears each use of a lazy reference. */
  onLazy?: (registration: Registration, ref: LazyRef) => void;
  /** The registry of the parent app. */
  above: Registry | undefined;
  /** There is none until the program has called `param`. */
  params: () => Params | undefined;
}

/** What one app knows about the params that its registrations need. `params.ts` makes it. */
export interface Params {
  /** The address of an instance, or `undefined` if the registration needs no param. */
  identify: (
    registration: Registration,
    given: Key | undefined,
    inherited?: ParamValues,
  ) => Address | undefined;
  /** The key of that address. Unlike `resolve`, this never throws. */
  keyFor: (ref: BareRef, given: Key) => string | undefined;
  /** Throws if a planned instance lacks a value. */
  check: (instance: Instance) => void;
  namesOf: (registration: Registration) => Iterable<string>;
  /** Forgets the needs that lazy code may have changed by arriving. */
  refresh: () => void;
  forget: () => void;
}

/** `param` fills this in, so that a program without params neither bundles nor runs their code. */
export const extensions: { createParams?: (registry: Registry) => Params } = {};

export function createRegistry(context: TokenContext, above?: Registry): Registry {
  const factories = new WeakMap<AnyFactory, Registration>();
  const tokens = new Map<unknown, Registration>();
  const lazies = new Map<unknown, Registration>();
  let count = 0;
  let params: Params | undefined;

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
    if (DEV) warnOfIgnoredMetadata(original);
    if (!isClass(original)) return given;
    if (DEV && given.dependencies) {
      fail("BAD_ARGUMENT", "inject() takes no class.", {
        module: original.name,
        fix: "Put @inject on its parameters.",
      });
    }
    const factory = factoryOfClass(original, isToken);
    factory.hooksFor = given.hooksFor;
    factory.label = given.label;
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

  function follow(ref: BareRef): Registration {
    let at = register(ref);
    for (const trail: Registration[] = []; at.forwardsTo; at = at.forwardsTo) {
      if (trail.includes(at)) {
        const path = [...trail.slice(trail.indexOf(at)), at].map((each) => labelOf(each.ref));
        fail("DEPENDENCY_CYCLE", DEV && `These are bound to each other: ${formatPath(path)}.`, { path });
      }
      trail.push(at);
    }
    return at;
  }

  function resolve(ref: SharedRef, inherited?: ParamValues): Address {
    const registration = follow(bareOf(ref));
    const key = keyOf(ref);
    const address = registry.params()?.identify(registration, key, inherited);
    return address ?? [registration, typeof key === "string" ? key : undefined];
  }

  const registry: Registry = {
    register,
    follow,
    resolve,
    toFactory,
    lazies,
    above,
    params: () => (params ??= extensions.createParams?.(registry)),
    rewire(registration, change) {
      Object.assign(registration, change, { moduleName: undefined });
      params?.forget();
    },
    find(ref) {
      // Child apps ask too, and their ids must not be registered here.
      const bare = bareOf(ref);
      if (bare.$ref && !tableOf(bare).has(bare.id)) return undefined;
      const [registration, key] = resolve(ref);
      return registration.instances.get(key);
    },
    idOf(ref) {
      const given = keyOf(ref);
      const key = given === undefined ? given : (registry.params()?.keyFor(bareOf(ref), given) ?? given);
      return `${register(bareOf(ref)).number}${typeof key === "string" ? `#${key}` : ""}`;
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
