// Not a client file, so that a React server component can isolate a reference.
import { createIsolator } from "../app/isolation.js";
import { DEV } from "../common/development.js";
import { checkOptions, DURATION } from "../common/options.js";
import { asShared } from "../container/checks.js";
import { isolate } from "../container/markers.js";
import { marked } from "../container/references.js";
import type { IsolatedRef, Ref } from "../types/index.js";
import { Boundary } from "./Boundary.js";

export interface IsolationOptions {
  /** How many milliseconds its import, its start and its stop may each take. The default is 10,000. */
  timeout?: number | undefined;
}

/**
 * Keeps the faults of a module, and of what only it brings, from the rest of the app. It goes wherever a reference is
 * loaded. It is no sandbox: the module's code can still do all that other code can.
 */
export function isolated<T, Names extends string = never>(
  ref: Ref<T, Names>,
  options: IsolationOptions = {},
): IsolatedRef<T, Names> {
  checkOptions(options, { timeout: DURATION }, "After its reference, isolated");
  const { timeout = 10_000 } = options;
  const given = asShared(ref, DEV && "The reference given to isolated()");
  return marked(isolate(given, { timeout, createPart: createIsolator, Boundary })) as IsolatedRef<T, Names>;
}
