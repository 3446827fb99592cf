import type { ServiceIdentifier } from "inversify";
import { DEV } from "../common/development.js";
import { describe, fail } from "../common/errors.js";
import type {
  Binding,
  Dependency,
  Injected,
  InstanceOf,
  Lazy,
  Marker,
  Ref,
  Resolvable,
  Token,
} from "../types/index.js";
import { asBare, asFactory, check } from "./checks.js";
import { withKey } from "./instance.js";
import type { AnyRef, BareRef, BindingRef, OptionalRef, SameKeyRef, TokenRef } from "./markers.js";
import { checkOwnership } from "./ownership.js";

const DEPENDENCY = ["token", "lazy", "keyed", "sameKey", "own", "optional"];

/** Hides what a marker holds. */
export const marked = <Type extends string>(marker: { $ref: Type } & (AnyRef | BindingRef)): { $ref: Type } =>
  marker;

/** The parameters that a factory receives for a list of dependencies. */
export type Resolved<Dependencies> = { -readonly [At in keyof Dependencies]: InstanceOf<Dependencies[At]> };

/** Tells the container what to pass to a factory. The result can still be called by hand. */
export function inject<const Dependencies extends readonly Dependency[], T>(
  dependencies: Dependencies,
  factory: (...args: Resolved<Dependencies>) => T,
): Injected<Resolved<Dependencies>, T> {
  if (DEV && !Array.isArray(dependencies)) {
    fail("BAD_ARGUMENT", `inject() takes an array first, got ${describe(dependencies)}.`, {
      fix: 'Write inject([A, B], factory). For the decorator, import { inject } from "inversify".',
    });
  }
  const original = asFactory(factory, DEV && "The factory given to inject()");
  // An import cycle may leave one undefined in a production build alone, which orders its files differently.
  dependencies.forEach((each, at) => check(each, DEPENDENCY, DEV && `Dependency ${at + 1}`, original));
  // A new function, so that one factory can be injected twice with different dependencies.
  const injected = (...args: Resolved<Dependencies>): T => factory(...args);
  injected.dependencies = dependencies;
  injected.original = original;
  injected.hooksFor = original.hooksFor;
  return injected;
}

/** A place for a service or module that `bindings`, or the `parent` container, fills. Equal ids are one token. */
export function token<T>(id: ServiceIdentifier<T>): Token<T> {
  if (!["string", "symbol", "function"].includes(typeof id)) {
    fail("BAD_ARGUMENT", DEV && `token() takes a name, a symbol or a class, got ${describe(id)}.`);
  }
  return marked({ $ref: "token", id });
}

const INSTANCE_KEY = DEV ? "instanceKey (only keyed instances have one)" : "@instanceKey";

/** Inject this to receive the key of a `keyed` or `own` instance. */
export const instanceKey: Token<string> = /* @__PURE__ */ marked({ $ref: "token", id: INSTANCE_KEY });

export const isInstanceKey = (ref: unknown): boolean => (ref as TokenRef | undefined)?.id === INSTANCE_KEY;

/** In `inject`: the instance that has the dependent's own key. */
export function keyed<T>(ref: Resolvable<T> | Token<T> | Lazy<T>, key: Token<string>): Marker<"sameKey", T>;
/** One instance a key. A key is any string. */
export function keyed<T>(ref: Resolvable<T> | Token<T> | Lazy<T>, key: string): Marker<"keyed", T>;
export function keyed(ref: unknown, key: unknown): Marker<"keyed" | "sameKey", unknown> {
  if (isInstanceKey(key)) return marked(sameKey(asBare(ref, "keyed")));
  if (typeof key !== "string") fail("BAD_ARGUMENT", DEV && `A key is a string, got ${describe(key)}.`);
  return marked({ $ref: "keyed", target: asBare(ref, "keyed"), key });
}

const sameKey = (target: BareRef): SameKeyRef => ({
  $ref: "sameKey",
  target,
  refFor(dependent, register) {
    // An `own` instance goes by the key of its keyed owner.
    let top = dependent;
    while (top.owner) top = top.owner;
    const key = top.key ?? (register(instanceKey as BareRef).constant?.value as string | undefined);
    // With no key, it is `instanceKey` that is missing.
    return key === undefined ? (instanceKey as BareRef) : withKey(target, key);
  },
});

/** An instance that is private to the dependent, and keyed by it. */
export function own<T>(ref: Resolvable<T> | Token<T> | Lazy<T>): Marker<"own", T> {
  return marked({ $ref: "own", target: asBare(ref, "own"), check: checkOwnership });
}

/** `undefined` unless, when the dependent is made, the app has it anyway and it is enabled. */
export function optional<T>(ref: Ref<T> | Marker<"sameKey", T>): Marker<"optional", T | undefined> {
  const allowed = ["token", "lazy", "keyed", "sameKey"];
  const target = check(ref, allowed, DEV && "The reference given to optional()") as OptionalRef["target"];
  return marked({ $ref: "optional", target });
}

/** Fills a token, or overrides a factory, with a factory or an `@injectable()` class. */
export function provide<T>(
  ref: Resolvable<T> | Token<T> | Lazy<T>,
  factory: Resolvable<NoInfer<T>>,
): Binding {
  const checked = asFactory(factory, DEV && "The factory given to provide()");
  return marked({ $ref: "binding", target: asBare(ref, "provide"), factory: checked });
}

/** Fills a token, or overrides a factory, with a value that is handed on as it is. */
export function provideValue<T>(ref: Resolvable<T> | Token<T> | Lazy<T>, value: NoInfer<T>): Binding {
  return marked({ $ref: "binding", target: asBare(ref, "provideValue"), constant: { value } });
}
