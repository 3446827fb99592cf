"use client";
import { useInsertionEffect, useRef, useSyncExternalStore } from "react";
import { createReader, NO_ARGUMENTS, outcomeAt, valueOf } from "../../tracking/reader.js";
import type { StateSource } from "../../tracking/readerIndex.js";
import { stampOf, type Selector } from "../../tracking/records.js";
import { useRedux } from "../context.js";
import { addShown, readerIn, type Shown } from "./shown.js";
import { createSubscription, onAsked, onLateRead, type Subscription } from "./subscription.js";

/**
 * Each render has its own list of what it read, so only the one on screen decides what stays followed.
 * It takes over the readers of earlier ones, which spares their selectors a run.
 */
export interface Render extends Shown {
  readonly subscription: Subscription;
  /** What React was given for the state that it renders: a stamp, or SERVER. */
  snapshot: number | undefined;
  wasAsked: boolean;
  /** Only while it hydrates, and is not committed yet. */
  getServerState: (() => unknown) | undefined;
}

const CHANGED = -1;
const SERVER = -2;

const onServer = (): number => SERVER;

/** A render's snapshot counts as unchanged while all that the render has read is. */
function snapshotOf(this: Render): number {
  const { subscription, snapshot } = this;
  const { peek, roots } = subscription.source;
  const root = peek();
  if (snapshot === undefined) return stampOf(roots, root);
  if (subscription.asked !== this) {
    this.wasAsked = true;
    onAsked(subscription, this);
  }
  for (let entry = this.last; entry; entry = entry.earlier) {
    if (!Object.is(outcomeAt(entry.reader, root), entry.outcome)) return CHANGED;
  }
  return snapshot;
}

/** React asks about a render only after some of its effects, and those must not read the server's state. This runs first. */
function useEndOfHydration(render: Render): void {
  useInsertionEffect(() => void (render.getServerState = undefined));
}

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
function useSubscription(store: StateSource, peek: () => unknown): Subscription {
  const kept = useRef<Subscription>(undefined);
  kept.current ??= createSubscription(store, peek);
  if (kept.current.source.store !== store) kept.current = moveTo(store, peek, kept.current);
  return kept.current;
}

export function useReads(user: string): Render {
  const { store, getServerState, peek } = useRedux(user);
  const subscription = useSubscription(store, peek);
  const render: Render = {
    last: undefined,
    length: 0,
    calls: undefined,
    subscription,
    snapshot: undefined,
    wasAsked: false,
    getServerState: undefined,
  };
  subscription.spare = subscription.unasked;
  const getSnapshot = snapshotOf.bind(render);
  const getServerSnapshot = getServerState ? onServer : getSnapshot;
  render.snapshot = useSyncExternalStore(subscription.subscribe, getSnapshot, getServerSnapshot);
  if (render.snapshot === SERVER && getServerState?.() !== peek()) render.getServerState = getServerState;

  subscription.hasHydrated ??= render.snapshot === SERVER;
  // eslint-disable-next-line react-hooks/rules-of-hooks -- the first render decides this for the component's life
  if (subscription.hasHydrated) useEndOfHydration(render);
  return render;
}

/** Gives a selector's value, and has the component render again when that changes. */
export function readIn(render: Render, select: Selector, args = NO_ARGUMENTS): unknown {
  const { subscription } = render;
  const { source } = subscription;
  const known = readerIn(render, select, args);
  let reader = known ?? readerIn(subscription.asked, select, args);
  if (!reader) {
    reader = readerIn(subscription.spare, select, args) ?? createReader(source.roots, select, args);
    if (!render.wasAsked) subscription.unasked = render;
  }
  const outcome = render.getServerState
    ? outcomeAt(reader, render.getServerState())
    : outcomeAt(reader, source.peek(), source.getWhole);
  if (!known) {
    addShown(render, reader, outcome);
    if (render.wasAsked) onLateRead(subscription, render, reader);
  }
  return valueOf(outcome);
}
