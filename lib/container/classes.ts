import {
  ClassElementMetadataKind,
  getClassMetadata,
  type ManagedClassElementMetadata,
} from "@inversifyjs/core";
import { Container, LazyServiceIdentifier, type Newable, type ServiceIdentifier } from "inversify";
import { DEV } from "../common/development.js";
import { fail, locate } from "../common/errors.js";
import { isThenable } from "../common/objects.js";
import { warnOnce } from "../common/warn.js";
import type { Dependency, InstanceOf } from "../types/index.js";
import { refuseIsolated } from "./checks.js";
import type { AnyFactory, AnyRef, TokenRef } from "./markers.js";
import { listOf } from "./selfFilling.js";

/** What importing inversify adds to `Reflect`. */
declare const Reflect: Record<"getOwnMetadataKeys" | "getMetadataKeys", (target: object) => unknown[]>;

/** A reference in the type that `@inject` takes, which has no room for a factory. */
export function serviceId<R extends Dependency>(ref: R): ServiceIdentifier<InstanceOf<R>> {
  refuseIsolated(ref, DEV && "The reference given to serviceId()");
  const { $ref, id, fill, param } = ref as unknown as TokenRef;
  if ($ref === "token" && !fill && !param && typeof id !== "function") return id;
  // inversify takes no object for an id, so a function carries the marker.
  return (typeof ref === "object" ? Object.assign(() => ref, { ref }) : ref) as ServiceIdentifier<
    InstanceOf<R>
  >;
}

const SELF = /* @__PURE__ */ Symbol();

/** Any of inversify's decorators leaves metadata on the class. An arrow function has no prototype. */
export const isClass = (value: object): boolean =>
  "prototype" in value && Reflect.getOwnMetadataKeys(value).length > 0;

interface Injected {
  ref: AnyRef;
  isList?: boolean;
  isOptional?: boolean;
}

/**
 * A factory whose dependencies are what a class injects. inversify builds the class in a container that holds
 * just those, so that `optional`, keys, parents and hot swaps mean for a class what they mean for a factory.
 */
export function factoryOfClass(given: AnyFactory, isToken: (id: ServiceIdentifier) => boolean): AnyFactory {
  const Class = given as unknown as Newable;
  const { constructorArguments, properties, lifecycle } = DEV
    ? checkedMetadataOf(Class)
    : getClassMetadata(Class);
  /** What each injected id stands for. Of two uses, a list wins, and then the required one. */
  const wanted = new Map<ServiceIdentifier, Injected>();

  for (const each of [...constructorArguments, ...properties.values()]) {
    if (!each || each.kind === ClassElementMetadataKind.unmanaged) continue;
    const id = LazyServiceIdentifier.is(each.value) ? each.value.unwrap() : each.value;
    if (DEV) checkInjection(Class, id, each);
    const isId = typeof id !== "function" || isToken(id);
    const target = (isId ? { $ref: "token", id } : ((id as { ref?: AnyRef }).ref ?? id)) as AnyRef;
    if (each.kind === ClassElementMetadataKind.multipleInjection && target.$ref === "token") {
      wanted.set(id, { ref: listOf(target), isList: true });
    } else if (!wanted.has(id) || wanted.get(id)?.isOptional) {
      const mayLack = each.optional && target.$ref !== "own" && target.$ref !== "optional";
      wanted.set(id, { ref: mayLack ? { $ref: "optional", target } : target, isOptional: each.optional });
    }
  }

  const factory: AnyFactory = (...args) => {
    const container = new Container({ jitless: true });
    for (const [id, { isList, isOptional }] of wanted) {
      const arg = args.shift();
      const values = isList ? (arg as unknown[]) : arg === undefined && isOptional ? [] : [arg];
      for (const value of values) container.bind(id).toDynamicValue(() => value);
    }
    // Under an id of its own, since a keyed instance may inject its own class.
    container.bind(SELF).to(Class);
    return container.get(SELF);
  };
  factory.dependencies = [...wanted.values()].map(({ ref }) => ref);
  factory.original = given;
  // Unbinding would call these too, but must be told beforehand whether they are async.
  factory.destroy = (value) => {
    const methods = value as Record<string | symbol, (() => unknown) | undefined>;
    const results = [...lifecycle.preDestroyMethodNames].map((name) => methods[name]?.());
    return results.some(isThenable) && Promise.all(results);
  };
  return factory;
}

function checkedMetadataOf(Class: Newable): ReturnType<typeof getClassMetadata> {
  try {
    return getClassMetadata(Class);
  } catch (error) {
    throw locate(error, "BAD_FACTORY", "inversify refused it", {
      module: Class.name,
      fix: "Put inversify's @inject on each parameter of its constructor.",
    });
  }
}

function checkInjection(
  { name: module }: Newable,
  id: unknown,
  { name, tags }: ManagedClassElementMetadata,
): void {
  if (id === undefined) fail("UNDEFINED_DEPENDENCY", "It injects undefined.", { module });
  if (typeof id === "object") {
    fail("BAD_ARGUMENT", "It injects an object.", { module, fix: "Write @inject(serviceId(ref))." });
  }
  if (name === undefined && !tags.size) return;
  fail("BAD_ARGUMENT", "It uses @named or @tagged, and an app's bindings have neither.", {
    module,
    fix: "Use a token for each, or bind the class in the `parent` container and inject token(Class).",
  });
}

const INVERSIFY_6_KEYS = [
  "inversify:paramtypes",
  "inversify:tagged",
  "inversify:tagged_props",
  "post_construct",
  "pre_destroy",
];

/** Warns of decorators that have no effect: those of inversify 6, and those of a base class that is not injected from. */
export function warnOfIgnoredMetadata(factory: AnyFactory): void {
  if (!("prototype" in factory)) return;
  const module = factory.name;
  if (Reflect.getMetadataKeys(factory).some((key) => INVERSIFY_6_KEYS.includes(key as string))) {
    return warnOnce(
      "inversify 6 has decorated this class, so its @inject, @postConstruct and @preDestroy are ignored.",
      {
        module,
        fix: "Import the decorators from inversify 8. Or bind the class in your inversify 6 container, pass that as `parent`, and inject token(Class).",
      },
    );
  }
  const Base = Object.getPrototypeOf(factory) as Newable;
  if (!isClass(factory) || !isClass(Base)) return;
  const membersOf = (Class: Newable): (string | symbol)[] => {
    const { properties, lifecycle } = checkedMetadataOf(Class);
    return [...properties.keys(), ...lifecycle.postConstructMethodNames, ...lifecycle.preDestroyMethodNames];
  };
  const own = membersOf(factory as unknown as Newable);
  const ignored = membersOf(Base).filter((member) => !own.includes(member));
  if (!ignored.length) return;
  warnOnce(`The decorators of its base class ${Base.name} are ignored: ${ignored.map(String).join(", ")}.`, {
    module,
    fix: "Add inversify's @injectFromBase() to the class.",
  });
}
