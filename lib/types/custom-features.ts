/* eslint-disable @typescript-eslint/no-redundant-type-constituents -- `AppFeatures` is empty until augmented. */
import type { Absent } from "./feature-value.js";
import type { At, Callable, Capture, ContextOnly, Empty, Flat, IsPlain, KeepLiterals } from "./inference.js";
import type { AppFeatures, KindTypes, TypingOf } from "./kind-types.js";
import type { AnyKind } from "./kind.js";

type BuiltInKey =
  | "name"
  | "enabled"
  | "retain"
  | "mergeSnapshot"
  | "model"
  | "actions"
  | "reducers"
  | "selectors"
  | "views"
  | "lifecycle";

type ListedKey<Kinds extends readonly AnyKind[]> = Kinds[number]["feature"];

/** The config keys of the listed kinds and of the app's. */
type CustomKey<Kinds extends readonly AnyKind[]> = ListedKey<Kinds> | keyof AppFeatures;

type KindAt<Kinds extends readonly AnyKind[], Key> = Key extends keyof AppFeatures
  ? AppFeatures[Key]
  : Extract<Kinds[number], { feature: Key }>;

type OrAbsent<T> = [T] extends [undefined] ? Absent : T;

type TypesAt<Kinds extends readonly AnyKind[], Key> = OrAbsent<At<TypingOf<KindAt<Kinds, Key>>, "types">>;
type ContentAt<Kinds extends readonly AnyKind[], Key> = At<TypingOf<KindAt<Kinds, Key>>, "content">;

// What a module may declare.

type AnyValue = string | number | boolean | bigint | symbol | object | null;

type DefaultDeclaration<Content, Module> =
  ((Module: Module) => Content) | (unknown extends Content ? AnyValue : Exclude<Content, Callable>);

type DeclarationAt<Kinds extends readonly AnyKind[], Key, Module> =
  TypesAt<Kinds, Key> extends infer Types extends KindTypes
    ? (Types & { module: Module })["declaration"]
    : DefaultDeclaration<ContentAt<Kinds, Key>, Module>;

type ArgumentOf<Declaration> = Declaration extends (first: infer First) => unknown ? First : never;
type ResultOf<Declaration> = Declaration extends (...args: never) => infer Result ? Result : never;

/**
 * A declaration with its function form spelt out. Behind a conditional type, the function's parameter
 * would be typed too early to see the features that are written inline above it.
 */
type Written<Declaration, Inline> =
  | ((
      argument: NoInfer<ArgumentOf<Declaration>>,
    ) => NoInfer<ResultOf<Declaration>> | KeepLiterals | Capture<Inline>)
  | NoInfer<Exclude<Declaration, Callable>>;

type CustomValue<Declaration> =
  Declaration | { readonly module: Declaration; readonly [dependency: string]: unknown };

/** The part of a config that custom kinds allow. `Inline` captures what an inline function returns. */
export type CustomConfig<Kinds extends readonly AnyKind[], Module, Inline> = {
  [Key in CustomKey<Kinds> as Exclude<Key, BuiltInKey>]?: CustomValue<
    Written<DeclarationAt<Kinds, Key, Module>, Inline>
  >;
};

/** TypeScript 5.7 made typed arrays generic, which is the one sign of its version that a type can read. */
type IsBeforeTypeScript57 = ArrayBufferLike extends ReturnType<typeof Uint8Array.of>["buffer"] ? true : false;

/**
 * Types the parameters of {@link CustomConfig}'s functions for older compilers, which look into a mapped type
 * only if it stands alone in a union and has no `as`. No config has this type. Newer ones are spared its cost.
 */
export type CustomContext<
  Kinds extends readonly AnyKind[],
  Module,
  Inline,
> = IsBeforeTypeScript57 extends true
  ? {
      [Key in CustomKey<Kinds> | keyof ContextOnly]: Key extends BuiltInKey | keyof ContextOnly
        ? never
        : CustomValue<Written<DeclarationAt<Kinds, Key, Module>, Inline>>;
    }
  : never;

// What the module gains.

type Declared<Config, Key> = Key extends keyof Config
  ? Config[Key] extends { readonly module: infer Own }
    ? Own
    : Config[Key]
  : undefined;

type Entries<Value> = Value extends { readonly module: unknown } ? Omit<Value, "module"> : Empty;

type Unwrapped<Own, Content> = unknown extends Own ? Content : Own extends Callable ? ResultOf<Own> : Own;

type Bound<Content, Name extends string> = IsPlain<Content> extends true ? Content : Record<Name, Content>;

type DefaultBound<Own, Content, Name extends string> = [Own] extends [undefined]
  ? Empty
  : Bound<Unwrapped<Own, Content>, Name>;

type AddedAt<Kinds extends readonly AnyKind[], Key extends string, Config, Module extends { name: string }> =
  TypesAt<Kinds, Key> extends infer Types extends KindTypes
    ? (Types & { module: Module; declared: Declared<Config, Key>; entries: Entries<At<Config, Key>> })["adds"]
    : {
        readonly [_ in Key]: Flat<
          DefaultBound<Declared<Config, Key>, ContentAt<Kinds, Key>, Module["name"]> &
            Entries<At<Config, Key>>
        >;
      };

/** A listed kind always binds. One of the app's is known to bind only where the config has its key. */
type BindingKey<Kinds extends readonly AnyKind[], Config> = Exclude<
  ListedKey<Kinds> | (keyof AppFeatures & keyof Config),
  BuiltInKey
>;

/** All that custom kinds add to a module, as one intersection. */
export type Additions<Kinds extends readonly AnyKind[], Config, Module extends { name: string }> = {
  [Key in BindingKey<Kinds, Config>]: (added: AddedAt<Kinds, Key, Config, Module>) => void;
}[BindingKey<Kinds, Config>] extends (added: infer All) => void
  ? All
  : never;

// What inline views can see of a config that is still being read.

type PendingKey<Early, Key> = Key extends keyof Early ? (unknown extends Early[Key] ? Key : never) : never;

type OnlyOne<Key, All = Key> = Key extends PropertyKey ? ([All] extends [Key] ? Key : never) : never;

type InlineKey<Kinds extends readonly AnyKind[], Early> = OnlyOne<
  PendingKey<Early, Exclude<CustomKey<Kinds>, BuiltInKey>>
>;

/** `Inline` does not tell which key it came from, so it is used only when a single key is pending. */
export type ConfigSoFar<Kinds extends readonly AnyKind[], Early, Inline> = {
  [Key in keyof Early]: Key extends InlineKey<Kinds, Early> ? () => Inline : Early[Key];
};
