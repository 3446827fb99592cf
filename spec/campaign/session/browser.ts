// A browser in miniature: tabs with a storage, a BroadcastChannel and timers, all of which move only when told to.
import { setImmediate as nextTask } from "node:timers/promises";

export const STORAGES = ["web", "sync", "async"] as const;

const INDEX = "modulist#.index";

export function createBrowser(kind: (typeof STORAGES)[number]) {
  const texts = new Map<string, string>();
  const windows = new Set<any>();
  const channels = new Set<any>();
  const messages = [];
  /** The calls that an async storage has yet to answer. */
  const calls = [];
  const timers = new Set<() => void>();
  let failures = 0;
  let wasDamaged = false;

  class BroadcastChannel {
    onmessage;
    constructor(readonly name) {
      channels.add(this);
    }
    postMessage(data) {
      for (const other of channels) {
        if (other === this || other.name !== this.name) continue;
        const copy = structuredClone(data);
        messages.push(() => channels.has(other) && other.onmessage({ data: copy }));
      }
    }
    close = () => channels.delete(this);
  }

  const change = (map, key, text) => void (text === null ? map.delete(key) : map.set(key, text));

  function mayFail(work) {
    if (!failures) return work();
    failures--;
    throw new Error("Busy");
  }

  /** As in Chromium, each tab has a copy. Its changes reach the others later, in one order for all. */
  function webStorage(window) {
    const copy = new Map(texts);
    const unconfirmed = [];
    const inbox = [];
    const outbox = [];
    function set(key, text) {
      if ((copy.get(key) ?? null) === text) return;
      change(copy, key, text);
      unconfirmed.push(key);
      outbox.push([key, text]);
    }
    const storage = {
      getItem: (key) => copy.get(key) ?? null,
      setItem: set,
      removeItem: (key) => set(key, null),
      key: (at) => [...copy.keys()][at],
      get length() {
        return copy.size;
      },
    };
    window.inbox = inbox;
    window.send = () => {
      for (const [key, newValue] of outbox.splice(0)) {
        const oldValue = texts.get(key) ?? null;
        change(texts, key, newValue);
        for (const each of windows) each.inbox.push({ key, oldValue, newValue, isOwn: each === window });
      }
    };
    window.receive = () => {
      for (const { isOwn, ...event } of inbox.splice(0)) {
        if (isOwn) unconfirmed.shift();
        else if (!unconfirmed.includes(event.key)) change(copy, event.key, event.newValue);
        if (!isOwn && event.oldValue !== event.newValue)
          window.dispatchEvent(Object.assign(new Event("storage"), event, { storageArea: storage }));
      }
    };
    window.isBusy = () => inbox.length + outbox.length > 0;
    return storage;
  }

  function ownStorage() {
    const inTime = (work) =>
      kind === "sync"
        ? mayFail(work)
        : new Promise((resolve) => calls.push(() => resolve((async () => mayFail(work))())));
    return {
      getItem: (key) => inTime(() => texts.get(key)),
      setItem: (key, text) => inTime(() => change(texts, key, text)),
      removeItem: (key) => inTime(() => change(texts, key, null)),
    };
  }

  /** Messages between tabs are quicker than any storage. */
  async function deliver() {
    do {
      while (messages.length) messages.shift()();
      await nextTask();
    } while (messages.length);
  }

  const real = { setTimeout, clearTimeout };
  Object.assign(globalThis, {
    document: new EventTarget(),
    setTimeout(callback, delay) {
      // Longer timers are time limits and warnings.
      if (delay < 1000) timers.add(callback);
      return callback;
    },
    clearTimeout: (callback) => timers.delete(callback),
  });

  const browser = {
    texts,
    deliver,
    /** The window is the global one until `focus` is called for another. */
    open() {
      const window: any = Object.assign(new EventTarget(), { BroadcastChannel });
      const storage = kind === "web" ? (window.localStorage = webStorage(window)) : ownStorage();
      windows.add(window);
      const focus = () => void Object.assign(globalThis, { window });
      focus();
      return { window, storage, focus, close: () => windows.delete(window) };
    },
    failNext: () => void (failures = Number(kind !== "web")),
    /**
     * Cuts the index short, as a write that was broken off would. It happens once in a session:
     * the manual says that entries are lost if an index is damaged both before and after a reset.
     */
    damageIndex() {
      const text = texts.get(INDEX);
      if (!text || wasDamaged) return;
      wasDamaged = true;
      texts.set(INDEX, text.slice(0, text.length / 2));
    },
    mend: () => void (failures = 0),
    /** Lets one thing happen in the storage. */
    step(choice) {
      if (calls.length) calls.splice(choice % calls.length, 1)[0]();
      const window = [...windows][choice % windows.size];
      window[choice & 4 ? "send" : "receive"]?.();
    },
    exchange() {
      for (const step of ["send", "receive"]) for (const window of windows) window[step]?.();
    },
    tick() {
      for (const callback of [...timers]) if (timers.delete(callback)) callback();
    },
    /** Lets everything happen, in a mixed order, until nothing is left. */
    async drain() {
      browser.mend();
      for (let round = 0; round < 2000; round++) {
        await deliver();
        if (!calls.length && ![...windows].some((each) => each.isBusy?.())) return;
        for (let left = calls.length; left; left--) browser.step(round * 7 + left);
        browser.exchange();
      }
      throw new Error("The tabs never stop writing.");
    },
    close() {
      Object.assign(globalThis, real);
      for (const name of ["window", "document"]) Reflect.deleteProperty(globalThis, name);
    },
  };
  return browser;
}
