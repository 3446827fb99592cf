"use client";
import { useInsertionEffect, useRef, useSyncExternalStore } from "react";
import { outcomeAt, valueOf, type Reader, type Selector } from "../features/reads/reader.js";
import { createReaderIndex, type Follow, type StateSource } from "../features/reads/readerIndex.js";
import { useRedux } from "../react/context.js";
import type { Undo } from "../types/index.js";

/** Gives a selector's value, and has the component render again when that changes. */
export type Read = (select: Selector, args: readonly unknown[]) => unknown;

/** Readers by selector, and then by each argument. */
interface Calls {
  reader?: Reader;
  next?: Map<unknown, Calls>;
}

function callsAt(top: Calls, keys: readonly unknown[]): Calls {
  let calls = top;
  for (const key of keys) {
    calls.next ??= new Map();
    let inner = calls.next.get(key);
    if (!inner) calls.next.set(key, (inner = {}));
    calls = inner;
  }
  return calls;
}

const indexes = /* @__PURE__ */ new WeakMap<StateSource, Follow>();

function indexOf(store: StateSource): Follow {
  let follow = indexes.get(store);
  if (!follow) indexes.set(store, (follow = createReaderIndex(store)));
  return follow;
}

const CHANGED = {};

/**
 * Each render has its own list of what it read, so one that React abandons leaves no trace, and a value that is no
 * longer shown is no longer followed. It takes over the readers of the last commit, which spares their selectors a run.
 */
export function useReads(user: string): Read {
  const { store, getServerState } = useRedux(user);
  const peek = (): unknown => store.getState();
  const committed = useRef<Calls>(undefined);
  const earlier = committed.current;
  const calls: Calls = {};
  const shown = new Map<Reader, unknown>();
  let isCommitted = false;
  let follow: ((reader: Reader) => void) | undefined;

  function subscribe(onChange: () => void): Undo {
    const undos: Undo[] = [];
    follow = (reader) => undos.push(indexOf(store)(reader, onChange));
    for (const reader of shown.keys()) follow(reader);
    return () => {
      follow = undefined;
      for (const undo of undos) undo();
    };
  }

  // React's snapshot is the root that this render reads. It counts as unchanged while all that was read of it is.
  let rendered: unknown = undefined;
  function getSnapshot(): unknown {
    const root = peek();
    for (const [reader, outcome] of shown) if (!Object.is(outcomeAt(reader, root), outcome)) return CHANGED;
    return rendered ?? root;
  }
  rendered = useSyncExternalStore(subscribe, getSnapshot, getServerState ?? getSnapshot);

  // This runs before all other effects, so each of them, like a handler, reads the state as it is by then.
  useInsertionEffect(() => {
    committed.current = calls;
    isCommitted = true;
  });

  return (select, args) => {
    const keys = [select, ...args];
    const reader = (callsAt(calls, keys).reader ??= (earlier && callsAt(earlier, keys).reader) ?? {
      select,
      args,
    });
    const outcome = outcomeAt(reader, isCommitted ? peek() : rendered);
    if (!shown.has(reader)) {
      shown.set(reader, outcome);
      follow?.(reader);
    }
    return valueOf(outcome);
  };
}
