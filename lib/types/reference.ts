declare const valueType: unique symbol;
declare const neededParams: unique symbol;

/** Carries the names of the params that a reference has no values for yet. It does not exist at run time. */
export interface Needing<Names extends string> {
  // A method, so that the names never make a reference unfit for a type that leaves them out.
  [neededParams]?(names: Names): void;
}

/** A function that returns a module or a service. Give it parameters through `inject`. */
export type Factory<T = unknown> = () => T;

/** A factory with its dependencies listed. It can still be called by hand. */
export interface Injected<
  Args extends readonly unknown[],
  T,
  Names extends string = never,
> extends Needing<Names> {
  (...args: Args): T;
  readonly dependencies: readonly unknown[];
}

/** A class that inversify can build: one with `@injectable()`. */
export type Class<T = unknown> = new (...args: never) => T;

/** A factory that the container can call, or a class that it can build. */
export type Resolvable<T = unknown, Names extends string = never> =
  Factory<T> | Injected<never, T, Names> | Class<T>;

/** A reference that is not a function: what `token`, `lazy`, `keyed`, `own` and `optional` return. */
export interface Marker<Type extends string, T, Names extends string = never> extends Needing<Names> {
  readonly $ref: Type;
  /** Carries the value's type. It does not exist at run time. */
  readonly [valueType]?: { value: T };
}

export type Token<T = unknown> = Marker<"token", T>;
export type Lazy<T = unknown, Names extends string = never> = Marker<"lazy", T, Names>;
export type Param<Name extends string = string> = Marker<"token", string, Name>;

/** Anything that names one instance of an app. */
export type Ref<T = unknown, Names extends string = never> =
  Resolvable<T, Names> | Marker<"token" | "lazy" | "keyed", T, Names>;

/** Anything that `inject` accepts. */
export type Dependency<T = unknown> = Ref<T> | Marker<"own" | "optional" | "sameKey", T>;

/** The module or service that a reference or a factory stands for. */
export type InstanceOf<R> = R extends (...args: never) => infer T
  ? T
  : R extends Marker<string, infer T>
    ? T
    : R extends Class<infer T>
      ? T
      : never;

/** The names of the params that a reference has no values for yet, as far as its type tells. */
export type ParamsOf<R> = R extends Needing<infer Names> ? (string extends Names ? never : Names) : never;

/** `Given` or, while params have no values, a sentence that names them. It is then in the first line of the error. */
export type WithValues<Names extends string, Given> = [Names] extends [never]
  ? Given
  : string extends Names
    ? Given
    : `keyed() must give a value for the param ${Names}`;

/** In a union, infers the params that the argument needs, and accepts nothing itself. */
export type CaptureNeeds<Names extends string> = [Names] extends [unknown] ? never : Needing<Names>;

/** An entry of `bindings`, made by `provide` or `provideValue`. */
export interface Binding {
  readonly $ref: "binding";
}

/** What `isolated` gives. */
export type IsolatedRef<T = unknown, Names extends string = never> = Marker<"keyed", T, Names> & {
  /** It does not exist at run time. */
  readonly "~isolated": true;
};
