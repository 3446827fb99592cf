// An entry is `{ format, version, state }`, as the serializer writes it. Three more keys are there only when needed:
// `deleted`, the keys and picked paths of the initial state that the user has deleted; `at`, the time of the write, with `maxAge`;
// and `storage`, the name of a storage that the module chose itself.
import { findNonSerializableValue, isPlain } from "@reduxjs/toolkit";
import { DEV } from "../../common/development.js";
import { describe, fail, ModulistError } from "../../common/errors.js";
import { hasOwn, isEqual, read, type Tree } from "../../common/objects.js";
import { wait, type Steps } from "../../common/steps.js";
import { warnOnce } from "../../common/warn.js";
import type { Serializer } from "../../types/index.js";
import type { PersistDeclaration } from "./declaration.js";
import { isFields, markDeleted, splitDeleted, type Shape } from "./parts.js";

const FORMAT = 1;

/** What a text turned out to hold. */
export type Reading = Usable | Unusable | { isExpired: true };

export interface Usable {
  part: unknown;
  /** It was migrated, or lacks the time that `maxAge` needs. */
  needsRewrite?: boolean;
  /** It holds something that `omit` now lists. */
  hasOmitted: boolean;
  /** Its top-level keys that this declaration does not store. */
  unknown: [key: string, value: unknown][];
}

export interface Unusable {
  problem: string;
  cause?: unknown;
  /** A newer release is using the entry, so it must stay where it is. */
  isNewer?: boolean;
}

/** Turns the stored part of one module's state into text, and back. */
export interface Codec {
  encode: (part: unknown) => string;
  /** Whether two parts would be stored alike. */
  isAlike: (a: unknown, b: unknown) => boolean;
  decode: (text: string) => Steps<Reading>;
  decodeLegacy: (text: string) => Reading;
}

interface Uses {
  module: string;
  shape: Shape;
  serializer: Serializer;
  report: (error: unknown) => void;
}

const isCollection = (value: unknown): boolean => value instanceof Map || value instanceof Set;

export function createCodec(
  declaration: PersistDeclaration,
  { module, shape, serializer, report }: Uses,
): Codec {
  const { pick, version = 1, maxAge, storage } = declaration;
  const { initial } = shape;
  let hasReportedLoss = false;

  function accept(state: unknown, deleted?: unknown, needsRewrite = false): Reading {
    // A state that starts as null or a primitive may become anything, and an object may be given up for null.
    const isObject = typeof initial === "object" && initial !== null;
    const isAlike = isFields(state) === isFields(initial) && Array.isArray(state) === Array.isArray(initial);
    const fits = state === null ? !pick : !isObject || (typeof state === "object" && isAlike);
    if (state === undefined || !fits)
      return { problem: `gives ${describe(state)}, unlike the module's state` };
    const marks: unknown[] = Array.isArray(deleted) ? deleted : [];
    const whole = withoutEmptied(state, initial);
    const part = shape.withDefaults(shape.cut(whole), marks);
    return {
      part: markDeleted(part, marks.filter(isInitialKey)),
      needsRewrite,
      hasOmitted: shape.hasOmitted(whole),
      unknown: isFields(whole) ? Object.entries(whole).filter(([key]) => !hasOwn(part, key)) : [],
    };
  }

  const isInitialKey = (key: unknown): key is string =>
    typeof key === "string" && isFields(initial) && hasOwn(initial, key);

  function stringify(part: unknown, at?: number): string {
    const [state, missing] = splitDeleted(part);
    const deleted = [...missing.filter(isInitialKey).sort(), ...shape.gapsIn(state)];
    const text: unknown = serializer.stringify({
      format: FORMAT,
      version,
      state,
      ...(deleted.length && { deleted }),
      ...(maxAge !== undefined && { at }),
      ...(storage !== undefined && { storage }),
    });
    if (typeof text === "string") return text;
    fail("BAD_ARGUMENT", `The serializer gave ${describe(text)}, not text.`, { module });
  }

  /** The rest of the state is stored all the same. */
  function reportCollection(state: unknown): void {
    const found = findNonSerializableValue(state, "", (value) => !isCollection(value));
    if (!found) return;
    hasReportedLoss = true;
    const fix =
      DEV && "Leave it out with `omit`, or pass a serializer such as devalue: persist.with({ serializer }).";
    const problem = `JSON cannot store the Map or Set at "${found.keyPath}".`;
    report(new ModulistError("BAD_DECLARATION", problem, { module, feature: "persist", fix }));
  }

  return {
    encode(part) {
      const text = stringify(part, Date.now());
      if (serializer !== JSON) return text;
      const [state] = splitDeleted(part);
      if (!hasReportedLoss && text.includes("{}")) reportCollection(state);
      if (DEV) warnIfNotJson(state, initial, module);
      return text;
    },
    isAlike(a, b) {
      const [one, other] = [stringify(a), stringify(b)];
      // A serializer that encrypts gives another text each time.
      return (
        one === other || (one !== stringify(a) && isEqual(serializer.parse(one), serializer.parse(other)))
      );
    },
    *decode(text) {
      let entry: unknown;
      try {
        entry = serializer.parse(text);
      } catch (cause) {
        return { problem: "is damaged", cause };
      }
      const { format, version: from, state, deleted, at } = isFields(entry) ? entry : ({} as Tree);
      const newer = { problem: "comes from a newer release", isNewer: true };
      if (typeof format === "number" && format > FORMAT) return newer;
      if (format !== FORMAT || typeof from !== "number") return { problem: "is damaged" };
      if (from > version) return newer;
      const hasTime = typeof at === "number";
      if (maxAge !== undefined && hasTime && Date.now() - at > maxAge) return { isExpired: true };
      if (from === version) return accept(state, deleted, maxAge !== undefined && !hasTime);
      if (!declaration.migrate) return { problem: `has version ${from}, and there is no \`migrate\`` };
      try {
        return accept(yield* wait(declaration.migrate(state, from)), deleted, true);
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

/** Whether a text is an entry that an app put into its default storage, and so not by a storage's name. */
export function isDefaultEntry(text: string, serializer: Serializer): boolean {
  try {
    const entry = serializer.parse(text);
    return isFields(entry) && "format" in entry && !("storage" in entry);
  } catch {
    return false;
  }
}

/** JSON turns a Map into `{}`, on which the module's reducers would throw. Such a key gets its initial value. */
function withoutEmptied(state: unknown, initial: unknown): unknown {
  if (!isFields(state)) return state;
  const isEmptied = ([key, value]: [string, unknown]): boolean =>
    isCollection(read(initial, key)) && isFields(value) && !Object.keys(value).length;
  const fields = Object.entries(state);
  return fields.some(isEmptied) ? Object.fromEntries(fields.filter((each) => !isEmptied(each))) : state;
}

const survivesJson = (value: unknown): boolean =>
  typeof value === "number" ? Number.isFinite(value) : isPlain(value);

function warnIfNotJson(state: unknown, initial: unknown, module: string): void {
  const source = { module, feature: "persist" };
  const cleared =
    isFields(state) &&
    Object.keys(state).find((key) => state[key] === undefined && read(initial, key) !== undefined);
  if (cleared) {
    const problem = `JSON cannot store that "${cleared}" is undefined, so it will come back with its initial value.`;
    warnOnce(problem, { ...source, fix: "Set it to null." });
  }
  if (!findNonSerializableValue(state, "", survivesJson)) return;
  warnOnce("Its stored state has a value that JSON changes, such as a Date, a Map or NaN.", {
    ...source,
    fix: "Leave it out with `omit`, or pass a serializer such as devalue: persist.with({ serializer }).",
  });
}
