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
  ParamsOf,
  Ref,
  Resolvable,
  Token,
} from "../types/index.js";
import { asBare, asFactory, asShared, asValues, check, refuseIsolated } from "./checks.js";
import { withKey } from "./instance.js";
import {
  bareOf,
  keyOf,
  mergeValues,
  type AnyRef,
  type BareRef,
  type BindingRef,
  type OptionalRef,
  type SameKeyRef,
  type TokenRef,
} from "./markers.js";
import { checkOwnership } from "./ownership.js";
import type { Instance, Registration } from "./records.js";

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
): Injected<Resolved<Dependencies>, T, ParamsOf<Dependencies[number]>> {
  if (DEV && !Array.isArray(dependencies)) {
    fail("BAD_ARGUMENT", `inject() takes an array first, got ${describe(dependencies)}.`, {
      fix: 'Write inject([A, B], factory). For the decorator, import { inject } from "inversify".',
    });
  }
  const original = asFactory(factory, DEV && "The factory given to inject()");
  // An import cycle may leave one undefined in a production build alone, which orders its files differently.
  dependencies.forEach((each, at) => {
    const place = DEV && `Dependency ${at + 1}`;
    refuseIsolated(check(each, DEPENDENCY, place, original), place, original);
  });
  // A new function, so that one factory can be injected twice with different dependencies.
  const injected = (...args: Resolved<Dependencies>): T => factory(...args);
  injected.dependencies = dependencies;
  injected.original = original;
  injected.hooksFor = original.hooksFor;
  injected.label = original.label;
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
export function keyed<T>(
  ref: Resolvable<T> | Token<T> | Lazy<T> | Marker<"keyed", T>,
  key: string,
): Marker<"keyed", T>;
/** Gives values to params. Those that the module does not need are ignored, and those that `ref` has already win. */
export function keyed<
  T,
  Names extends string = never,
  Given extends object & { [Name in keyof Given]: string | undefined } = Record<string, string | undefined>,
>(ref: Ref<T, Names>, values: Given): Marker<"keyed", T, Exclude<Names, keyof Given>>;
export function keyed(ref: unknown, key: unknown): Marker<"keyed" | "sameKey", unknown> {
  const place = DEV && "The reference given to keyed()";
  refuseParam(ref, "keyed");
  refuseParam(key, "keyed");
  if (isInstanceKey(key)) {
    refuseIsolated(ref, place);
    return marked(sameKey(asBare(ref, "keyed")));
  }
  const isText = typeof key === "string";
  const values = isText ? undefined : asValues(key, DEV && "A key that is not a string");
  // A marker that has values takes more values. One that has a string takes nothing more.
  const given = asShared(ref, place);
  const inner = keyOf(given);
  const target = values && typeof inner === "object" ? bareOf(given) : asBare(given, "keyed");
  return marked({
    ...(given.$ref === "keyed" && given),
    $ref: "keyed",
    target,
    key: typeof inner === "object" ? mergeValues(values, inner) : (values ?? (key as string)),
  });
}

function refuseParam(ref: unknown, call: string): void {
  if (!(ref as TokenRef | null | undefined)?.param) return;
  fail("BAD_ARGUMENT", DEV && `${call}() takes no param.`, {
    fix:
      DEV && "List the param in inject() as it is, and give its value with keyed(Factory, { name: value }).",
  });
}

const sameKey = (target: BareRef): SameKeyRef => ({
  $ref: "sameKey",
  target,
  refFor(dependent: Instance, register: (ref: BareRef) => Registration) {
    // An `own` instance goes by the key of its keyed owner.
    let top = dependent;
    while (top.owner) top = top.owner;
    const key = top.key ?? (register(instanceKey as BareRef).constant?.value as string | undefined);
    // With no key, it is `instanceKey` that is missing.
    return key === undefined ? (instanceKey as BareRef) : withKey(target, key);
  },
});

/** An instance that is private to the dependent, and keyed by it. */
export function own<T, Names extends string = never>(
  ref: Resolvable<T, Names> | Token<T> | Lazy<T, Names>,
): Marker<"own", T, Names> {
  refuseParam(ref, "own");
  refuseIsolated(ref, DEV && "The reference given to own()");
  return marked({ $ref: "own", target: asBare(ref, "own"), check: checkOwnership });
}

/** `undefined` unless, when the dependent is made, the app has it anyway and it is enabled. */
export function optional<T, Names extends string = never>(
  ref: Resolvable<T, Names> | Marker<"keyed", T, Names> | Token<T> | Lazy<T> | Marker<"sameKey", T>,
): Marker<"optional", T | undefined, Names> {
  refuseParam(ref, "optional");
  const place = DEV && "The reference given to optional()";
  refuseIsolated(ref, place);
  const target = check(ref, ["token", "lazy", "keyed", "sameKey"], place) as OptionalRef["target"];
  return marked({ $ref: "optional", target });
}

/** Fills a token, or overrides a factory, with a factory or an `@injectable()` class. */
export function provide<T>(
  ref: Resolvable<T> | Token<T> | Lazy<T>,
  factory: Resolvable<NoInfer<T>>,
): Binding {
  refuseParam(ref, "provide");
  const checked = asFactory(factory, DEV && "The factory given to provide()");
  return marked({ $ref: "binding", target: asBare(ref, "provide"), factory: checked });
}

/** Fills a token, or overrides a factory, with a value that is handed on as it is. */
export function provideValue<T>(ref: Resolvable<T> | Token<T> | Lazy<T>, value: NoInfer<T>): Binding {
  refuseParam(ref, "provideValue");
  return marked({ $ref: "binding", target: asBare(ref, "provideValue"), constant: { value } });
}
