import { findNonSerializableValue, isPlain } from "@reduxjs/toolkit";
import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import type { Serializer, Snapshot } from "../../types/index.js";
import { checkSnapshot } from "./state.js";

const survivesJson = (value: unknown): boolean =>
  typeof value === "number" ? Number.isFinite(value) : isPlain(value);

/** As the callback of `map`, a function gets an index in the serializer's place. */
const isGiven = <T>(serializer: T | undefined): serializer is T =>
  !!serializer && typeof serializer !== "number";

/**
 * A snapshot as text that is safe inside a `<script>` element. With no serializer that is JSON, and state that JSON
 * would silently change, such as a Map, a Date or NaN, is refused.
 */
export function serializeSnapshot(snapshot: Snapshot, serializer?: Pick<Serializer, "stringify">): string {
  checkSnapshot(snapshot);
  const text = isGiven(serializer) ? withSerializer(snapshot, serializer) : asJson(snapshot);
  return text.replace(
    /[<>&\u2028\u2029]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function asJson(snapshot: Snapshot): string {
  const fix =
    DEV &&
    "Keep only plain objects, arrays, strings, finite numbers, booleans and null in this state, or pass a serializer.";
  let text;
  try {
    text = JSON.stringify(snapshot);
  } catch (cause) {
    fail("BAD_SNAPSHOT", `The state is not JSON: ${String(cause)}`, { cause, fix });
  }
  const found = findNonSerializableValue(snapshot.state, "state", survivesJson);
  if (found) fail("BAD_SNAPSHOT", `The value at ${found.keyPath} is not JSON.`, { fix });
  return text;
}

/** The escapes are JSON's. Any other text is wrapped in a JSON string, which `parseSnapshot` takes off again. */
function withSerializer(snapshot: Snapshot, serializer: Pick<Serializer, "stringify">): string {
  checkSerializer(serializer, "stringify");
  let text: unknown;
  try {
    text = serializer.stringify(snapshot);
  } catch (cause) {
    fail("BAD_SNAPSHOT", `The serializer threw: ${String(cause)}`, { cause, fix: DEV && "Mend the cause." });
  }
  if (typeof text !== "string")
    fail("BAD_ARGUMENT", DEV && `The serializer gave ${describe(text)}, not text.`);
  return isJsonObject(text) ? text : JSON.stringify(text);
}

function isJsonObject(text: string): boolean {
  try {
    return typeof JSON.parse(text) === "object";
  } catch {
    return false;
  }
}

/** Reads what `serializeSnapshot` wrote with the same serializer. */
export function parseSnapshot(text: string, serializer?: Pick<Serializer, "parse">): Snapshot {
  if (typeof text !== "string")
    fail("BAD_ARGUMENT", DEV && `parseSnapshot takes text, got ${describe(text)}.`);
  const reader = isGiven(serializer) ? serializer : JSON;
  checkSerializer(reader, "parse");
  let snapshot: unknown;
  try {
    // A template may have put white space around it.
    snapshot = reader.parse(/^\s*"/.test(text) ? (JSON.parse(text) as string) : text);
  } catch (cause) {
    fail("BAD_SNAPSHOT", `The text cannot be read: ${String(cause)}`, { cause });
  }
  checkSnapshot(snapshot);
  return snapshot;
}

function checkSerializer(serializer: Partial<Serializer>, member: keyof Serializer): void {
  if (typeof serializer[member] === "function") return;
  fail("BAD_ARGUMENT", DEV && `A serializer has stringify and parse. This one has no ${member}.`);
}
