"use client";
import { useMemo } from "react";
import { dependenciesOf, nameOf, reach } from "../../container/instance.js";
import { useAppForReact } from "../context.js";
import { useOverlays } from "../overlay.js";

/** What a component has been given by a server. */
export interface Hydration {
  /** Its app was made from a snapshot. */
  fromSnapshot: boolean;
  /** The names of the lazy modules that the `<Hydrate>`s above it have loaded, and of their dependencies. */
  loaded: ReadonlySet<string>;
}

/** For a kind's hook that shows what modules contribute, and so must hydrate with those that the server had. */
export function useHydration(): Hydration {
  const fromSnapshot = !!useAppForReact("useHydration").serverState;
  const overlays = useOverlays();
  return useMemo(() => {
    const roots = [...overlays.values()].flatMap(({ loaded }) => loaded?.() ?? []);
    return { fromSnapshot, loaded: new Set([...reach(roots, dependenciesOf)].map(nameOf)) };
  }, [fromSnapshot, overlays]);
}
