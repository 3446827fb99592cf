"use client";
import { useMemo, useSyncExternalStore } from "react";
import type { Core } from "../app/core.js";
import { asShared } from "../container/references.js";
import type { LoadStatus, Ref } from "../types/index.js";
import { claimFor, outcomeOf, type Claim, type Outcome } from "./claims.js";
import { useCore } from "./context.js";
import { keeperOf } from "./keeper.js";
import { useKept } from "./useKept.js";

/** Loads a reference and holds it while the component is mounted. It neither suspends nor follows the outcome. */
export function useClaim(core: Core, ref: unknown, user: string): Claim {
  const claim = claimFor(core, asShared(ref, `The reference given to ${user}`));
  useMemo(() => keeperOf(core).expect(claim), [core, claim]);
  // A render that was slow to commit may have lost its claim, and then must take a new one.
  const isLost = (): boolean => claim.lease.state === "released";
  useSyncExternalStore(core.app.onGraphChange, isLost, isLost);
  useKept(core, claim);
  return claim;
}

/** Suspends until there is a module or an error, and follows retries and hot swaps. */
export function useOutcome(core: Core, claim: Claim): Outcome {
  useSyncExternalStore(core.app.onGraphChange, claim.version, claim.version);
  return outcomeOf(claim);
}

/** Loads a module on demand, suspends until it is ready, and holds it while the component is mounted. */
export function useModule<T>(ref: Ref<T>): T {
  const core = useCore("useModule");
  const claim = useClaim(core, ref, "useModule");
  const { module, error } = useOutcome(core, claim);
  if (error) claim.raise(error);
  return module as T;
}

/** Follows a module's status without loading or holding it. */
export function useModuleStatus(ref: Ref): LoadStatus {
  const { app } = useCore("useModuleStatus");
  const read = (): LoadStatus => app.status(ref);
  return useSyncExternalStore(app.onGraphChange, read, read);
}
