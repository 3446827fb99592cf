// The benchmark. `node bench/run.js --help` lists its options, and docs/performance.md tells its method.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { root } from "../scripts/entries.js";
import { describeMachine } from "./machine.js";
import { readOptions } from "./options.js";
import { buildRelease } from "./released.js";
import { writeFormatted, writePage } from "./report/page.js";
import { duration, figures, growth, setting, sides, summary, targets } from "./report/tables.js";
import { runJob, runRounds } from "./rounds.js";
import { measureSize } from "./size/measure.js";

const { flags, full, rows, size, timing } = readOptions();
const resultsFile = join(root, "bench/results.json");
const writeDocs = () => writePage(JSON.parse(readFileSync(resultsFile, "utf8")), join(root, "docs"));

async function profileEach() {
  for (const { case: name, side, size } of rows.flat()) {
    const profile = join(root, "bench/dist", `${name}-${side}-${size}.cpuprofile`);
    const job = { case: name, side, size, time: timing.time, profile };
    const { result, stopped, log } = await runJob(job, 10 * timing.cap);
    const outcome = result ? `${duration(result.time)} while profiled, ${relative(root, profile)}` : stopped;
    console.log(`\n## ${name}, ${side}, ${size}: ${outcome}\n${log}`);
    if (stopped) process.exitCode = 1;
  }
}

async function sizeFigures() {
  const { own, total } = await measureSize();
  const bytes = ({ minified, gzipped }) => ({ minified, gzipped });
  const each = Object.entries(own).map(([bundler, bundle]) => [bundler, bytes(bundle)]);
  return { own: Object.fromEntries(each), total: bytes(total) };
}

async function measure() {
  await runRounds(rows, timing);
  const results = { ...describeMachine(), options: timing, full, cells: rows.flat() };
  if (size) results.size = await sizeFigures();
  const parts = [setting, sides, figures, summary, growth, targets].map((part) => part(results));
  console.log(`\n${parts.filter(Boolean).join("\n\n")}`);
  writeFileSync(join(root, "bench/dist/last.json"), JSON.stringify(results));

  if (results.cells.some(({ stopped }) => stopped === "failed")) {
    console.error("\nA side failed, so these results are not fit to keep.");
    process.exitCode = 1;
  } else if (flags.write) {
    await writeFormatted(resultsFile, JSON.stringify(results));
    await writeDocs();
  }
}

if (flags.docs) await writeDocs();
else {
  mkdirSync(join(root, "bench/dist"), { recursive: true });
  if (rows.flat().some(({ side }) => side === "released")) buildRelease();
  await (flags.profile ? profileEach() : measure());
}
