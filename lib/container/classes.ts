import {
  ClassElementMetadataKind,
  getClassMetadata,
  type ManagedClassElementMetadata,
} from "@inversifyjs/core";
import { Container, LazyServiceIdentifier, type Newable, type ServiceIdentifier } from "inversify";
import { DEV } from "../development.js";
import { fail } from "../errors.js";
import type { Dependency, InstanceOf } from "../types/index.js";
import type { AnyFactory, AnyRef, OptionalRef, TokenRef } from "./markers.js";
import { listOf } from "./selfFilling.js";

/** What importing inversify adds to `Reflect`. */
declare const Reflect: { getOwnMetadataKeys(target: object): unknown[] };

/** A reference in the type that `@inject` takes, which has no room for a factory. */
export function serviceId<R extends Dependency>(ref: R): ServiceIdentifier<InstanceOf<R>> {
  const { $ref, id, fill } = ref as unknown as TokenRef;
  return ($ref === "token" && !fill ? id : ref) as ServiceIdentifier<InstanceOf<R>>;
}

const SELF = /* @__PURE__ */ Symbol();

/** Any of inversify's decorators leaves metadata on the class. An arrow function has no prototype. */
export const isClass = (value: AnyFactory): boolean =>
  !!value.prototype && Reflect.getOwnMetadataKeys(value).length > 0;

/**
 * A factory whose dependencies are what a class injects. inversify builds the class in a container that holds
 * just those, so that `optional`, keys, parents and hot swaps mean for a class what they mean for a factory.
 */
export function factoryOfClass(given: AnyFactory, isToken: (id: ServiceIdentifier) => boolean): AnyFactory {
  const Class = given as unknown as Newable;
  const { constructorArguments, properties } = getClassMetadata(Class);
  /** What each injected id stands for. `@multiInject` wins, since a list holds what `@inject` would get. */
  const wanted = new Map<ServiceIdentifier, { ref: AnyRef; isList: boolean }>();

  for (const each of [...constructorArguments, ...properties.values()]) {
    if (!each || each.kind === ClassElementMetadataKind.unmanaged) continue;
    const id = LazyServiceIdentifier.is(each.value) ? each.value.unwrap() : each.value;
    if (DEV) checkInjection(Class, id, each);
    const isId = typeof id === "function" ? isToken(id) : typeof id !== "object";
    const target = (isId ? { $ref: "token", id } : id) as OptionalRef["target"];
    if (each.kind === ClassElementMetadataKind.multipleInjection && target.$ref === "token") {
      wanted.set(id, { ref: listOf(target), isList: true });
    } else if (!wanted.get(id)?.isList) {
      wanted.set(id, { ref: each.optional ? { $ref: "optional", target } : target, isList: false });
    }
  }

  const containers = new WeakMap<object, Container>();
  const factory: AnyFactory = (...args) => {
    const container = new Container({ jitless: true });
    for (const [id, { ref, isList }] of wanted) {
      const arg = args.shift();
      const values = isList ? (arg as unknown[]) : arg === undefined && ref.$ref === "optional" ? [] : [arg];
      // Transient, so that inversify does not take the value for its own and deactivate it.
      for (const value of values) container.bind(id).toDynamicValue(() => value);
    }
    // Under an id of its own, since a keyed instance may inject its own class.
    container.bind(SELF).to(Class).inSingletonScope();
    const value = container.get<object>(SELF);
    containers.set(value, container);
    return value;
  };
  factory.dependencies = [...wanted.values()].map(({ ref }) => ref);
  factory.original = given;
  factory.destroy = (value) => containers.get(value as object)?.unbindAllAsync();
  return factory;
}

function checkInjection(
  { name: module }: Newable,
  id: unknown,
  { name, tags }: ManagedClassElementMetadata,
): void {
  if (id === undefined) fail("UNDEFINED_DEPENDENCY", "It injects undefined.", { module });
  if (name === undefined && !tags.size) return;
  fail("BAD_ARGUMENT", "It uses @named or @tagged, and an app's bindings have neither.", {
    module,
    fix: "Use a token for each, or bind the class in the `parent` container and inject token(Class).",
  });
}
