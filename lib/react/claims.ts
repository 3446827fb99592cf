import type { Core } from "../app/core.js";
import { disabledError, type Lease } from "../app/loader.js";
import type { SharedRef } from "../container/references.js";
import type { ModulistError } from "../errors.js";
import { keeperOf, quietly, type Kept } from "./keeper.js";

/**
 * React renders again at once after an error, and must meet the same error then. A render that
 * comes later than this, in milliseconds, is an error boundary's retry and loads again.
 * It doubles with each such load, or a page that renders slower than this would load forever.
 */
const RETHROW_WINDOW = 250;

/** The one hold that all components of an app share on a reference. */
export interface Claim extends Kept {
  lease: Lease;
  /** When its error was last thrown to an error boundary. */
  thrownAt?: number | undefined;
  rethrowWindow: number;
  /** Changes whenever the outcome does. */
  version: () => unknown;
  retry: () => void;
  /** Throws to the nearest error boundary. */
  raise: (error: ModulistError) => never;
}

export type Outcome = { module: unknown; error?: undefined } | { module?: undefined; error: ModulistError };

const claimsByApp = new WeakMap<Core, Map<string, Claim>>();
const waits = new WeakMap<Lease, Promise<unknown>>();

/** Finds or starts the load for a render. Subscribers hear of it only after that render. */
export function claimFor(core: Core, ref: SharedRef): Claim {
  const claims = claimsByApp.get(core) ?? new Map<string, Claim>();
  claimsByApp.set(core, claims);
  const slot = core.catalog.slotOf(ref);
  const acquire = (): Lease => quietly(core, () => core.loader.acquire(ref, "react"));

  const claim: Claim = claims.get(slot) ?? {
    mounted: 0,
    expected: false,
    lease: acquire(),
    rethrowWindow: RETHROW_WINDOW,
    drop: () => claims.get(slot) === claim && claims.delete(slot),
    version: () =>
      claim.lease.state === "ready" ? claim.lease.hold?.node : (claim.lease.error ?? claim.lease.state),
    raise(error) {
      claim.thrownAt = performance.now();
      throw error;
    },
    retry() {
      if (claim.lease.state !== "failed") return;
      claim.thrownAt = undefined;
      claim.lease = acquire();
      core.changed();
    },
  };
  claims.set(slot, claim);
  if (claim.lease.state === "failed") {
    const isLate = claim.thrownAt !== undefined && performance.now() - claim.thrownAt > claim.rethrowWindow;
    if (isLate) claim.rethrowWindow *= 2;
    if (isLate || core.loader.status(ref) === "ready") claim.retry();
  }
  keeperOf(core).touch(claim);
  return claim;
}

/** The module or the error. While there is neither, this suspends the component. */
export function outcomeOf({ lease }: Claim): Outcome {
  if (lease.error) return { error: lease.error };
  const node = lease.state === "ready" && lease.hold?.node;
  if (node) return node.enabled ? { module: node.value } : { error: disabledError(node) };
  const wait = waits.get(lease) ?? lease.promise.catch(() => undefined);
  waits.set(lease, wait);
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- the way to suspend that React 18 and 19 share
  throw wait;
}
