import { PEERS } from "./cases.js";
import { SIDES } from "./sides/index.js";
import { SIZE_TARGET } from "./size/measure.js";
import { cellOf, figureOf } from "./statistics.js";

/** Each target with its figure, and `met` true or false. `met` is undefined if this run could not tell. */
export function judge(results) {
  const of = (name, size, side, measure) => figureOf(cellOf(results, name, size, side), measure);
  const atMost = (title, value, limit, unit = "×") => ({ title, value, unit, limit, met: value <= limit });
  const atLeast = (title, value, limit) => ({
    title,
    value,
    unit: "×",
    limit,
    least: true,
    met: value >= limit,
  });
  const faster = (what, name, size, side, limit) =>
    atLeast(
      `${what}: speed against ${SIDES[side].title}`,
      of(name, size, side) / of(name, size, "modulist"),
      limit,
    );
  const within = (what, name, size, side, limit) =>
    atMost(
      `${what}: time against ${SIDES[side].title}`,
      of(name, size, "modulist") / of(name, size, side),
      limit,
    );
  const grows = (title, name, from, to, limit, measure) =>
    atMost(title, of(name, to, "modulist", measure) / of(name, from, "modulist", measure), limit);
  const once = (title, measure) => atMost(title, of("render", 1000, "modulist", measure), 1, "");
  const { size, types } = results;

  return [
    faster("Dispatch, 32 groups of 32", "dispatch-grouped", 1024, "toolkit", 30),
    within("Dispatch, 32 groups of 32", "dispatch-grouped", 1024, "routed", 2),
    faster("Dispatch, 10 groups of 10", "dispatch-grouped", 100, "toolkit", 5),
    faster("Dispatch, 10 modules", "dispatch-flat", 10, "toolkit", 1),
    ...PEERS.map((peer) => faster("Dispatch, 1,000 at the root", "dispatch-flat", 1000, peer, 1)),
    within("Dispatch, 1,000 at the root", "dispatch-flat", 1000, "root-copy", 1.3),
    faster("Unhandled action, 1,000", "unhandled", 1000, "toolkit", 100),
    // "Flat", with room for the noise in a time below a microsecond.
    grows("Unhandled action: time at 10,000 against 10", "unhandled", 10, 10_000, 1.5),
    once("One of 1,000 components changes: selector runs", "selectors"),
    once("One of 1,000 components changes: renders", "renders"),
    faster("One of 1,000 components changes", "render", 1000, "toolkit", 10),
    within("Boot, 1,000", "boot", 1000, "toolkit", 1.5),
    faster("Boot, 1,000", "boot", 1000, "kea", 5),
    faster("Boot, 1,000", "boot", 1000, "dynamic-modules", 5),
    grows("Boot: time at 10,000 against 1,000", "boot", 1000, 10_000, 12),
    grows("Boot: heap at 10,000 against 1,000", "boot", 1000, 10_000, 12, "heap"),
    faster("Load one more into 1,000", "load", 1000, "toolkit", 10),
    grows("Keyed mount: time at 1,000 against 100", "keyed", 100, 1000, 15),
    grows("Keyed mount: time at 10,000 against 1,000", "keyed", 1000, 10_000, 15),
    within("Server request, 50", "request", 50, "toolkit", 2),
    faster("Development dispatch, 10", "dispatch-dev", 10, "toolkit", 1),
    faster("Development dispatch, 10 groups of 10", "dispatch-dev", 100, "toolkit", 1),
    faster("Development dispatch, 32 groups of 32", "dispatch-dev", 1024, "toolkit", 1),
    atMost("Our own code in a minimal app, gzipped", size?.own.gzipped / 1000, SIZE_TARGET / 1000, " kB"),
    {
      ...atMost("Types: instantiations at 300 modules against 30, with no error", types?.ratio, 12),
      ...(types && { met: types.passed, decided: true }),
    },
  ].map(({ decided, ...target }) =>
    Number.isFinite(target.value) ? target : { ...target, value: undefined, met: decided && target.met },
  );
}
