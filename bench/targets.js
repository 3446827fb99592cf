import { SIDES } from "./sides/index.js";
import { SIZE_TARGET } from "./size/measure.js";
import { cellOf, figureOf } from "./statistics.js";

/** Each target with its figure, and `met` true or false. `met` is undefined if this run could not tell. */
export function judge(results) {
  const of = (name, size, side, measure) => figureOf(cellOf(results, name, size, side), measure);
  const ratio = (name, size, side, measure) =>
    of(name, size, "modulist", measure) / of(name, size, side, measure);
  const atMost = (title, value, limit, unit = "×") => ({ title, value, unit, limit, met: value <= limit });
  const within = (what, name, size, side, limit, measure = "time") =>
    atMost(`${what}: ${measure} against ${SIDES[side].title}`, ratio(name, size, side, measure), limit);

  function faster(what, name, size, limit) {
    const value = 1 / ratio(name, size, "toolkit");
    const title = `${what}: speed against Redux Toolkit`;
    return { title, value, unit: "×", limit, least: true, met: value >= limit };
  }

  return [
    faster("Dispatch, 1,000 in groups", "dispatch-grouped", 1000, 60),
    within("Dispatch, 1,000 in groups", "dispatch-grouped", 1000, "routed", 1.3),
    faster("First actions, 1,000 in groups", "first-action", 1000, 25),
    faster("Dispatch, 10 modules", "dispatch-flat", 10, 1),
    within("Boot, 1,000", "boot", 1000, "toolkit", 1.5),
    within("Boot, 1,000", "boot", 1000, "toolkit", 2, "heap"),
    within("Server request, 50", "request", 50, "toolkit-fresh", 2),
    atMost(
      "Load of a keyed list: time at 10,000 against 1,000",
      of("load-list", 10_000, "modulist") / of("load-list", 1000, "modulist"),
      12,
    ),
    faster("1,000 components that read one module", "render", 1000, 10),
    faster("1,000 components that read three modules", "render-spanning", 1000, 10),
    faster("1,000 watchers of three modules", "watchers", 1000, 10),
    atMost(
      "Unhandled action: time with 1,000 stored modules against none",
      of("stored-idle", 1000, "stored") / of("stored-idle", 1000, "modulist"),
      1.5,
    ),
    atMost("Writes for a burst of 1,000 changes", of("stored-burst", 1000, "stored", "writes"), 5, ""),
    atMost(
      "Our own code in a minimal app, gzipped",
      results.size?.own.gzipped / 1000,
      SIZE_TARGET / 1000,
      " kB",
    ),
  ].map((target) =>
    Number.isFinite(target.value) ? target : { ...target, value: undefined, met: undefined },
  );
}
