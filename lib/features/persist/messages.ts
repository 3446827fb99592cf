// What tabs tell each other. Notices of resets go through a Web Storage itself, where they keep their order with its
// events. A BroadcastChannel carries them for other storages, and all announcements of writes.
import type { ResetDetails, Undo } from "../../types/index.js";
import type { Announcement } from "./crossings.js";
import { noticeKey, signalKey } from "./keys.js";
import { isPage, isWebStorage, type PersistStorage } from "./storage.js";
import type { Lists } from "./unlisted.js";

/** A reset that other tabs must repeat: of the whole app by `lists`, or of the entries at `keys`. */
export interface Notice {
  /** Tells one reset from another, since each storage passes it on. One from an earlier release has none. */
  id?: string | undefined;
  at?: number | undefined;
  isRestart?: boolean;
  lists?: Lists | undefined;
  /** The lists also cover what their modules own, and the other tab may never have loaded those. */
  owners?: ResetDetails["owners"] | undefined;
  keys?: readonly string[] | undefined;
}

export interface Message {
  /** A tab has opened. The others answer, so that each knows that it is not alone. */
  isHello?: true;
  notice?: Notice;
  willWrite?: Announcement;
  didWrite?: string;
  didRemove?: string[];
  didEditIndex?: true;
}

export interface Channel {
  post: (message: Message) => void;
  close: Undo;
}

/** Apps in one page are not each other's tabs, and a storage's events pass them over too. */
const pageIds = /* @__PURE__ */ new WeakMap<object, number>();

/** Gives nothing outside a browser. Node's channel would join the apps of tests that run side by side. */
export function openChannel(prefix: string, onMessage: (message: Message) => void): Channel | undefined {
  const { BroadcastChannel: Broadcast } = (isPage() ? window : {}) as Partial<typeof globalThis>;
  if (!Broadcast || "unref" in Broadcast.prototype) return undefined;
  const from = pageIds.get(window) ?? Math.random();
  pageIds.set(window, from);
  let channel: BroadcastChannel | undefined = new Broadcast(`redux-modulist/${prefix}`);
  channel.onmessage = ({ data }: MessageEvent<(Message & { from: number }) | undefined>) => {
    if (data && data.from !== from) onMessage(data);
  };
  return {
    post: (message) => channel?.postMessage({ ...message, from }),
    close() {
      channel?.close();
      channel = undefined;
    },
  };
}

/** Other tabs hear of a key that is set and removed at once, and nothing stays. */
function pulse<T>(storage: PersistStorage, key: string, message: unknown, between?: () => T): T | undefined {
  storage.setItem(key, JSON.stringify(message));
  try {
    return between?.();
  } finally {
    storage.removeItem(key);
  }
}

export interface Quiet {
  /** The removals are of texts that crossed a reset. They may in turn cross a newer write. */
  isRepair?: boolean;
}

export interface Signals {
  notice: (notice: Notice) => void;
  /** Other tabs pass over the removals that `work` makes. A notice says all that they need. */
  quietly: <T>(work: () => T, why?: Quiet) => T;
  /** For tabs of an earlier release: keys that had no entry to remove, or the names that a sign-out spares. */
  signal: (signal: string[] | { except: readonly string[] }) => void;
}

export function createSignals(
  storage: PersistStorage,
  prefix: string,
  report: (error: unknown) => void,
): Signals {
  const isShared = isPage() && isWebStorage(storage);
  let isQuiet = false;

  function send(key: string, message: unknown): void {
    try {
      if (isShared) pulse(storage, key, message);
    } catch (error) {
      report(error);
    }
  }

  function quietly<T>(work: () => T, why: Quiet = {}): T {
    if (!isShared || isQuiet) return work();
    let hasBegun = false;
    isQuiet = true;
    try {
      return pulse(storage, noticeKey(prefix), why, () => ((hasBegun = true), work())) as T;
    } catch (error) {
      if (hasBegun) throw error;
      // The storage is full, which is no reason to keep what should go.
      return work();
    } finally {
      isQuiet = false;
    }
  }

  return {
    quietly,
    notice: (notice) => send(noticeKey(prefix), notice),
    signal: (signal) => quietly(() => send(signalKey(prefix), signal)),
  };
}
