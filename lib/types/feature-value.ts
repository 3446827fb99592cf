import type { Callable, Empty } from "./inference.js";

/** What a config key takes: the declaration alone, or under `module` beside dependency entries. */
export type FeatureValue<Declaration, Entry> =
  | Declaration
  | { readonly module?: Declaration; readonly [dependency: string]: Declaration | Entry | undefined };

/** Stands for no declaration. `undefined` would match every type where `strictNullChecks` is off. */
export type Absent = "absent";

/** The own declaration in a feature's value, given the type by which one that stands alone is known. */
export type OwnOf<Value, Alone = Callable> = Value extends { readonly module: infer Own }
  ? Own
  : Value extends Alone
    ? Value
    : Absent;

/** The dependency entries in a feature's value. */
export type EntriesOf<Value, Alone = Callable> = Value extends Alone
  ? Empty
  : Value extends object
    ? Omit<Value, "module">
    : Empty;
