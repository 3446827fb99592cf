import { CASES } from "../cases.js";
import { SIDES } from "../sides/index.js";
import { figureOf } from "../statistics.js";
import { duration, titleOf } from "./tables.js";

const PANELS = [
  ["dispatch-grouped", 1024, "Dispatch to one model, 32 groups of 32"],
  ["dispatch-flat", 1000, "Dispatch to one model, 1,000 names at the root"],
  ["render", 1000, "One of 1,000 mounted components changes"],
  ["load", 1000, "Load one more module into 1,000"],
  ["boot", 1000, "Boot of 1,000 modules"],
  ["request", 50, "One server request, 50 modules"],
];
const COLORS = { ours: "#5b3cc4", peer: "#8a94a3", reference: "#8a94a3", floor: "#cdd3dc" };
const [WIDTH, HEIGHT, TOP, LABELS, BARS, ROW] = [470, 200, 48, 170, 200, 21];

const text = (x, y, content, attributes = "") => `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;

/** Bars from zero on a linear scale, so that lengths compare as the times do. */
function panel({ cells }, [name, size, title], place) {
  const own = CASES[name].sides.flatMap((side) =>
    cells.filter((cell) => cell.case === name && cell.size === size && cell.side === side),
  );
  const longest = Math.max(...own.map((cell) => figureOf(cell) ?? 0));
  const rows = own.flatMap((cell, index) => {
    const { role } = SIDES[cell.side];
    const time = figureOf(cell);
    const y = 14 + index * ROW;
    const length = time ? Math.max(1, Math.round((BARS * time) / longest)) : 0;
    const weight = role === "ours" ? `font-weight="bold" fill="${COLORS.ours}"` : "";
    return [
      text(LABELS - 8, y + 12, titleOf(cell.side), `text-anchor="end" ${weight}`),
      `<rect x="${LABELS}" y="${y}" width="${length}" height="15" fill="${COLORS[role]}"/>`,
      text(LABELS + length + 6, y + 12, time ? duration(time) : cell.stopped, weight),
    ];
  });
  const [x, y] = [20 + (place % 2) * WIDTH, TOP + 20 + Math.floor(place / 2) * HEIGHT];
  const heading = text(0, 0, title, 'font-size="14" font-weight="bold"');
  return [`<g transform="translate(${x} ${y})">`, heading, ...rows, "</g>"];
}

export function chart(results) {
  const size = `${2 * WIDTH} ${TOP + Math.ceil(PANELS.length / 2) * HEIGHT}`;
  const caption = "Median time for one operation. Shorter is better. Each panel has its own linear scale.";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${size}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="#1f2430">`,
    "<title>redux-modulist beside its peers</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(20, 28, caption, 'font-size="13" fill="#566070"'),
    ...PANELS.flatMap((each, place) => panel(results, each, place)),
    "</svg>\n",
  ].join("\n");
}
