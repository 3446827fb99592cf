import { miniSerializeError, type SerializedError } from "@reduxjs/toolkit";
import { DEV } from "../../common/development.js";
import { bookkeepingOf } from "../../module/state.js";
import type { App, BoundModule, RoutedReducer } from "../../types/index.js";
import type { RouteOutcome } from "./outcome.js";
import { placeKey, type Page, type Place } from "./page.js";

/** How a page's load and `enter` ended, before the page was rendered. */
export interface Prepared extends RouteOutcome {
  /** Its module did not load. */
  isUnloaded?: boolean;
}

/** The same as plain data. It is kept in the store, so that a snapshot takes it to the browser. */
interface Note extends Omit<Prepared, "error"> {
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
  return isPrivate ? { message: "Unexpected server error." } : details;
}

export interface PreparedPages {
  write: (page: Page, place: Place, prepared: Prepared) => void;
  read: (page: Page, place: Place) => Prepared | undefined;
  /** A note serves one visit. The next one to the same address fetches again. */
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
    write(page, place, { error, ...rest }) {
      const note = {
        ...rest,
        place: placeKey(page, place),
        ...(error && { error: serialize(error, rest.status) }),
      };
      store.dispatch({ type: typeFor(page.owner), payload: { ...notesOf(page.owner), [page.id]: note } });
    },
    read(page, place) {
      const note = notesOf(page.owner)[page.id];
      if (note?.place !== placeKey(page, place)) return undefined;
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
