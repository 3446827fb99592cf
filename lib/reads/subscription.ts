import { createReaderIndex, type ReaderIndex, type StateSource } from "../features/reads/readerIndex.js";
import { changedPathsOf } from "./changedPaths.js";
import { createRoots, type Roots } from "../features/reads/roots.js";
import type { Undo } from "../types/index.js";
import { forEachReader, hasSameReaders, readerIn, type Shown } from "./shown.js";

/** What all components on one store share. */
interface Source extends ReaderIndex {
  readonly store: StateSource;
  readonly roots: Roots;
  readonly peek: () => unknown;
  readonly getWhole: () => unknown;
}

/** Keeps a component subscribed to the readers of its committed render. */
export interface Subscription {
  readonly source: Source;
  committed: Shown | undefined;
  listener: (() => void) | undefined;
  readonly subscribe: (listener: () => void) => Undo;
}

const sources = /* @__PURE__ */ new WeakMap<object, Source>();

export function createSubscription(store: StateSource, peek: () => unknown): Subscription {
  const source = sources.get(store) ?? {
    store,
    roots: createRoots(),
    peek,
    getWhole: () => store.getState(),
    ...createReaderIndex({ getState: peek, subscribe: store.subscribe, changedPaths: changedPathsOf(store) }),
  };
  sources.set(store, source);
  const subscription: Subscription = {
    source,
    committed: undefined,
    listener: undefined,
    subscribe(listener) {
      subscription.listener = listener;
      forEachReader(subscription.committed, (reader) => source.follow(reader, listener));
      return () => {
        subscription.listener = undefined;
        forEachReader(subscription.committed, source.unfollow);
      };
    },
  };
  return subscription;
}

export function commit(subscription: Subscription, shown: Shown): void {
  const { source, committed, listener } = subscription;
  subscription.committed = shown;
  if (!listener || hasSameReaders(shown, committed)) return;
  // In this order, so that the index does not leave the store in between.
  forEachReader(shown, (reader) => source.follow(reader, listener));
  forEachReader(committed, (reader) => {
    if (readerIn(shown, reader.select, reader.args) !== reader) source.unfollow(reader);
  });
}
