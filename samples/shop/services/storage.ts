import { token } from "redux-modulist";

/** Text that outlasts the page. */
export interface TextStorage {
  read(key: string): string | null;
  write(key: string, text: string): void;
}

export const DeviceStorage = token<TextStorage>("DeviceStorage");

/** For the server, and for specs. */
export function memoryStorage(entries: Record<string, string> = {}): TextStorage {
  const texts = new Map(Object.entries(entries));
  return { read: (key) => texts.get(key) ?? null, write: (key, text) => void texts.set(key, text) };
}

/** `localStorage` throws when it is blocked or full. The shop then works on, and forgets at a reload. */
export function browserStorage(): TextStorage {
  function attempt<T>(work: () => T): T | null {
    try {
      return work();
    } catch {
      return null;
    }
  }
  return {
    read: (key) => attempt(() => localStorage.getItem(key)),
    write: (key, text) => void attempt(() => localStorage.setItem(key, text)),
  };
}
