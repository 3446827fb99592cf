// What references hold. The public types hide this; `references.ts` makes them, and `checks.ts` reads them.
// A marker carries the functions that only its type needs, so an app that has none of that type does not bundle them.
import type { ServiceIdentifier } from "inversify";
import type { App, AppOptions } from "../types/index.js";

export type HookName = "willStart" | "init" | "didStart" | "stop";
export type Hooks = Partial<Record<HookName, (params: object) => unknown>>;

/** A factory, or a class, as the container sees it. */
export interface AnyFactory {
  (...args: unknown[]): unknown;
  $ref?: undefined;
  dependencies?: readonly AnyRef[] | undefined;
  /** What was given to `inject` or `service`, or the class that this builds. */
  original?: AnyFactory;
  /** The name that `service` gave it. */
  label?: string | undefined;
  /** The hooks of a service that it made. */
  hooksFor?: ((service: unknown) => Hooks | undefined) | undefined;
  /** Called when what it made is thrown away. */
  destroy?: (value: unknown) => unknown;
}

/** What a token that fills itself may ask of its app. */
export interface TokenContext {
  getApp: () => App;
  bindings: readonly BindingRef[];
  parent: AppOptions["parent"];
}

export interface TokenRef {
  $ref: "token";
  id: ServiceIdentifier;
  label?: string;
  /** The name of the param that this token is. */
  param?: string;
  /** Gives the factory that fills it unless `bindings` does. Such a token is never taken from a parent. */
  fill?: (context: TokenContext) => AnyFactory;
}

export interface LazyRef {
  $ref: "lazy";
  id: string;
  load: () => PromiseLike<unknown>;
  /** Makes the part of an app that deals with lazy references. */
  createPart: unknown;
}

/** A reference with nothing wrapped around it. */
export type BareRef = AnyFactory | TokenRef | LazyRef;
/** The values of params, by their names. */
export type ParamValues = ReadonlyMap<string, string>;
/** A string names one instance. Values leave it to the app to work out that string from those that are needed. */
export type Key = string | ParamValues;
export interface KeyedRef {
  $ref: "keyed";
  target: BareRef;
  /** With no values, the marker names the same instance as its target. */
  key: Key;
  /** What `isolated` adds. The container only carries it. */
  isolation?: Isolation | undefined;
}
export interface Isolation {
  timeout: number;
  /** The load was not asked to be isolated, but was made by an isolated module's view. */
  isInherited?: boolean;
  /** Make the part of an app, and the components, that deal with isolated modules. */
  createPart: unknown;
  Boundary: unknown;
}
/** A reference to one instance of an app. */
export type SharedRef = BareRef | KeyedRef;
/** What `keyed(ref, instanceKey)` gives. */
export interface SameKeyRef {
  $ref: "sameKey";
  target: BareRef;
  /** This and `check` take the graph's records, which are built on this file. */
  refFor(dependent: object, register: (ref: BareRef) => object): SharedRef;
}
export interface OwnRef {
  $ref: "own";
  target: BareRef;
  check(instance: object): void;
}
/** A `wanted` one is brought in like a required one, but may be disabled. */
export interface OptionalRef {
  $ref: "optional";
  target: SharedRef | SameKeyRef;
  wanted?: boolean;
}
export type AnyRef = SharedRef | SameKeyRef | OptionalRef | OwnRef;

export interface BindingRef {
  $ref: "binding";
  target: BareRef;
  factory?: AnyFactory;
  constant?: { value: unknown };
}

export const bareOf = (ref: SharedRef): BareRef => (ref.$ref === "keyed" ? ref.target : ref);

/** Empty values are no key. */
export function keyOf(ref: SharedRef): Key | undefined {
  return ref.$ref === "keyed" && (typeof ref.key === "string" || ref.key.size) ? ref.key : undefined;
}

export const mergeValues = (outer: ParamValues | undefined, inner: ParamValues): ParamValues =>
  outer ? new Map([...outer, ...inner]) : inner;

/** Adds values to a reference. The values that it has win, and a string key stays as it is. */
export function withValues(ref: SharedRef, values: ParamValues | undefined): SharedRef {
  if (!values?.size) return ref;
  if (ref.$ref !== "keyed") return { $ref: "keyed", target: ref, key: values };
  return typeof ref.key === "string" ? ref : { ...ref, key: mergeValues(values, ref.key) };
}

export const isolate = (ref: SharedRef, isolation: Isolation): KeyedRef => ({
  ...(ref.$ref === "keyed" ? ref : { $ref: "keyed", target: ref, key: new Map() }),
  isolation,
});

export const isolationIn = (ref: SharedRef): Isolation | undefined =>
  ref.$ref === "keyed" ? ref.isolation : undefined;

/** Equal for equal values that were given in the same order. */
export const textOf = (values: ParamValues): string => JSON.stringify([...values]);
