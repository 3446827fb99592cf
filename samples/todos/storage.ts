import { token } from "redux-modulist";

/** Keeps JSON values between visits. */
export interface Storage {
  /** Text that is not a valid value is left alone, or copied to the key `movedTo` if there is room. */
  read<T>(key: string, isValid: (value: unknown) => value is T): { value?: T; movedTo?: string };
  /** Says whether the value was stored. */
  write(key: string, value: unknown): boolean;
}

export const Storage = token<Storage>("Storage");

type TextStore = Pick<typeof localStorage, "getItem" | "setItem">;

/** `open` is a function because merely naming `localStorage` throws where the browser blocks it. */
export function createStorage(open: () => TextStore): Storage {
  /** Keys whose text has no copy and could not be read. Writing there would destroy it. */
  const locked = new Set<string>();

  function setAside(key: string, text: string): string {
    for (let count = 1; ; count++) {
      const spare = `${key}.damaged.${count}`;
      if ((open().getItem(spare) ?? text) !== text) continue;
      open().setItem(spare, text);
      return spare;
    }
  }

  return {
    read(key, isValid) {
      try {
        const text = open().getItem(key);
        if (text === null) return {};
        const value = parse(text);
        return isValid(value) ? { value } : { movedTo: setAside(key, text) };
      } catch {
        locked.add(key);
        return {};
      }
    },
    write(key, value) {
      if (locked.has(key)) return false;
      try {
        open().setItem(key, JSON.stringify(value));
        return true;
      } catch {
        return false;
      }
    },
  };
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
