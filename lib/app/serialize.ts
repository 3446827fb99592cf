import { findNonSerializableValue, isPlain } from "@reduxjs/toolkit";
import { fail } from "../errors.js";
import type { Snapshot } from "../types/index.js";
import { checkSnapshot } from "./snapshot.js";

const survivesJson = (value: unknown): boolean =>
  typeof value === "number" ? Number.isFinite(value) : isPlain(value);

/**
 * A snapshot as JSON text that is safe inside a `<script>` element.
 * It refuses state that JSON would silently change, such as a Map, a Date or NaN.
 */
export function serializeSnapshot(snapshot: Snapshot): string {
  checkSnapshot(snapshot);
  const fix = "Keep only plain objects, arrays, strings, finite numbers, booleans and null in this state.";
  let text;
  try {
    text = JSON.stringify(snapshot);
  } catch (cause) {
    fail("BAD_SNAPSHOT", `The state is not JSON: ${String(cause)}`, { cause, fix });
  }
  const found = findNonSerializableValue(snapshot.state, "state", survivesJson);
  if (found) fail("BAD_SNAPSHOT", `The value at ${found.keyPath} is not JSON.`, { fix });
  return text.replace(
    /[<>&\u2028\u2029]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
