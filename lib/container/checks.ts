// The way from the public types of references, which hide what they hold, to those of `markers.ts`.
import { isPlainObject } from "redux";
import { DEV } from "../common/development.js";
import { describe, fail } from "../common/errors.js";
import { isRecord } from "../common/objects.js";
import { infoIn } from "../module/info.js";
import { labelOf } from "./labels.js";
import {
  keyOf,
  type AnyFactory,
  type AnyRef,
  type BareRef,
  type KeyedRef,
  type ParamValues,
  type SharedRef,
} from "./markers.js";

const BARE = ["token", "lazy"];
const SHARED = ["token", "lazy", "keyed"];

const ADAPTERS = "A factory is a function. For a slice, use fromSlice; for a ready value, provideValue.";

/** Lets a function through, or a marker of one of these types. `place` is left out of a production build. */
export function check(
  value: unknown,
  markers: readonly string[],
  place: string | false,
  dependent?: AnyFactory,
): AnyRef {
  const marker = (value as { $ref?: string } | null | undefined)?.$ref;
  if (typeof value === "function" || markers.includes(marker as string)) return value as AnyRef;
  const name = DEV ? infoIn(value)?.module.name : undefined;
  const module = dependent ? labelOf(dependent) : name;
  if (value === undefined) fail("UNDEFINED_DEPENDENCY", DEV && `${place} is undefined.`, { module });
  if (DEV && name) fail("NOT_A_FACTORY", `${place} is an instance of "${name}".`, { module });
  return fail("BAD_ARGUMENT", DEV && explain(value, marker, markers, place), {
    module,
    fix: DEV && !marker && ADAPTERS,
  });
}

function explain(
  value: unknown,
  marker: string | undefined,
  allowed: readonly string[],
  place: unknown,
): string {
  if (marker === "sameKey") return `${String(place)} is keyed(ref, instanceKey), which only inject() takes.`;
  const expected = ["factory", ...allowed.filter((each) => each !== "sameKey")].join(", ");
  return `${String(place)} is ${marker ? `${marker}()` : describe(value)}. Expected: ${expected}.`;
}

export const asFactory = (value: unknown, place: string | false): AnyFactory =>
  check(value, [], place) as AnyFactory;

export function asBare(value: unknown, call: string): BareRef {
  const marker = value as KeyedRef | null | undefined;
  if (marker?.$ref === "keyed" && keyOf(marker) === undefined) return marker.target;
  return check(value, BARE, DEV && `The reference given to ${call}()`) as BareRef;
}

/** A dependent cannot do without what it injects, so isolating a dependency would promise what nothing keeps. */
export function refuseIsolated(value: unknown, place: string | false, dependent?: AnyFactory): void {
  if ((value as KeyedRef | null | undefined)?.isolation === undefined) return;
  fail("BAD_ARGUMENT", DEV && `${place} is isolated(), which cannot be injected.`, {
    module: dependent && labelOf(dependent),
    fix:
      DEV &&
      "Inject the plain reference. isolated() goes where a reference is loaded: `modules`, load, useModule, <ModuleLoader> or a route.",
  });
}

export const asShared = (value: unknown, place: string | false = DEV && "The reference"): SharedRef =>
  check(value, SHARED, place) as SharedRef;

/** Copies an object of params' values. `undefined` is no value, as in a router's params. */
export function asValues(given: unknown, place: string | false): ParamValues {
  // Redux 5.0.0 takes an object with no prototype, such as a server's parsed params, for no plain one.
  if (!isRecord(given) || !(isPlainObject(given) || !Object.getPrototypeOf(given)) || "$ref" in given) {
    fail("BAD_ARGUMENT", DEV && `${place} must be an object of strings, got ${describe(given)}.`);
  }
  const values = new Map<string, string>();
  for (const [name, value] of Object.entries<unknown>(given)) {
    if (typeof value === "string") values.set(name, value);
    else if (value !== undefined) {
      fail(
        "BAD_ARGUMENT",
        DEV && `The value of the param "${name}" must be a string, got ${describe(value)}.`,
      );
    }
  }
  return values;
}
