import type { EntriesOf, OwnOf } from "./feature-value.js";
import type { Empty, Flat, Grouped, Override, Settled } from "./inference.js";

/** Reads from the root state, whose type no module needs to know. */
export type Selector<Value> = (root: unknown) => Value;

/** Gives this instance's state from the root state. */
export type ModuleState<State> = (root: unknown) => State;

/** Being a method lets `root` be annotated with an app's own root type. */
type AnySelector = { select(root: unknown, ...args: never[]): unknown }["select"];

/** What the declaration in this value of the `selectors` key must return. */
export type WrittenSelectors<Value> = Grouped<Settled<DeclaredSelectors<OwnOf<Value>>>, AnySelector>;

/** A module's own selectors: what `Modulist.selectors` returns. */
export interface SelectorsDeclaration<State, Selectors> {
  (moduleState: ModuleState<State>): Selectors;
}

/** The type of `Modulist.selectors`. */
export type DeclareSelectors = <State, Selectors extends Grouped<Selectors, AnySelector>>(
  create: (moduleState: ModuleState<State>) => Selectors,
) => SelectorsDeclaration<State, Settled<Selectors>>;

type DeclaredSelectors<Own> = Own extends (...args: never) => infer Selectors ? Selectors : Empty;

/** A module's `selectors`, from what its model gives and the value of its `selectors` key. */
export type ModuleSelectors<Generated, Value> = Flat<
  Override<Generated, DeclaredSelectors<OwnOf<Value>>> & EntriesOf<Value>
>;
