import { changedPathsOf } from "../../app/forReact.js";
import { soon } from "../../common/timers.js";
import { createReaderIndex, type ReaderIndex, type StateSource } from "../../tracking/readerIndex.js";
import { createRoots, type Reader, type Roots } from "../../tracking/records.js";
import type { Undo } from "../../types/index.js";
import { forEachReader, hasSameReaders, readerIn, type Shown } from "./shown.js";

/** What all components on one store share. */
interface Source extends ReaderIndex {
  readonly store: StateSource;
  readonly roots: Roots;
  readonly peek: () => unknown;
  readonly getWhole: () => unknown;
}

/**
 * Keeps a component subscribed to the readers of the render that is on screen. An effect could say which that is,
 * but would cost every render. React tells it anyway, by whose snapshot it asks for: after a commit, and whenever
 * the listener is called. It also asks before a concurrent commit that may never come, so nothing is dropped at once.
 */
export interface Subscription {
  readonly source: Source;
  /** The render that React last asked about. */
  asked: Shown | undefined;
  /** A later render with other readers, which it has not asked about: one that is hidden, suspended or run again. */
  unasked: Shown | undefined;
  /** `unasked` as the latest render found it. That render takes over its readers, and becomes `unasked` while it does. */
  spare: Shown | undefined;
  /** Readers that are followed although `asked` may not have them. */
  doubtful: Set<Reader> | undefined;
  /** Whether the component began by hydrating. Its first render sets this. */
  hasHydrated: boolean | undefined;
  /** All subscriptions of the component, once it has met a second store. */
  byStore: WeakMap<StateSource, Subscription> | undefined;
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
    asked: undefined,
    unasked: undefined,
    spare: undefined,
    doubtful: undefined,
    hasHydrated: undefined,
    byStore: undefined,
    listener: undefined,
    subscribe(listener) {
      subscription.listener = listener;
      forEachReader(subscription.asked, (reader) => source.follow(reader, listener));
      return () => {
        subscription.listener = undefined;
        forEachReader(subscription.asked, source.unfollow);
        subscription.doubtful?.forEach(source.unfollow);
      };
    },
  };
  return subscription;
}

/** The listener makes React ask about the render that is on screen. Readers that this one does not have are then dropped. */
function settle(subscription: Subscription): void {
  subscription.listener?.();
  const { source, asked, doubtful } = subscription;
  subscription.doubtful = undefined;
  doubtful?.forEach((reader) => {
    if (readerIn(asked, reader.select, reader.args) !== reader) source.unfollow(reader);
  });
}

function doubt(subscription: Subscription, reader: Reader): void {
  if (!subscription.doubtful) soon(() => settle(subscription));
  (subscription.doubtful ??= new Set()).add(reader);
}

/** React has asked about this render, so it is on screen or about to be. */
export function onAsked(subscription: Subscription, shown: Shown): void {
  const { source, asked, listener } = subscription;
  subscription.asked = shown;
  subscription.unasked = subscription.spare = undefined;
  if (!listener || hasSameReaders(shown, asked)) return;
  forEachReader(shown, (reader) => source.follow(reader, listener));
  forEachReader(asked, (reader) => doubt(subscription, reader));
}

/** A render that React has asked about has read one more value: in a child, an effect or a handler. */
export function onLateRead(subscription: Subscription, shown: Shown, reader: Reader): void {
  const { source, asked, listener } = subscription;
  if (!listener) return;
  source.follow(reader, listener);
  if (shown !== asked) doubt(subscription, reader);
}
