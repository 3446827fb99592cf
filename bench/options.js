import { parseArgs } from "node:util";
import { CASES } from "./cases.js";
import { SIDES } from "./sides/index.js";

const NAMES = [...Object.keys(CASES), "size"];
const USAGE = `npm run bench -- [options]
  --case a,b    ${NAMES.join(", ")}
  --side a,b    ${Object.keys(SIDES).join(", ")}
  --size a,b    numbers of modules, in place of each case's own
  --rounds n    processes for each figure (3)
  --time ms     how long each process measures; it warms up for 2 to 8 times that (150)
  --cap s       the longest that one step may take (20)
  --profile     CPU-profile what is selected; by default only our side
  --write       after a full run, write bench/results.json and the figures of docs/performance.md
  --docs        only rewrite the page, from bench/results.json`;

function refuse(problem) {
  console.error(`${problem}\n\n${USAGE}`);
  process.exit(2);
}

function parse() {
  const each = (type, names) => names.map((name) => [name, { type }]);
  const options = Object.fromEntries([
    ...each("string", ["case", "side", "size", "rounds", "time", "cap"]),
    ...each("boolean", ["profile", "write", "docs", "help"]),
  ]);
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    return refuse(error.message);
  }
}

function positive(flag, text) {
  return /^[1-9]\d*$/.test(text) ? Number(text) : refuse(`--${flag} takes a whole number, not "${text}".`);
}

function among(flag, text, known) {
  const names = text?.split(",") ?? known;
  const unknown = names.find((name) => !known.includes(name));
  return unknown === undefined ? names : refuse(`There is no ${flag} "${unknown}".`);
}

/** The flags, and `rows`: for each case and size that they select, an empty cell for each side. */
export function readOptions() {
  const flags = parse();
  if (flags.help) {
    console.log(USAGE);
    process.exit(0);
  }
  const full = !(flags.case || flags.side || flags.size || flags.profile);
  if (flags.write && !full) refuse("--write needs a full run: no --case, --side, --size or --profile.");
  if (flags.profile && !flags.case) refuse("--profile needs a --case.");
  const cases = among("case", flags.case, NAMES);
  const sides = among("side", flags.side ?? (flags.profile && "modulist"), Object.keys(SIDES));
  const sizes = flags.size?.split(",").map((text) => positive("size", text));
  const rows = Object.entries(CASES)
    .filter(([name]) => cases.includes(name))
    .flatMap(([name, each]) =>
      (sizes ?? each.sizes).map((size) =>
        each.sides
          .filter((side) => sides.includes(side))
          .map((side) => ({ case: name, size, side, rounds: [] })),
      ),
    );
  const size = flags.case ? cases.includes("size") : full;
  if (!rows.flat().length && !size) refuse("No case has that side.");
  const timing = {
    rounds: positive("rounds", flags.rounds ?? "3"),
    time: positive("time", flags.time ?? "150"),
    cap: positive("cap", flags.cap ?? "20"),
  };
  return { flags, full, rows, size, timing };
}
