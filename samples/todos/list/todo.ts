export interface Todo {
  id: number;
  text: string;
  done: boolean;
}

const isTodo = (value: unknown): value is Todo =>
  typeof value === "object" &&
  value !== null &&
  "id" in value &&
  Number.isSafeInteger(value.id) &&
  "text" in value &&
  typeof value.text === "string" &&
  "done" in value &&
  typeof value.done === "boolean";

/** Stored text can be anything, so it is checked before it becomes state. */
export const isTodoList = (value: unknown): value is Todo[] =>
  Array.isArray(value) && value.every(isTodo) && new Set(value.map(({ id }) => id)).size === value.length;
