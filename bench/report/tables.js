import { CASES, PEERS } from "../cases.js";
import { SIDES } from "../sides/index.js";
import { cellOf, compare, figureOf, median, spread } from "../statistics.js";
import { judge } from "../targets.js";

export const number = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
const whole = (value) => value.toLocaleString("en");
const percent = (share) => `±${Math.round(100 * share)}%`;

export function duration(microseconds) {
  if (microseconds >= 999_500) return `${number(microseconds / 1e6)} s`;
  return microseconds >= 999.5 ? `${number(microseconds / 1000)} ms` : `${number(microseconds)} µs`;
}

export const titleOf = (side) => SIDES[side].title + (SIDES[side].role === "floor" ? " (floor)" : "");

/** A Markdown table, padded so that it also reads well in a terminal. */
function table(head, rows) {
  const widths = head.map((_, column) => Math.max(3, ...[head, ...rows].map((row) => row[column].length)));
  const line = (row) => `| ${row.map((text, column) => text.padEnd(widths[column])).join(" | ")} |`;
  return [head, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

const MEASURES = {
  time: { format: duration },
  heap: { caption: "Heap that the app keeps:", format: (bytes) => `${number(bytes / 1e6)} MB` },
  selectors: { caption: "Selector runs for one change:", format: number },
  writes: { caption: "Writes to the storage for one burst:", format: number },
  bytes: { caption: "Bytes written:", format: whole },
  renders: { caption: "Renders for one change:", format: number },
};

function measureTable(cells, measure) {
  const known = cells.filter((cell) => measure === "time" || figureOf(cell, measure) !== undefined);
  if (!known.length) return [];
  const { caption, format } = MEASURES[measure];
  const sizes = [...new Set(known.map(({ size }) => size))];
  const text = (cell) => {
    const figure = figureOf(cell, measure);
    if (figure === undefined) return cell?.stopped ?? "";
    const times = cell.rounds.map(({ time }) => time);
    const hasSpread = measure === "time" && times.length > 1;
    return format(figure) + (hasSpread ? ` ${percent(spread(times))}` : "");
  };
  const rows = [...new Set(known.map(({ side }) => side))].map((side) => [
    titleOf(side),
    ...sizes.map((size) => text(cells.find((cell) => cell.side === side && cell.size === size))),
  ]);
  return [caption ?? [], table(["Modules", ...sizes.map(whole)], rows)].flat();
}

export function figures({ cells }) {
  const parts = Object.entries(CASES).flatMap(([name, { title }]) => {
    const own = cells.filter((cell) => cell.case === name);
    if (!own.length) return [];
    return [`### ${title} (\`${name}\`)`, ...Object.keys(MEASURES).flatMap((key) => measureTable(own, key))];
  });
  return parts.join("\n\n");
}

/** A partial run leaves out the targets that it did not measure. */
export function targets(results) {
  const rows = judge(results)
    .filter(({ met }) => results.full || met !== undefined)
    .map(({ title, value, interval, unit, limit, least, met }) => [
      title,
      `${least ? "at least" : "at most"} ${limit}${unit}`,
      value === undefined ? "" : number(value) + unit,
      interval?.map(number).join(" to ") ?? "",
      met === undefined ? "no figure" : met ? "met" : "**missed**",
    ]);
  return rows.length ? table(["Work", "Target", "Measured", "95% interval", "Result"], rows) : "";
}

/** A peer's figure as a multiple of ours. It is bold wherever the peer does better, however slightly. */
function multiple(ours, theirs, measure) {
  if (!theirs || theirs.stopped) return theirs?.stopped ?? "";
  if (ours.stopped) return `**${MEASURES[measure].format(figureOf(theirs, measure))}**`;
  const ratio = compare(theirs, ours, measure).value;
  const text = `${ratio.toLocaleString("en", { maximumSignificantDigits: 2 })}×`;
  return ratio < 1 ? `**${text}**` : text;
}

/** The manual's figures: a row for each case and size, ours beside every peer that ran. */
export function summary(results) {
  const rows = results.cells
    .filter((cell) => cell.side === "modulist" && !CASES[cell.case].isGrowth)
    .flatMap((ours) =>
      ["time", "heap"]
        .filter((measure) => measure === "time" || figureOf(ours, measure) !== undefined)
        .map((measure) => [
          measure === "heap" ? "Heap after that" : CASES[ours.case].title,
          whole(ours.size),
          ours.stopped ?? MEASURES[measure].format(figureOf(ours, measure)),
          ...PEERS.map((peer) => multiple(ours, cellOf(results, ours.case, ours.size, peer), measure)),
        ]),
    );
  const head = ["Work", "Modules", "Ours", ...PEERS.map((peer) => SIDES[peer].short ?? titleOf(peer))];
  const { size } = results;
  return [rows.length && table(head, rows), size && bundleSizes(size)].filter(Boolean).join("\n\n");
}

/** For each case that is measured at two sizes, what ten times the job costs. */
export function growth(results) {
  const rows = Object.entries(CASES).flatMap(([name, { title, isGrowth, sizes }]) => {
    const [small, large] = sizes.map((size) => cellOf(results, name, size, "modulist"));
    if (!isGrowth || !small?.rounds.length || !large?.rounds.length) return [];
    const measure = figureOf(large, "bytes") ? "bytes" : "time";
    const figure = MEASURES[measure].format(figureOf(large, measure)) + (measure === "bytes" ? " bytes" : "");
    return [[title, whole(sizes[1]), figure, `${Math.round(compare(large, small, measure).value)}×`]];
  });
  return rows.length ? table(["Work", "Size", "Cost", "Against a tenth"], rows) : "";
}

function bundleSizes({ own, total }) {
  const each = Object.entries(own).map(([bundler, { gzipped }]) => `${whole(gzipped)} with ${bundler}`);
  return (
    `This library's bytes in a minimal app, minified and gzipped: ${each.join(", ")}. ` +
    `With inversify, Vite's bundle has ${whole(total.gzipped)}.`
  );
}

export function sides({ cells }) {
  const used = Object.keys(SIDES).filter((side) => cells.some((cell) => cell.side === side));
  return used.map((side) => `- **${titleOf(side)}.** ${SIDES[side].note}`).join("\n");
}

/** How sure the ratios to Redux Toolkit are. Too few rounds cannot tell. */
function certainty(results) {
  const widths = results.cells.flatMap((theirs) => {
    if (theirs.side !== "toolkit") return [];
    const { value, interval } = compare(theirs, cellOf(results, theirs.case, theirs.size, "modulist"));
    return interval ? (interval[1] - interval[0]) / 2 / value : [];
  });
  if (!widths.length) return "";
  const [usual, worst] = [median(widths), Math.max(...widths)].map(percent);
  return `The 95% interval of a ratio to Redux Toolkit is typically ${usual} and at worst ${worst}. `;
}

export function setting(results) {
  const { date, hardware, versions, options, cells } = results;
  const { cpu, cores, memory, system } = hardware;
  const packages = Object.entries(versions).map(([name, version]) => `${name} ${version}`);
  const spreads = cells.flatMap(({ rounds }) =>
    rounds.length > 1 ? spread(rounds.map(({ time }) => time)) : [],
  );
  const noise = spreads.length
    ? `, which typically differ by ${percent(median(spreads))} and at worst by ${percent(Math.max(...spreads))}`
    : "";
  return (
    `Measured on ${date}: ${cpu}, ${cores} cores, ${memory} GB, ${system}. ` +
    `Rounds: ${options.rounds}${noise}. ${certainty(results)}Versions: ${packages.join(", ")}.`
  );
}
