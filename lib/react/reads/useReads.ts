"use client";
// Subscribes a component to the selectors that its render reads, for useValues and connectModules.
import { useInsertionEffect, useRef, useSyncExternalStore } from "react";
import { changedPathsOf } from "../../app/forReact.js";
import { DEV } from "../../common/development.js";
import { soon } from "../../common/timers.js";
import { describeReader, type Description } from "../../tracking/explained.js";
import type { StateSource } from "../../tracking/places.js";
import { createReader, NO_ARGUMENTS, outcomeAt, valueOf } from "../../tracking/reader.js";
import { createReaderIndex, type ReaderIndex } from "../../tracking/readerIndex.js";
import { createRoots, stampOf, type Reader, type Roots, type Selector } from "../../tracking/records.js";
import type { Undo } from "../../types/index.js";
import { useRedux } from "../context.js";
import { addShown, forEachReader, hasSameReaders, readerIn, type Shown } from "./shown.js";
import { useDescription } from "./useDescription.js";

/** What all components on one store share. */
interface Source extends ReaderIndex {
  readonly store: StateSource;
  readonly roots: Roots;
  readonly peek: () => unknown;
  readonly getWhole: () => unknown;
}

/**
 * Keeps a component subscribed to the readers of the render that is on screen. An effect could tell which render that is,
 * but would add a cost to every render. Instead each render has its own `getSnapshot`, and React "asks about" the render
 * on screen by calling that: after a commit, and whenever the listener is called. React also asks before a concurrent
 * commit that may never come, so the readers of the previous render are dropped only later, by `settle`.
 */
interface Subscription {
  readonly source: Source;
  /** The render that React last asked about. */
  asked: Shown | undefined;
  /** A later render with other readers that is not on screen: React has hidden it, suspended it, or will run it again. */
  unasked: Shown | undefined;
  /** What `unasked` was when the latest render began, so that the latest render can reuse those readers. */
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

function createSubscription(store: StateSource, peek: () => unknown): Subscription {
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

/** Makes React ask about the render that is on screen, then drops the doubtful readers that this render does not use. */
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

/** Follows the readers of a render that is on screen, or about to be. */
function onAsked(subscription: Subscription, shown: Shown): void {
  const { source, asked, listener } = subscription;
  subscription.asked = shown;
  subscription.unasked = subscription.spare = undefined;
  if (!listener || hasSameReaders(shown, asked)) return;
  forEachReader(shown, (reader) => source.follow(reader, listener));
  forEachReader(asked, (reader) => doubt(subscription, reader));
}

/**
 * Each render has its own list of readers, so that only the render on screen decides what stays followed.
 * A render reuses the readers of earlier renders, which spares their selectors a run.
 */
export interface Render extends Shown {
  readonly subscription: Subscription;
  /** What `useSyncExternalStore` gave this render: a root's stamp, or SERVER. */
  snapshot: number | undefined;
  wasAsked: boolean;
  /** Set only while the render is hydrating and not yet committed. */
  getServerState: (() => unknown) | undefined;
  /** Only development builds set this. */
  description?: Description;
}

const CHANGED = -1;
const SERVER = -2;

const onServer = (): number => SERVER;

/** A render's snapshot counts as unchanged for as long as every value that the render has read is unchanged. */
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

/** Effects must not read the server's state, and some run before React asks about the render. An insertion effect runs first. */
function useEndOfHydration(render: Render): void {
  useInsertionEffect(() => void (render.getServerState = undefined));
}

/** React may abandon a render under a new store, so the subscription to the old store is kept for the next render. */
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

/** `target` and `name` are for the inspector: the module that is read, and the component if its stack would not tell. */
export function useReads(user: string, target?: unknown, name?: string): Render {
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
  // eslint-disable-next-line react-hooks/rules-of-hooks -- DEV never changes
  if (DEV) render.description = useDescription(store, target, name);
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
    if (DEV) describeReader(reader, render.description as Description);
    if (!render.wasAsked) subscription.unasked = render;
  }
  const outcome = render.getServerState
    ? outcomeAt(reader, render.getServerState())
    : outcomeAt(reader, source.peek(), source.getWhole);
  if (!known) {
    addShown(render, reader, outcome);
    // A late read: in a child, an effect or a handler.
    if (render.wasAsked && subscription.listener) {
      source.follow(reader, subscription.listener);
      if (render !== subscription.asked) doubt(subscription, reader);
    }
  }
  return valueOf(outcome);
}
