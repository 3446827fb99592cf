import { soon } from "../common/timers.js";

/** Decides when subscribers are told. Holding them back makes several steps look like one change. */
export interface Notices {
  /** Calls the listener now or, while notices are held, once when they are let go. */
  notify: (listener: () => void) => void;
  /** Holds notices until `work` returns. */
  batch: <T>(work: () => T) => T;
  /** Holds notices until the next `flush`, at the latest a microtask away. React forbids them during a render. */
  defer: <T>(work: () => T) => T;
  flush: () => void;
  isDeferred: () => boolean;
}

export function createNotices(beforeFlush: () => void, report: (error: unknown) => void): Notices {
  const waiting = new Set<() => void>();
  let depth = 0;
  let deferred = false;

  function batch<T>(work: () => T): T {
    depth++;
    try {
      return work();
    } finally {
      depth--;
      for (const listener of waiting) {
        if (depth || deferred) break;
        waiting.delete(listener);
        try {
          listener();
        } catch (error) {
          // Whoever dispatched is no longer on the stack to catch it.
          report(error);
        }
      }
    }
  }

  function flush(): void {
    if (!deferred) return;
    deferred = false;
    batch(beforeFlush);
  }

  return {
    notify: (listener) => void (depth || deferred ? waiting.add(listener) : listener()),
    batch,
    defer(work) {
      if (!deferred) soon(flush);
      deferred = true;
      return work();
    },
    flush,
    isDeferred: () => deferred,
  };
}
