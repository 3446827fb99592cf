import type { ServiceIdentifier } from "inversify";
import { describe, fail } from "../errors.js";
import { factsIn } from "../module/facts.js";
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
import { labelOf } from "./labels.js";

/** A factory as the container sees it. */
export interface Code {
  (...args: unknown[]): unknown;
  dependencies?: readonly AnyRef[];
  /** The function that was given to `inject`. */
  original?: Code;
}

export type TokenRef = { $ref: "token"; id: ServiceIdentifier };
export type LazyRef = { $ref: "lazy"; id: string; load: () => PromiseLike<unknown> };
/** A reference with nothing wrapped around it. */
export type BareRef = (Code & { $ref?: undefined }) | TokenRef | LazyRef;
export type KeyedRef = { $ref: "keyed"; target: BareRef; key: string };
export type SharedRef = BareRef | KeyedRef;
export type AnyRef = SharedRef | { $ref: "own"; target: BareRef } | { $ref: "optional"; target: SharedRef };
export type BindingRef = { $ref: "binding"; target: BareRef; factory?: Code; box?: { value: unknown } };

const BARE = ["token", "lazy"];
const SHARED = ["token", "lazy", "keyed"];
const DEPENDENCY = ["token", "lazy", "keyed", "own", "optional"];

const ADAPTERS = "A factory is a function. For a slice, use fromSlice; for a ready value, provideValue.";

function check(value: unknown, markers: readonly string[], place: string, dependent?: Code): unknown {
  const marker = (value as { $ref?: string } | null | undefined)?.$ref;
  if (typeof value === "function" || markers.includes(marker as string)) return value;
  const name = factsIn(value)?.module.name;
  const details = { module: dependent ? labelOf(dependent) : name };
  if (value === undefined) fail("UNDEFINED_DEPENDENCY", `${place} is undefined.`, details);
  if (name) fail("NOT_A_FACTORY", `${place} is an instance of "${name}".`, details);
  const expected = ["factory", ...markers].join(", ");
  return fail(
    "BAD_ARGUMENT",
    `${place} is ${marker ? `${marker}()` : describe(value)}. Expected: ${expected}.`,
    { ...details, fix: marker ? undefined : ADAPTERS },
  );
}

// The public types hide what a reference holds. These checks are the way from those types to the ones above.
export const asCode = (value: unknown, place: string): Code => check(value, [], place) as Code;
export const asShared = (value: unknown, place = "The reference"): SharedRef =>
  check(value, SHARED, place) as SharedRef;
const asBare = (value: unknown, call: string): BareRef =>
  check(value, BARE, `The reference given to ${call}()`) as BareRef;
const marked = <Type extends string>(marker: { $ref: Type } & (AnyRef | BindingRef)): { $ref: Type } =>
  marker;

/** The parameters that a factory receives for a list of dependencies. */
export type Resolved<Dependencies> = { -readonly [At in keyof Dependencies]: InstanceOf<Dependencies[At]> };

/** Tells the container what to pass to a factory. The result can still be called by hand. */
export function inject<const Dependencies extends readonly Dependency[], T>(
  dependencies: Dependencies,
  factory: (...args: Resolved<Dependencies>) => T,
): Injected<Resolved<Dependencies>, T> {
  const original = asCode(factory, "The factory given to inject()");
  const list: unknown = dependencies;
  if (!Array.isArray(list)) fail("BAD_ARGUMENT", `inject() takes an array first, got ${describe(list)}.`);
  for (const [at, dependency] of list.entries()) {
    if (typeof dependency !== "function") check(dependency, DEPENDENCY, `Dependency ${at + 1}`, original);
  }
  // A new function, so that one factory can be injected twice with different dependencies.
  const injected = (...args: Resolved<Dependencies>): T => factory(...args);
  injected.dependencies = dependencies;
  injected.original = original;
  return injected;
}

/** A place for a service or module that `bindings`, or the `parent` container, fills. Equal ids are one token. */
export function token<T>(id: ServiceIdentifier<T>): Token<T> {
  if (!["string", "symbol", "function"].includes(typeof id)) {
    fail("BAD_ARGUMENT", `token() takes a name, a symbol or a class, got ${describe(id)}.`);
  }
  return marked({ $ref: "token", id });
}

/** Inject this to receive the key of a `keyed` or `own` instance. */
export const instanceKey: Token<string> = /* @__PURE__ */ token(
  "instanceKey (only keyed instances have one)",
);

/** A factory that is fetched on demand. The id names it in snapshots, so keep it stable and unique. */
export function lazy<Factory extends Resolvable>(
  id: string,
  load: () => PromiseLike<Factory | { default: Factory }>,
): Lazy<InstanceOf<Factory>> {
  if (typeof id !== "string" || id.includes("#") || typeof load !== "function") {
    fail("BAD_ARGUMENT", `lazy(${describe(id)}) takes an id with no "#", then () => import(...).`);
  }
  return marked({ $ref: "lazy", id, load });
}

/** One instance a key. A key is any string. */
export function keyed<T>(ref: Resolvable<T> | Token<T> | Lazy<T>, key: string): Marker<"keyed", T> {
  if (typeof key !== "string") fail("BAD_ARGUMENT", `A key is a string, got ${describe(key)}.`);
  return marked({ $ref: "keyed", target: asBare(ref, "keyed"), key });
}

/** An instance that is private to the dependent, and keyed by it. */
export function own<T>(ref: Resolvable<T> | Token<T> | Lazy<T>): Marker<"own", T> {
  return marked({ $ref: "own", target: asBare(ref, "own") });
}

/** `undefined` unless, when the dependent is made, the app has it anyway and it is enabled. */
export function optional<T>(ref: Ref<T>): Marker<"optional", T | undefined> {
  return marked({ $ref: "optional", target: asShared(ref, "The reference given to optional()") });
}

/** Fills a token, or overrides a factory, with a factory. */
export function provide<T>(
  ref: Resolvable<T> | Token<T> | Lazy<T>,
  factory: Resolvable<NoInfer<T>>,
): Binding {
  const code = asCode(factory, "The factory given to provide()");
  return marked({ $ref: "binding", target: asBare(ref, "provide"), factory: code });
}

/** Fills a token, or overrides a factory, with a value that is handed on as it is. */
export function provideValue<T>(ref: Resolvable<T> | Token<T> | Lazy<T>, value: NoInfer<T>): Binding {
  return marked({ $ref: "binding", target: asBare(ref, "provideValue"), box: { value } });
}
