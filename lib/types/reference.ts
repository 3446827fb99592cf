declare const valueType: unique symbol;

/** A function that returns a module or a service. Give it parameters through `inject`. */
export type Factory<T = unknown> = () => T;

/** A factory with its dependencies listed. It can still be called by hand. */
export interface Injected<Args extends readonly unknown[], T> {
  (...args: Args): T;
  readonly dependencies: readonly unknown[];
}

/** A class that inversify can build: one with `@injectable()`. */
export type Class<T = unknown> = new (...args: never) => T;

/** A factory that the container can call, or a class that it can build. */
export type Resolvable<T = unknown> = Factory<T> | Injected<never, T> | Class<T>;

/** A reference that is not a function: what `token`, `lazy`, `keyed`, `own` and `optional` return. */
export interface Marker<Type extends string, T> {
  readonly $ref: Type;
  /** Carries the value's type. It does not exist at run time. */
  readonly [valueType]?: { value: T };
}

export type Token<T = unknown> = Marker<"token", T>;
export type Lazy<T = unknown> = Marker<"lazy", T>;

/** Anything that names one instance of an app. */
export type Ref<T = unknown> = Resolvable<T> | Marker<"token" | "lazy" | "keyed", T>;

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

/** An entry of `bindings`, made by `provide` or `provideValue`. */
export interface Binding {
  readonly $ref: "binding";
}
