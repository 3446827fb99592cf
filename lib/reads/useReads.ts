"use client";
import { useInsertionEffect, useMemo, useSyncExternalStore } from "react";
import { outcomeAt, valueOf, type Selector } from "../features/reads/reader.js";
import { useRedux } from "../react/context.js";
import { callsAt, createSubscription, type Render } from "./subscription.js";

/** Gives a selector's value, and has the component render again when that changes. */
export type Read = (select: Selector, args: readonly unknown[]) => unknown;

const CHANGED = {};

/**
 * Each render has its own list of what it read, so one that React abandons leaves no trace, and a value that is no
 * longer shown is no longer followed. It takes over the readers of the last commit, which spares their selectors a run.
 */
export function useReads(user: string): Read {
  const { store, getServerState, peek } = useRedux(user);
  const subscription = useMemo(() => createSubscription(store, peek), [store, peek]);
  const render: Render = { calls: {}, shown: new Map(), isCommitted: false };
  const { calls, shown } = render;

  // React's snapshot is the root that this render reads. It counts as unchanged while all that was read of it is.
  let rendered: unknown = undefined;
  function getSnapshot(): unknown {
    const root = peek();
    for (const [reader, outcome] of shown) if (!Object.is(outcomeAt(reader, root), outcome)) return CHANGED;
    return rendered ?? root;
  }
  rendered = useSyncExternalStore(subscription.subscribe, getSnapshot, getServerState ?? getSnapshot);
  const isHydrating = rendered !== peek();

  // This runs before all other effects, so each of them, like a handler, reads the state as it is by then.
  useInsertionEffect(() => {
    render.isCommitted = true;
    subscription.committed = render;
    subscription.update();
  });

  return (select, args) => {
    const keys = [select, ...args];
    const earlier = subscription.committed?.calls;
    const call = callsAt(calls, keys);
    const reader = (call.reader ??= (earlier && callsAt(earlier, keys).reader) ?? { select, args });
    const outcome =
      isHydrating && !render.isCommitted
        ? outcomeAt(reader, rendered)
        : outcomeAt(reader, peek(), () => store.getState());
    if (!shown.has(reader)) {
      shown.set(reader, outcome);
      if (render.isCommitted) subscription.update();
    }
    return valueOf(outcome);
  };
}
