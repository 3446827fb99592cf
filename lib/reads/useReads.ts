"use client";
import { useInsertionEffect, useRef, useSyncExternalStore } from "react";
import { createReader, NO_ARGUMENTS, outcomeAt, valueOf, type Selector } from "../features/reads/reader.js";
import { stampOf } from "../features/reads/roots.js";
import { useRedux } from "../react/context.js";
import { addShown, readerIn, type Shown } from "./shown.js";
import { commit, createSubscription, type Subscription } from "./subscription.js";

/**
 * Each render has its own list of what it read, so one that React abandons leaves no trace, and a value that is no
 * longer shown is no longer followed. It takes over the readers of the last commit, which spares their selectors a run.
 */
export interface Render extends Shown {
  readonly subscription: Subscription;
  /** What React was given for the state that it renders: a stamp, or SERVER. */
  snapshot: number | undefined;
  /** Only while it hydrates, and is not committed yet. */
  getServerState: (() => unknown) | undefined;
}

const CHANGED = -1;
const SERVER = -2;

const onServer = (): number => SERVER;

/** A render's snapshot counts as unchanged while all that the render has read is. */
function snapshotOf(render: Render): number {
  const { peek, roots } = render.subscription.source;
  const root = peek();
  for (let entry = render.last; entry; entry = entry.earlier) {
    if (!Object.is(outcomeAt(entry.reader, root), entry.outcome)) return CHANGED;
  }
  return render.snapshot ?? stampOf(roots, root);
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
    snapshot: undefined,
    getServerState: undefined,
  };
  const getSnapshot = (): number => snapshotOf(render);
  const getServerSnapshot = getServerState ? onServer : getSnapshot;
  render.snapshot = useSyncExternalStore(subscription.subscribe, getSnapshot, getServerSnapshot);
  if (render.snapshot === SERVER && getServerState?.() !== peek()) render.getServerState = getServerState;

  // This runs before all other effects, so each of them, like a handler, reads the state as it is by then.
  useInsertionEffect(() => {
    render.getServerState = undefined;
    kept.current = render.subscription;
    commit(render.subscription, render);
  });
  return render;
}

/** Gives a selector's value, and has the component render again when that changes. */
export function readIn(render: Render, select: Selector, args = NO_ARGUMENTS): unknown {
  const { source, committed, listener } = render.subscription;
  const known = readerIn(render, select, args);
  const reader =
    known ?? (committed && readerIn(committed, select, args)) ?? createReader(source.roots, select, args);
  const outcome = render.getServerState
    ? outcomeAt(reader, render.getServerState())
    : outcomeAt(reader, source.peek(), source.getWhole);
  if (!known) {
    addShown(render, reader, outcome);
    if (listener && render === committed) source.follow(reader, listener);
  }
  return valueOf(outcome);
}
