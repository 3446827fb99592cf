import type { Reader } from "../features/reads/reader.js";
import { createReaderIndex, type Follow, type StateSource } from "../features/reads/readerIndex.js";
import type { Undo } from "../types/index.js";

/** Readers by selector, and then by each argument. */
interface Calls {
  reader?: Reader;
  next?: Map<unknown, Calls>;
}

export function callsAt(top: Calls, keys: readonly unknown[]): Calls {
  let calls = top;
  for (const key of keys) {
    calls.next ??= new Map();
    let inner = calls.next.get(key);
    if (!inner) calls.next.set(key, (inner = {}));
    calls = inner;
  }
  return calls;
}

/** What one render has read. */
export interface Render {
  readonly calls: Calls;
  /** The outcome that each reader gave it. */
  readonly shown: Map<Reader, unknown>;
  isCommitted: boolean;
}

/** Keeps a component subscribed to the readers of its committed render. */
interface Subscription {
  committed?: Render;
  subscribe: (onChange: () => void) => Undo;
  /** To be called when `committed`, or what it has read, has changed. */
  update: () => void;
}

const indexes = /* @__PURE__ */ new WeakMap<object, Follow>();

export function createSubscription(store: StateSource, peek: () => unknown): Subscription {
  const follow = indexes.get(store) ?? createReaderIndex({ getState: peek, subscribe: store.subscribe });
  indexes.set(store, follow);
  const undos = new Map<Reader, Undo>();
  let listener: (() => void) | undefined;

  function update(): void {
    const wanted = listener && subscription.committed?.shown;
    for (const reader of wanted?.keys() ?? []) {
      if (!undos.has(reader))
        undos.set(
          reader,
          follow(reader, () => listener?.()),
        );
    }
    for (const [reader, undo] of undos) if (!wanted?.has(reader) && undos.delete(reader)) undo();
  }

  function setListener(next: typeof listener): void {
    listener = next;
    update();
  }

  const subscription: Subscription = {
    update,
    subscribe(onChange) {
      setListener(onChange);
      return () => setListener(undefined);
    },
  };
  return subscription;
}
