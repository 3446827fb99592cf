import { warnOnce } from "../../common/warn.js";

/** Keeps text by key, as `localStorage` and React Native's `AsyncStorage` do. Each method may return a promise. */
export interface PersistStorage {
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>;
  setItem(key: string, text: string): unknown;
  removeItem(key: string): unknown;
  /** With this, the library needs no index of its own in the storage. */
  getAllKeys?(): Iterable<unknown> | PromiseLike<Iterable<unknown>>;
}

/** Node and Deno have a `localStorage` too, which all requests would share. They have no document. */
export const isPage = (): boolean => typeof window !== "undefined" && typeof document !== "undefined";

/** Whether it can list its keys, as `localStorage` and `sessionStorage` can. */
export const isWebStorage = (storage: PersistStorage): storage is Storage =>
  typeof (storage as Storage).key === "function" && typeof (storage as Storage).length === "number";

/** The names of a page's own storages. */
export const PAGE_STORAGES = ["local", "session"] as const;

/** Gives nothing on a server, or where the browser blocks it. */
export function pageStorage(name: string): Storage | undefined {
  try {
    return (isPage() && window[`${name as "local"}Storage`]) || undefined;
  } catch {
    return undefined;
  }
}

/** Stands in for a storage that the browser blocks, so that each use is a fault like any other. */
export function blockedStorage(name: string): PersistStorage {
  function complain(): never {
    // Naming it throws the browser's own reason. Some web views give null instead.
    const state = typeof window[`${name as "local"}Storage`] === "object" ? "off" : "missing";
    throw new Error(`This page's ${name}Storage is ${state}.`);
  }
  return { getItem: complain, setItem: complain, removeItem: complain };
}

/** React Native has a window, and no page. */
export function warnIfNoPage(): void {
  if (typeof window === "undefined" || isPage()) return;
  warnOnce("There is no page here, and so no default storage. Nothing is stored.", {
    feature: "persist",
    fix: "Pass one: createApp({ features: [persist.with({ storage })] }).",
  });
}
