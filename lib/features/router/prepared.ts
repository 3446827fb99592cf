import { miniSerializeError, type SerializedError } from "@reduxjs/toolkit";
import { DEV } from "../../common/development.js";
import { HIDDEN_ERROR } from "../../common/serving.js";
import { bookkeepingOf } from "../../module/state.js";
import type { App, BoundModule, RoutedReducer } from "../../types/index.js";
import type { PageOutcome } from "./outcome.js";
import { addressKey, type Page, type PageAddress } from "./page.js";

/**
 * A page's outcome in `prepare`, as plain data. Notes are kept in the store, so that a snapshot takes them to the browser.
 * A redirect's headers may hold cookies, and stay out.
 */
interface Note extends Omit<PageOutcome, "error" | "headers"> {
  /** The address that the note holds for. */
  place: string;
  error?: SerializedError;
}

/** One module's notes, by the ids of its pages. */
type Notes = Record<string, Note>;

const typeFor = (instance: string): string => `${instance}/routes/prepared`;

/** A payload replaces all of the module's notes, and none removes them. */
export const bookkeeping = (_routes: unknown, { instance }: BoundModule): RoutedReducer => ({
  handles: [typeFor(instance)],
  reduce: (notes, { type, payload }) => (type === typeFor(instance) ? payload : notes),
});

/** Whoever gets the page can read its snapshot, so a server keeps the details of its own faults. */
function serialize(error: Error, status: number): SerializedError {
  const details = miniSerializeError(error);
  delete details.stack;
  const isPrivate = !DEV && status >= 500 && typeof window === "undefined";
  return isPrivate ? { message: HIDDEN_ERROR } : details;
}

export interface PreparedPages {
  write: (page: Page, at: PageAddress, outcome: PageOutcome) => void;
  read: (page: Page, at: PageAddress) => PageOutcome | undefined;
  /** A note serves one visit. The next visit to the same address fetches again. */
  forget: (page: Page) => void;
  /** Gives the function that forgets all that is prepared now, and nothing that is prepared later. */
  mark: () => () => void;
}

export function createPreparedPages(
  { store }: App,
  modules: ReadonlyMap<string, { module: BoundModule }>,
): PreparedPages {
  function notesOf(owner: string): Notes {
    const module = modules.get(owner)?.module;
    return (module && (bookkeepingOf(module, "routes", store.getState()) as Notes | undefined)) ?? {};
  }

  function remove(owner: string, isSpent: (id: string, note: Note) => boolean): void {
    const notes = Object.entries(notesOf(owner));
    const left = notes.filter((entry) => !isSpent(...entry));
    if (left.length === notes.length) return;
    store.dispatch({ type: typeFor(owner), payload: left.length ? Object.fromEntries(left) : undefined });
  }

  return {
    write(page, at, { error, ...rest }) {
      delete rest.headers;
      const note = {
        ...rest,
        place: addressKey(page, at),
        ...(error && { error: serialize(error, rest.status) }),
      };
      store.dispatch({ type: typeFor(page.owner), payload: { ...notesOf(page.owner), [page.id]: note } });
    },
    read(page, at) {
      const note = notesOf(page.owner)[page.id];
      if (note?.place !== addressKey(page, at)) return undefined;
      const { error, ...rest } = note;
      return { ...rest, ...(error && { error: Object.assign(new Error(error.message), error) }) };
    },
    forget: (page) => remove(page.owner, (id) => id === page.id),
    mark() {
      const marked = [...modules.keys()].map((owner) => [owner, notesOf(owner)] as const);
      return () => marked.forEach(([owner, notes]) => remove(owner, (id, note) => notes[id] === note));
    },
  };
}
