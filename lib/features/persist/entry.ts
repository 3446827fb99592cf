// An entry is `{ format, version, state }`, as the serializer writes it.
import { findNonSerializableValue, isPlain } from "@reduxjs/toolkit";
import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { wait, type Steps } from "../../common/steps.js";
import { warnOnce } from "../../common/warn.js";
import type { Serializer } from "../../types/index.js";
import type { PersistDeclaration } from "./declaration.js";
import { isFields, partOf } from "./parts.js";

const FORMAT = 1;

/** What a text turned out to hold. */
export type Reading = { part: unknown } | Unusable;

export interface Unusable {
  problem: string;
  cause?: unknown;
  /** A newer release is using the entry, so it must stay where it is. */
  isNewer?: boolean;
}

/** Turns the stored part of one module's state into text, and back. */
export interface Codec {
  encode: (part: unknown) => string;
  decode: (text: string) => Steps<Reading>;
  decodeLegacy: (text: string) => Reading;
}

export function createCodec(
  declaration: PersistDeclaration,
  serializer: Serializer,
  module: string,
  initial: unknown,
): Codec {
  const { pick, version = 1 } = declaration;

  function accept(state: unknown): Reading {
    // A state that starts as null or a primitive may become anything, and an object may be given up for null.
    const isObject = typeof initial === "object" && initial !== null;
    const isAlike = isFields(state) === isFields(initial) && Array.isArray(state) === Array.isArray(initial);
    const fits = state === null ? !pick : !isObject || (typeof state === "object" && isAlike);
    if (state === undefined || !fits)
      return { problem: `gives ${describe(state)}, unlike the module's state` };
    return { part: partOf(state, pick) };
  }

  return {
    encode(state) {
      if (DEV && serializer === JSON) warnIfNotJson(state, initial, module);
      const text: unknown = serializer.stringify({ format: FORMAT, version, state });
      if (typeof text === "string") return text;
      fail("BAD_ARGUMENT", `The serializer gave ${describe(text)}, not text.`, { module });
    },
    *decode(text) {
      let entry: unknown;
      try {
        entry = serializer.parse(text);
      } catch (cause) {
        return { problem: "is damaged", cause };
      }
      const { format, version: from, state } = isFields(entry) ? entry : ({} as Record<string, unknown>);
      const newer = { problem: "comes from a newer release", isNewer: true };
      if (typeof format === "number" && format > FORMAT) return newer;
      if (format !== FORMAT || typeof from !== "number") return { problem: "is damaged" };
      if (from > version) return newer;
      if (from === version) return accept(state);
      if (!declaration.migrate) return { problem: `has version ${from}, and there is no \`migrate\`` };
      try {
        return accept(yield* wait(declaration.migrate(state, from)));
      } catch (cause) {
        return { problem: `could not be migrated from version ${from}: ${String(cause)}`, cause };
      }
    },
    decodeLegacy(text) {
      try {
        return accept(declaration.legacy?.parse(text));
      } catch (cause) {
        return { problem: `could not be parsed: ${String(cause)}`, cause };
      }
    },
  };
}

const survivesJson = (value: unknown): boolean =>
  typeof value === "number" ? Number.isFinite(value) : isPlain(value);

function warnIfNotJson(state: unknown, initial: unknown, module: string): void {
  const cleared =
    isFields(state) &&
    isFields(initial) &&
    Object.keys(state).find((key) => state[key] === undefined && initial[key] !== undefined);
  if (cleared) {
    warnOnce(
      `JSON cannot store that "${cleared}" is undefined, so it will come back with its initial value.`,
      {
        module,
        feature: "persist",
        fix: "Set it to null.",
      },
    );
  }
  // A cycle, in which the search would not end, throws here.
  JSON.stringify(state);
  if (!findNonSerializableValue(state, "", survivesJson)) return;
  warnOnce("Its stored state has a value that JSON changes, such as a Date, a Map or NaN.", {
    module,
    feature: "persist",
    fix: "Leave it out with `pick`, or pass a serializer such as devalue: persist.with({ serializer }).",
  });
}
