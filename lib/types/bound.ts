type Dispatched<Result> = Result extends (...args: never) => infer ThunkResult ? ThunkResult : Result;

/** Creators that dispatch what they create. Dependency entries nest. */
export type Dispatchers<Actions> = Actions extends undefined
  ? Actions
  : {
      readonly [Key in Exclude<keyof Actions, "types">]: Actions[Key] extends (
        ...args: infer Args
      ) => infer Result
        ? (...args: Args) => Dispatched<Result>
        : Dispatchers<Actions[Key]>;
    };

/**
 * A selector of the root state alone is a value; one that takes more is a function of the rest. Optional parameters
 * may give either: at run time `n?` is counted and `n = 1` is not, and types cannot tell the two apart.
 */
export type Values<Selectors> = Selectors extends undefined
  ? Selectors
  : {
      readonly [Key in keyof Selectors]: Selectors[Key] extends (
        state: never,
        ...args: infer Args
      ) => infer Result
        ? [] extends Args
          ? 1 extends Args["length"]
            ? number extends Args["length"]
              ? Result
              : Result | ((...args: Args) => Result)
            : Result
          : (...args: Args) => Result
        : Values<Selectors[Key]>;
    };

/** A module's actions, bound to a store. */
export type BoundActions<Module> = Module extends { actions: infer Actions } ? Dispatchers<Actions> : never;

/** A module's selectors as live getters. */
export type BoundValues<Module> = Module extends { selectors: infer Selectors } ? Values<Selectors> : never;
