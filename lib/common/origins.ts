// Who is acting, and because of which action. `trace` reads this at each dispatch. Only development builds keep it.
import { DEV } from "./development.js";
import type { FaultSource } from "./errors.js";

export interface Origin {
  by?: FaultSource | undefined;
  /** The id that `trace` has given the action. */
  cause?: number | undefined;
}

const NOBODY: Origin = {};

let current = NOBODY;

/** The origin of work that begins now. Without `by`, it is that of the work which is running. */
export const originOf = (by?: FaultSource): Origin => (DEV && by ? { by, cause: current.cause } : current);

/** Runs code on behalf of an origin. Work that goes on after an await keeps its origin, and calls this again. */
export function actAs<T>(origin: Origin, work: () => T): T {
  if (!DEV) return work();
  const outer = current;
  current = origin;
  try {
    return work();
  } finally {
    current = outer;
  }
}
