import type { Empty } from "./inference.js";
import type { Kind } from "./kind.js";

declare const kindTypes: unique symbol;

/**
 * Says how a kind is written and what it adds. Extend it, override `declaration` and `adds`, and read
 * the other members through `this`. Inside an object type, `this` is not allowed: pass it to a named type.
 *
 * ```ts
 * interface SagaTypes extends KindTypes {
 *   declaration: (Module: this["module"]) => Iterator<unknown>;
 * }
 * ```
 */
export interface KindTypes {
  /** Given: the module as bound so far. */
  module: unknown;
  /** Given to `adds`: the module's own declaration, `undefined` with none, or `unknown` if not yet inferred. */
  declared: unknown;
  /** Given to `adds`: the dependency entries. */
  entries: unknown;
  /** What the module's own declaration must be. */
  declaration: unknown;
  /** What is merged into the module, by default nothing. `actions` and `selectors` join those it has. */
  adds: unknown;
}

/** A kind with the types of its declaration and its result. Without `Types`, they follow from `Content`. */
export interface FeatureKind<
  Name extends string = string,
  Content = unknown,
  Api = unknown,
  Types extends KindTypes | undefined = undefined,
> extends Kind<Name, Content, Api> {
  /** Carries the types. It does not exist at run time. */
  readonly [kindTypes]?: { content: Content; types: Types };
}

/** The type of `defineFeature`. */
export type DefineFeature = <
  Name extends string,
  Content = unknown,
  Api = unknown,
  Types extends KindTypes | undefined = undefined,
>(
  kind: Kind<Name, Content, Api>,
) => FeatureKind<Name, Content, Api, Types>;

/**
 * The kinds given to `createApp({ features })`, by config key. Augment it to use them in any module:
 *
 * ```ts
 * declare module "redux-modulist" {
 *   interface AppFeatures {
 *     sagas: typeof sagas;
 *   }
 * }
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- Users fill it.
export interface AppFeatures extends Empty {}

/** A kind's `Content` and `Types`. A kind that did not come from `defineFeature` has neither. */
export type TypingOf<K> = typeof kindTypes extends keyof K
  ? NonNullable<K[typeof kindTypes]>
  : { content: unknown; types: undefined };
