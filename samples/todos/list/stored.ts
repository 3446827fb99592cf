import type { Serializer } from "redux-modulist";
import { isTodoList } from "./todo.js";

export const UNSAVED = "This list could not be saved. Your changes may last only until the page closes.";

/** Stored text can be anything. An entry that this refuses is set aside as damaged, and the list starts empty. */
export const serializer: Serializer = {
  stringify: (entry) => JSON.stringify(entry),
  parse(text) {
    const entry = JSON.parse(text) as { state?: { items?: unknown } } | null;
    if (!isTodoList(entry?.state?.items)) throw new Error("It is not a list of todos");
    return entry;
  },
};
