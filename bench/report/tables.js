import { CASES, PEERS } from "../cases.js";
import { SIDES } from "../sides/index.js";
import { cellOf, figureOf, spread } from "../statistics.js";
import { judge } from "../targets.js";

export const number = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
const whole = (value) => value.toLocaleString("en");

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
  selectors: { caption: "Selector runs for one change:", format: whole },
  renders: { caption: "Renders for one change:", format: whole },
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
    return format(figure) + (hasSpread ? ` ±${Math.round(100 * spread(times))}%` : "");
  };
  const rows = [...new Set(known.map(({ side }) => side))].map((side) => [
    titleOf(side),
    ...sizes.map((size) => text(cells.find((cell) => cell.side === side && cell.size === size))),
  ]);
  return [caption ?? [], table(["Modules", ...sizes.map(whole)], rows)].flat();
}

export function figures({ cells, size }) {
  const parts = Object.entries(CASES).flatMap(([name, { title }]) => {
    const own = cells.filter((cell) => cell.case === name);
    if (!own.length) return [];
    return [`### ${title} (\`${name}\`)`, ...Object.keys(MEASURES).flatMap((key) => measureTable(own, key))];
  });
  if (size) {
    const row = (title, { minified, gzipped }) => [title, whole(minified), whole(gzipped)];
    const rows = [
      row("Our own code", size.own),
      row("The same with no text in any message (floor)", size.mute),
      row("With inversify", size.total),
    ];
    parts.push("### A minimal app's bundle (`size`)", table(["Bytes", "Minified", "Gzipped"], rows));
  }
  return parts.join("\n\n");
}

/** A partial run leaves out the targets that it did not measure. */
export function targets(results) {
  const rows = judge(results)
    .filter(({ met }) => results.full || met !== undefined)
    .map(({ title, value, unit, limit, least, met }) => [
      title,
      `${least ? "at least" : "at most"} ${limit}${unit}`,
      value === undefined ? "" : number(value) + unit,
      met === undefined ? "no figure" : met ? "met" : "**missed**",
    ]);
  return rows.length ? table(["Work", "Target", "Measured", "Result"], rows) : "";
}

/** Every case, size and measure in which a peer's median is below ours, however slightly. */
export function losses(results) {
  const rows = results.cells
    .filter(({ side }) => side === "modulist")
    .flatMap((ours) =>
      Object.keys(MEASURES).flatMap((measure) => {
        const winners = PEERS.flatMap((peer) => {
          const theirs = figureOf(cellOf(results, ours.case, ours.size, peer), measure);
          if (ours.stopped && theirs !== undefined) return `${titleOf(peer)} (ours: ${ours.stopped})`;
          const ratio = figureOf(ours, measure) / theirs;
          return ratio > 1 ? `${titleOf(peer)} ${number(ratio)}×` : [];
        });
        return winners.length
          ? [[CASES[ours.case].title, whole(ours.size), measure, winners.join(", ")]]
          : [];
      }),
    );
  return rows.length
    ? table(["Case", "Modules", "Measure", "Ours as a multiple of theirs"], rows)
    : "No peer did better in any case that was run.";
}

export function sides({ cells }) {
  const used = Object.keys(SIDES).filter((side) => cells.some((cell) => cell.side === side));
  return used.map((side) => `- **${titleOf(side)}.** ${SIDES[side].note}`).join("\n");
}

export function setting({ date, hardware, versions, options }) {
  const { cpu, cores, memory, system } = hardware;
  const packages = Object.entries(versions).map(([name, version]) => `${name} ${version}`);
  return (
    `Measured on ${date}: ${cpu}, ${cores} cores, ${memory} GB, ${system}. ` +
    `Rounds: ${options.rounds}. Cap on one step: ${options.cap} s. Versions: ${packages.join(", ")}.`
  );
}
