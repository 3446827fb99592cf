"use client";
import { useEffect, useMemo, useSyncExternalStore } from "react";
import { asShared } from "../container/references.js";
import type { LoadStatus } from "../module/types/app.js";
import type { Ref } from "../module/types/reference.js";
import { claimFor, outcomeOf, type Claim } from "./claims.js";
import { useCore } from "./context.js";
import { keeperOf } from "./keeper.js";

/** Loads a reference, holds it while the component is mounted, and follows it through hot swaps. */
export function useClaim(ref: unknown, user: string): Claim {
  const core = useCore(user);
  const claim = claimFor(core, asShared(ref, `The reference given to ${user}`));
  useMemo(() => keeperOf(core).expect(claim), [core, claim]);
  useSyncExternalStore(core.app.onGraphChange, claim.version, claim.version);
  // Not a layout effect: Suspense undoes those when it hides content that is still mounted.
  useEffect(() => {
    core.hub.flush();
    return keeperOf(core).mount(claim);
  }, [core, claim]);
  return claim;
}

/** Loads a module on demand, suspends until it is ready, and holds it while the component is mounted. */
export function useModule<T>(ref: Ref<T>): T {
  const claim = useClaim(ref, "useModule");
  const { module, error } = outcomeOf(claim);
  if (error) claim.raise(error);
  return module as T;
}

/** Follows a module's status without loading or holding it. */
export function useModuleStatus(ref: Ref): LoadStatus {
  const { app } = useCore("useModuleStatus");
  const read = (): LoadStatus => app.status(ref);
  return useSyncExternalStore(app.onGraphChange, read, read);
}
