import { describe, fail } from "../errors.js";
import type { AnyKind, BoundModule, RoutedReducer } from "../types/index.js";

/** The one root key under which the library keeps its own state. */
export const BOOKS = "@modulist";

/** Registered, so that a module made by a second copy of the library is recognised and refused. */
export const FACTS = Symbol.for("redux-modulist.module");

/** Differs between two copies of the library. */
export const THIS_COPY = {};

/** One feature that a module declares itself. */
export interface Declared {
  kind: AnyKind;
  content: unknown;
  bookkeeping: RoutedReducer | undefined;
}

/** What the library knows about a module, beyond what the module shows. */
export interface Facts {
  copy: object;
  module: BoundModule;
  enabled: boolean;
  retain: boolean | undefined;
  /** Where its state lives in an app. A module wired by hand has no fixed place. */
  path: readonly string[] | undefined;
  /** How many parents its app has. */
  depth: number;
  declared: Declared[];
  reducer: RoutedReducer | undefined;
  initialState: unknown;
  /** Where a module wired by hand last found its state. */
  foundAt: readonly string[];
}

/** The facts of a module, or nothing for any other value. */
export function factsIn(value: unknown): Facts | undefined {
  // Only own keys are read: a service may be a proxy that answers to anything.
  if (typeof value !== "object" || !value || !Object.hasOwn(value, FACTS)) return undefined;
  const facts = (value as { [FACTS]: Facts })[FACTS];
  if (facts.copy === THIS_COPY) return facts;
  return fail("DUPLICATE_LIBRARY", "It was made by a second copy of redux-modulist.", {
    module: (value as BoundModule).name,
  });
}

/** The facts of a value that must be a module. */
export function factsOf(module: unknown, user: string): Facts {
  return (
    factsIn(module) ??
    fail("BAD_ARGUMENT", `${user} needs a module instance, got ${describe(module)}.`, {
      fix: "Get one from useModule(Factory) or app.get(Factory). A view gets its own if rendered as <module.view />.",
    })
  );
}
