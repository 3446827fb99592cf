"use client";
import { useInsertionEffect, useRef, useSyncExternalStore } from "react";
import { createReader, NO_ARGUMENTS, outcomeAt, valueOf, type Selector } from "../features/reads/reader.js";
import { useRedux } from "../react/context.js";
import { addShown, readerIn, type Shown } from "./shown.js";
import { commit, createSubscription, type Subscription } from "./subscription.js";

/**
 * Each render has its own list of what it read, so one that React abandons leaves no trace, and a value that is no
 * longer shown is no longer followed. It takes over the readers of the last commit, which spares their selectors a run.
 */
export interface Render extends Shown {
  readonly subscription: Subscription;
  /** The state that it renders. */
  root: unknown;
  /** Whether that is the server's state, and the render is not committed yet. */
  isHydrating: boolean;
}

const CHANGED = {};

/** React's snapshot is the root that a render reads. It counts as unchanged while all that was read of it is. */
function snapshotOf(render: Render): unknown {
  const root = render.subscription.source.peek();
  for (let entry = render.last; entry; entry = entry.earlier) {
    if (!Object.is(outcomeAt(entry.reader, root), entry.outcome)) return CHANGED;
  }
  return render.root ?? root;
}

export function useReads(user: string): Render {
  const { store, getServerState, peek } = useRedux(user);
  const kept = useRef<Subscription>(undefined);
  const subscription = kept.current?.source.store === store ? kept.current : createSubscription(store, peek);
  const render: Render = {
    last: undefined,
    length: 0,
    calls: undefined,
    subscription,
    root: undefined,
    isHydrating: false,
  };
  const getSnapshot = (): unknown => snapshotOf(render);
  render.root = useSyncExternalStore(subscription.subscribe, getSnapshot, getServerState ?? getSnapshot);
  render.isHydrating = render.root !== peek();

  // This runs before all other effects, so each of them, like a handler, reads the state as it is by then.
  useInsertionEffect(() => {
    render.isHydrating = false;
    kept.current = render.subscription;
    commit(render.subscription, render);
  });
  return render;
}

/** Gives a selector's value, and has the component render again when that changes. */
export function readIn(render: Render, select: Selector, args = NO_ARGUMENTS): unknown {
  const { source, committed, listener } = render.subscription;
  const known = readerIn(render, select, args);
  const reader = known ?? (committed && readerIn(committed, select, args)) ?? createReader(select, args);
  const outcome = render.isHydrating
    ? outcomeAt(reader, render.root)
    : outcomeAt(reader, source.peek(), source.getWhole);
  if (!known) {
    addShown(render, reader, outcome);
    if (listener && render === committed) source.follow(reader, listener);
  }
  return valueOf(outcome);
}
