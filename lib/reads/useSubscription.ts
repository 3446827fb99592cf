"use client";
import { useRef } from "react";
import type { StateSource } from "../features/reads/readerIndex.js";
import { createSubscription, type Subscription } from "./subscription.js";

/** React may abandon a render under another store. The next must then find the subscription that is in use. */
function moveTo(store: StateSource, peek: () => unknown, earlier: Subscription): Subscription {
  const byStore = (earlier.byStore ??= new WeakMap([[earlier.source.store, earlier]]));
  const { hasHydrated } = earlier;
  const found =
    byStore.get(store) ?? Object.assign(createSubscription(store, peek), { hasHydrated, byStore });
  byStore.set(store, found);
  return found;
}

/** The component's one subscription to this store. */
export function useSubscription(store: StateSource, peek: () => unknown): Subscription {
  const kept = useRef<Subscription>(undefined);
  kept.current ??= createSubscription(store, peek);
  if (kept.current.source.store !== store) kept.current = moveTo(store, peek, kept.current);
  return kept.current;
}
