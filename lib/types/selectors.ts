import type { EntriesOf, OwnOf } from "./feature-value.js";
import type { Empty, Flat, Override, Settled } from "./inference.js";

/** Reads from the root state, whose type no module needs to know. */
export type Selector<Value> = (root: unknown) => Value;

/** Gives this instance's state from the root state. */
export type ModuleState<State> = (root: unknown) => State;

/** Selectors by name. Being a method lets `root` be annotated with an app's own root type. */
export type SelectorMap = Record<string, { select(root: unknown, ...args: never[]): unknown }["select"]>;

/** A module's own selectors: what `Modulist.selectors` returns. */
export interface SelectorsDeclaration<State, Selectors> {
  (moduleState: ModuleState<State>): Selectors;
}

/** The type of `Modulist.selectors`. */
export type DeclareSelectors = <State, Selectors extends SelectorMap>(
  create: (moduleState: ModuleState<State>) => Selectors,
) => SelectorsDeclaration<State, Settled<Selectors>>;

type DeclaredSelectors<Own> = Own extends (...args: never) => infer Selectors ? Selectors : Empty;

/** A module's `selectors`, from what its model gives and the value of its `selectors` key. */
export type ModuleSelectors<Generated, Value> = Flat<
  Override<Generated, DeclaredSelectors<OwnOf<Value>>> & EntriesOf<Value>
>;
