declare const unmatched: unique symbol;

/**
 * In a union, infers `T` from the argument and accepts nothing itself. This keeps what is inferred apart
 * from what is checked. It works because TypeScript infers to both branches of a pending conditional.
 */
export type Capture<T> = T extends unknown ? never : T;

/** {@link Capture} for an intersection: it rejects nothing. */
export type CaptureAll<T> = T extends unknown ? unknown : T;

/** {@link Capture} for an object that is still being read. Its inline functions come out as `unknown`. */
export type CaptureSome<T> = T extends unknown ? never : { [Key in keyof T]: T[Key] };

/** {@link CaptureSome} for an intersection. */
export type CaptureEarly<T> = T extends unknown ? unknown : { [Key in keyof T]: T[Key] };

/** {@link CaptureAll} for the keys of an object, which are known before its inline functions are read. */
export type CaptureKeys<Key extends PropertyKey> = [Key] extends [unknown] ? unknown : Record<Key, unknown>;

/** No value has this type. A union member that extends it gives context, and is never compared further. */
export interface ContextOnly {
  readonly [unmatched]: never;
}

/** Keeps the literals and tuples inside a returned value whose expected type is still being inferred. */
export interface KeepLiterals extends ContextOnly {
  readonly [key: string]: Literal;
}

type Literal = "" | 0 | true | readonly [Literal] | readonly Literal[] | KeepLiterals;

/** `T`, with nothing inferred to it. Unlike `NoInfer`, it leaves no trace in the resulting type. */
export type Settled<T> = [T][T extends unknown ? 0 : never];

/** An object with no known keys. */
export type Empty = Record<never, never>;

/** Any function that can be called. */
export type Callable = (...args: never) => unknown;

/** One object type in place of an intersection, so that hovers and declaration files show the members. */
export type Flat<T> = { [Key in keyof T]: T[Key] } & {};

/** `Base` and `Winner` together. Where both have a key, it is `Winner`'s. */
export type Override<Base, Winner> = Omit<Base, keyof Winner> & Winner;

/** `Member`s, which may be grouped in objects. */
interface Group<Member> {
  [key: string]: Member | Group<Member>;
}

/** What `T` must be to hold only `Member`s and groups of them. An interface has no index signature, so it is checked by key. */
export type Grouped<T, Member> =
  Group<Member> | ([keyof T] extends [never] ? never : Record<keyof T, Member | Group<Member>> & object);

/** `T[Key]`, or `unknown` if there is no such key. */
export type At<T, Key> = Key extends keyof T ? T[Key] : unknown;

type BuiltIn =
  | Callable
  | Iterable<unknown>
  | PromiseLike<unknown>
  | Date
  | RegExp
  | (abstract new (...args: never) => unknown);

/** Whether `T` looks like a plain object. The type of a class instance differs only if it is iterable or built in. */
export type IsPlain<T> = [T] extends [object]
  ? [Extract<T, BuiltIn>] extends [never]
    ? true
    : false
  : false;
