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

export const isTodoList = (value: unknown): value is Todo[] =>
  Array.isArray(value) && value.every(isTodo) && new Set(value.map(({ id }) => id)).size === value.length;

/** Reads a bare list. Stored text can be anything, so it is checked before it becomes state. */
export function parseTodos(text: string): Todo[] {
  const value: unknown = JSON.parse(text);
  if (!isTodoList(value)) throw new Error("It is not a list of todos");
  return value;
}
