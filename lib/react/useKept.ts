"use client";
import { useEffect, useInsertionEffect, version } from "react";
import type { Core } from "../app/core.js";
import { keeperOf, type Kept } from "./keeper.js";

/** Before 19.2 there is no Activity, and an insertion effect that Suspense hides is not undone on unmounting. */
const hasActivity = (): boolean => !/^(18|19\.[01])\./.test(version);

/** Keeps it until the component unmounts, whether or not the component is hidden meanwhile. */
export function useKept(core: Core, kept: Kept): void {
  // The only effect that Activity leaves in place when it hides content.
  useInsertionEffect(() => (hasActivity() ? keeperOf(core).mount(kept) : undefined), [core, kept]);
  // The last effect to be undone, so that the children's cleanups still find their module.
  useEffect(() => {
    core.hub.flush();
    return keeperOf(core).mount(kept);
  }, [core, kept]);
}
