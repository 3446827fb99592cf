import { DEV } from "../common/development.js";
import { describe, fail, formatPath } from "../common/errors.js";
import { isEqual, read } from "../common/objects.js";
import { warnOnce } from "../common/warn.js";
import type { AnyKind } from "../types/index.js";

/** The default kinds, which keep their order. Other kinds bind between the two lists. */
export interface DefaultKinds {
  first: readonly AnyKind[];
  last: readonly AnyKind[];
}

/** The keys of a config that are not features. */
export const SETTINGS = ["name", "enabled", "retain", "mergeSnapshot"];

const RESERVED = ["instance", "key", "reducer", "view", "__proto__"];

export function checkKinds(kinds: unknown): asserts kinds is readonly AnyKind[] {
  if (!Array.isArray(kinds)) fail("BAD_KIND", `Expected an array of kinds, got ${describe(kinds)}.`);
  for (const kind of kinds as (Partial<AnyKind> | undefined)[]) {
    const feature = kind?.feature;
    if (typeof feature !== "string") fail("BAD_KIND", `Expected { feature: "name" }, got ${describe(kind)}.`);
    if (SETTINGS.includes(feature) || RESERVED.includes(feature))
      fail("BAD_KIND", "This name is reserved.", { feature });
  }
}

/** The kinds of one module in binding order. Of two with one name, the later one takes the earlier one's place. */
export function orderKinds({ first, last }: DefaultKinds, added: readonly AnyKind[]): AnyKind[] {
  const defaults = [...first, ...last];
  if (!added.length) return defaults;
  const kinds = [...new Map([...defaults, ...added].map((kind) => [kind.feature, kind])).values()];

  const precedes = (a: AnyKind, b: AnyKind): boolean =>
    [a.before].flat().includes(b.feature) ||
    [b.after].flat().includes(a.feature) ||
    (kinds.indexOf(a) + 1 === kinds.indexOf(b) && kinds.indexOf(b) < defaults.length);

  // A kind that asks to follow the views must not pull them ahead of the kinds listed after it.
  const late = new Set(kinds.slice(first.length, defaults.length));
  const preferred = [...kinds.slice(0, first.length), ...kinds.slice(defaults.length), ...late];
  if (!added.some((kind) => kind.before ?? kind.after)) return preferred;
  for (const earlier of late) for (const kind of kinds) if (precedes(earlier, kind)) late.add(kind);

  const ordered = new Set<AnyKind>();
  const place = (kind: AnyKind, waiting: AnyKind[]): void => {
    if (waiting.includes(kind)) {
      fail("KIND_CYCLE", DEV && `Each kind must bind before the next: ${describeCycle(kind, waiting)}.`);
    }
    if (ordered.has(kind)) return;
    for (const other of preferred) if (precedes(other, kind)) place(other, [kind, ...waiting]);
    ordered.add(kind);
  };
  for (const kind of [...preferred.filter((each) => !late.has(each)), ...late]) place(kind, []);
  return [...ordered];
}

const describeCycle = (kind: AnyKind, waiting: AnyKind[]): string =>
  formatPath([kind, ...waiting.slice(0, waiting.indexOf(kind) + 1)].map((each) => each.feature));

/** An app has one kind of each name. This warns if the winner among `kinds` lacks an option that `kind` was given. */
export function warnOfDroppedOptions(kind: AnyKind, kinds: Iterable<AnyKind>, module?: string): void {
  const { feature, options } = kind;
  const winner = [...kinds].find((each) => each.feature === feature) ?? kind;
  const differs = ([key, value]: [string, unknown]): boolean =>
    value !== undefined && !isEqual(value, read(winner.options, key));
  const dropped = Object.entries(options ?? {})
    .filter(differs)
    .map(([key]) => key);
  if (!dropped.length) return;
  warnOnce(
    `Its options (${dropped.join(", ")}) are dropped, because the app uses another kind of this name.`,
    {
      module,
      feature,
      fix: "Configure the kind once, in createApp({ features }).",
    },
  );
}
