// Measures one side in one case at one size. It prints a line at each step, and the result as the last.
import { writeSync } from "node:fs";
import { setImmediate as nextTask } from "node:timers/promises";
import { CASES } from "./cases.js";
import { planApp } from "./plan.js";
import { profile } from "./profile.js";
import { SIDES } from "./sides/index.js";
import { median } from "./statistics.js";

const job = JSON.parse(process.argv[2]);
const { work, grouped, isCold } = CASES[job.case];
const tell = (message) => writeSync(1, `${JSON.stringify(message)}\n`);

// Node's own process.env is slow to read, and libraries read it in hot code that a bundler would remove.
process.env = { ...process.env };
if (work[0] === "components") (await import("global-jsdom")).default();
const side = await import(`./${SIDES[job.side].file}`);
const prepare = (await import(`./work/${work[0]}.js`))[work[1]];

const clock = {
  spans: [],
  start() {
    this.from = process.hrtime.bigint();
  },
  stop(operations) {
    this.spans.push({ to: process.hrtime.bigint(), from: this.from, operations });
  },
};

/** Runs batches for `duration` ms, each sized to take an eighth of `job.time`. Gives each one's µs an operation. */
async function runFor(workload, duration, atLeast = 1) {
  const times = [];
  const started = performance.now();
  const spent = () => performance.now() - started;
  while (spent() < duration || (times.length < atLeast && spent() < 6 * duration)) {
    tell({ step: "running" });
    const [count, first, before] = [workload.batch ?? 1, clock.spans.length, performance.now()];
    await workload.run(count);
    const fitting = (count * job.time) / 8 / (performance.now() - before);
    workload.batch = Math.ceil(Math.min(count * 4, fitting));
    const sum = (of) => clock.spans.slice(first).reduce((total, span) => total + of(span), 0);
    times.push(sum(({ from, to }) => Number(to - from)) / 1000 / sum(({ operations }) => operations));
    await nextTask();
  }
  return times;
}

if (isCold) {
  const { run } = prepare(side, planApp(job.size, grouped), clock);
  globalThis.gc();
  await (job.profile ? profile(run, clock.spans, job.profile) : run());
  const [{ from, to }] = clock.spans;
  tell({ result: { time: Number(to - from) / 1000 } });
  process.exit(0);
}

// Making apps and rendering run much more code than a dispatch does, and the engine needs longer to compile it.
const warmUp = (work[0] === "dispatch" ? 2 : 7) * job.time;
// A large app gets too few operations for that, so a small one goes first.
if (job.size >= 1000 && work[0] !== "growth") {
  await runFor(await prepare(side, planApp(10, grouped), clock), warmUp);
}
tell({ step: "setting up" });
const workload = await prepare(side, planApp(job.size, grouped), clock);
// What setting up left behind is not this work's garbage.
globalThis.gc();
if (!workload.isWarm) await runFor(workload, job.size < 1000 || work[0] === "growth" ? warmUp : job.time);

const measure = () => runFor(workload, job.profile ? 10 * job.time : job.time, 3);
clock.spans = [];
const times = await (job.profile ? profile(measure, clock.spans, job.profile) : measure());
tell({ step: "checking" });
tell({ result: { time: median(times), ...(await workload.finish?.()) } });
process.exit(0);
