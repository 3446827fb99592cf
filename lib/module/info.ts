import { DEV } from "../common/development.js";
import { describe, fail, SHARE_ONE_COPY } from "../common/errors.js";
import { hasOwn } from "../common/objects.js";
import type { AnyKind, BoundModule, RoutedReducer } from "../types/index.js";

/** The one root key under which the library keeps its own state. */
export const BOOKS = "@modulist";

/** Registered, so that a module made by a second copy of the library is recognised and refused. */
export const INFO = /* @__PURE__ */ Symbol.for("redux-modulist.module");

/** Differs between two copies of the library. */
export const THIS_COPY = {};

/** One feature that a module declares itself. */
export interface Feature {
  kind: AnyKind;
  content: unknown;
  bookkeeping: RoutedReducer | undefined;
}

/** What the library knows about a module, beyond what the module shows. */
export interface ModuleInfo {
  copy: object;
  module: BoundModule;
  enabled: boolean;
  retain: boolean | undefined;
  mergeSnapshot: RoutedReducer["mergeSnapshot"];
  /** Where its state lives in an app. A module wired by hand has no fixed place. */
  path: readonly string[] | undefined;
  /** How many parents its app has. */
  depth: number;
  features: Feature[];
  reducer: RoutedReducer | undefined;
  initialState: unknown;
  /** Where a module wired by hand last found its state. */
  foundAt?: readonly string[];
}

/** What is known about a module, or nothing for any other value. */
export function infoIn(value: unknown): ModuleInfo | undefined {
  // Only own keys are read: a service may be a proxy that answers to anything.
  if (typeof value !== "object" || !value || !hasOwn(value, INFO)) return undefined;
  const info = (value as { [INFO]: ModuleInfo })[INFO];
  if (info.copy === THIS_COPY) return info;
  return fail("DUPLICATE_LIBRARY", DEV && "It was made by a second copy of redux-modulist.", {
    module: (value as BoundModule).name,
    fix: SHARE_ONE_COPY,
  });
}

/** What is known about a value that must be a module. */
export function infoOf(module: unknown, user: string): ModuleInfo {
  return (
    infoIn(module) ??
    fail("BAD_ARGUMENT", DEV && `${user} needs a module instance, got ${describe(module)}.`, {
      fix:
        DEV &&
        "Get one from useModule(Factory) or app.get(Factory). A view gets its own if rendered as <module.view />.",
    })
  );
}
