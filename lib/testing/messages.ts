import type { UnknownAction } from "redux";
import { ModulistError } from "../common/errors.js";

const LISTED = 20;

const clip = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length)}…` : text;

/** Any value on one line. */
export function show(value: unknown, length = 160): string {
  if (typeof value === "function" || value instanceof RegExp || value instanceof Error) {
    return clip(String(value).replace(/\s+/g, " "), length);
  }
  try {
    return clip(JSON.stringify(value) ?? String(value), length);
  } catch {
    return "(not JSON)";
  }
}

/** The latest actions, one a line. Those that a wait returned are marked, since they cannot match again. */
export function showActions(actions: readonly UnknownAction[], taken: ReadonlySet<number>): string {
  if (!actions.length) return "No action was dispatched.";
  const lines = actions.map(
    ({ type, payload }, at) =>
      `  ${at + 1}. ${type}${payload === undefined ? "" : ` ${show(payload)}`}` +
      (taken.has(at) ? " (returned by an earlier wait)" : ""),
  );
  const range = lines.length > LISTED ? ` (the last ${LISTED} of ${lines.length})` : "";
  return [`Dispatched${range}:`, ...lines.slice(-LISTED)].join("\n");
}

export const badArgument = (rule: string, given: unknown): ModulistError =>
  new ModulistError("BAD_ARGUMENT", `${rule}, got ${show(given)}.`);
