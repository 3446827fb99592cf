import { DEV } from "../../common/development.js";
import { warnOnce } from "../../common/warn.js";

/** Keeps text by key, as `localStorage` and React Native's `AsyncStorage` do. Each method may return a promise. */
export interface PersistStorage {
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>;
  setItem(key: string, text: string): unknown;
  removeItem(key: string): unknown;
}

/** Node and Deno have a `localStorage` too, which all requests would share. They have no document. */
export const isPage = (): boolean => typeof window !== "undefined" && typeof document !== "undefined";

/** Whether it can list its keys, as `localStorage` and `sessionStorage` can. */
export const isWebStorage = (storage: PersistStorage): storage is Storage =>
  typeof (storage as Storage).key === "function" && typeof (storage as Storage).length === "number";

/** Stands in where the browser blocks `localStorage`, so that each use is a fault like any other. */
const blocked: PersistStorage = { getItem: complain, setItem: complain, removeItem: complain };

function complain(): never {
  // Naming it throws the browser's own reason. Some web views give null instead.
  throw new Error(
    `This page's localStorage is ${typeof window.localStorage === "object" ? "off" : "missing"}.`,
  );
}

export function defaultStorage(): PersistStorage | undefined {
  if (DEV && typeof window !== "undefined" && !isPage()) {
    warnOnce("There is no page here, and so no default storage. Nothing is stored.", {
      feature: "persist",
      fix: "Pass one: createApp({ features: [persist.with({ storage })] }).",
    });
  }
  try {
    return isPage() ? (window.localStorage ?? blocked) : undefined;
  } catch {
    return blocked;
  }
}
