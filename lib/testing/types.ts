import type { ReactNode } from "react";
import type { UnknownAction } from "redux";
import type { App, AppOptions, BoundActions, BoundValues, InstanceOf, StateOf } from "../types/index.js";

/** As much of a dependency as a test needs. Members may be left out at any depth; functions keep their signatures. */
export type Fake<T> = T extends (...args: infer Args) => infer Result
  ? (...args: Args) => Result
  : T extends readonly unknown[]
    ? T
    : T extends object
      ? { [Key in keyof T]?: Fake<T[Key]> }
      : T;

/** A list, such as `all` gives, may hold fakes. */
type FakeOrFakes<T> = T extends readonly unknown[] ? { readonly [At in keyof T]: Fake<T[At]> } : Fake<T>;

/** Pairs of a reference and what stands in for it. */
export type Fakes<Refs extends readonly unknown[]> = {
  readonly [At in keyof Refs]: readonly [ref: Refs[At], fake: NoInfer<FakeOrFakes<InstanceOf<Refs[At]>>>];
};

export interface WaitOptions {
  /** In real milliseconds. The default is 1000. */
  timeout?: number | undefined;
}

/** The options of `createApp`, with fakes and the default timeout of waits. */
export interface TestOptions<Refs extends readonly unknown[] = []>
  extends Omit<AppOptions, "onError">, WaitOptions {
  /** They win over `bindings`. */
  fakes?: Fakes<Refs>;
}

/** An action type, a creator that has one, or a test. */
export type ActionPattern = string | { readonly type: string } | ((action: UnknownAction) => boolean);

/** A part of an error's message, a pattern for the message, or a test. */
export type ErrorPattern = string | RegExp | ((error: unknown) => boolean);

/** One started module in an app of its own. */
export interface ModuleTest<Module> {
  readonly app: App;
  readonly module: Module;
  /** Creators that dispatch. */
  readonly actions: BoundActions<Module>;
  /** Selectors as live getters. */
  readonly values: BoundValues<Module>;
  /** The module's own state, now. */
  readonly state: StateOf<Module>;
  /** Every action so far, in order, without the library's own. */
  readonly dispatched: readonly UnknownAction[];
  /** Everything that reached `onError`, expected or not. */
  readonly errors: readonly unknown[];
  /** The module's view. Render it inside `wrapper`. */
  readonly view: Module extends { view: infer View } ? View : undefined;
  /** `<AppProvider>` with this app, in the form of Testing Library's `wrapper` option. */
  readonly wrapper: (props: { children?: ReactNode }) => ReactNode;
  /** The earliest matching action that no other wait has returned, whether it has come already or not. */
  readonly waitForAction: {
    <Action extends { type: string }>(
      creator: { readonly type: string } & ((...args: never) => Action),
      options?: WaitOptions,
    ): Promise<Action>;
    (pattern: ActionPattern, options?: WaitOptions): Promise<UnknownAction>;
  };
  /** The module's state, as soon as `test` gives something truthy for it. */
  readonly waitForState: (
    test: (state: StateOf<Module>) => unknown,
    options?: WaitOptions,
  ) => Promise<StateOf<Module>>;
  /** Errors that match no longer fail the test, and `finish` fails unless one came. Call it before causing one. */
  readonly expectError: (pattern: ErrorPattern) => void;
  /** Disposes the app. Rejects if an unexpected error came, or an expected one did not. */
  readonly finish: () => Promise<void>;
}
