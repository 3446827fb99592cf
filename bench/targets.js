import { CASES } from "./cases.js";
import { SIDES } from "./sides/index.js";
import { BUNDLERS } from "./size/measure.js";
import { cellOf, compare, figureOf } from "./statistics.js";

/** Each target with its figure, and `met` true or false. `met` is undefined if this run could not tell. */
export function judge(results) {
  const cell = (name, size, side = "modulist") => cellOf(results, name, size, side);
  const atMost = (title, figure, limit, unit = "×") => ({
    title,
    ...figure,
    unit,
    limit,
    met: figure.value <= limit,
  });

  function within(what, name, size, side, limit, measure = "time") {
    const figure = compare(cell(name, size), cell(name, size, side), measure);
    return atMost(`${what}: ${measure} against ${SIDES[side].title}`, figure, limit);
  }

  function faster(what, name, size, limit) {
    const figure = compare(cell(name, size, "toolkit"), cell(name, size));
    const title = `${what}: speed against Redux Toolkit`;
    return { title, ...figure, unit: "×", limit, least: true, met: figure.value >= limit };
  }

  return [
    faster("Dispatch, 1,000 in groups", "dispatch-grouped", 1000, 60),
    within("Dispatch, 1,000 in groups", "dispatch-grouped", 1000, "routed", 1.3),
    faster("First actions, 1,000 in groups", "first-action", 1000, 25),
    faster("Dispatch, 10 modules", "dispatch-flat", 10, 1),
    ...[100, 1000].map((size) => within(`First boot, ${size}`, "first-boot", size, "toolkit", 3)),
    ...[
      ["dispatch-grouped", 1000],
      ["dispatch-flat", 10],
      ["render", 10],
      ["render", 1000],
      ["render-spanning", 1000],
    ].map(([name, size]) => within(`${CASES[name].title}, ${size}`, name, size, "released", 1)),
    within("Boot, 1,000", "boot", 1000, "toolkit", 2, "heap"),
    within("Server request, 50", "request", 50, "toolkit-fresh", 1.5),
    ...Object.entries(CASES)
      .filter(([, { isGrowth }]) => isGrowth)
      .map(([name, { title, sizes }]) =>
        atMost(
          `${title}: time at ten times the size`,
          compare(cell(name, sizes[1]), cell(name, sizes[0])),
          20,
        ),
      ),
    atMost(
      "A list of 10,000: time by params against keys",
      compare(cell("load-params", 10_000), cell("load-list", 10_000)),
      1.5,
    ),
    faster("1,000 components that read one module", "render", 1000, 10),
    faster("1,000 components that read three modules", "render-spanning", 1000, 10),
    faster("1,000 watchers of three modules", "watchers", 1000, 10),
    atMost(
      "Unhandled action: time with 1,000 stored modules against none",
      compare(cell("stored-idle", 1000, "stored"), cell("stored-idle", 1000)),
      1.5,
    ),
    atMost(
      "Writes for a burst of 1,000 changes",
      { value: figureOf(cell("stored-burst", 1000, "stored"), "writes") },
      5,
      "",
    ),
    ...Object.entries(BUNDLERS).map(([name, { budget }]) =>
      atMost(
        `Our own code in a minimal app, gzipped, with ${name}`,
        { value: results.size?.own[name]?.gzipped / 1000 },
        budget / 1000,
        " kB",
      ),
    ),
  ].map((target) =>
    Number.isFinite(target.value) ? target : { ...target, value: undefined, met: undefined },
  );
}
