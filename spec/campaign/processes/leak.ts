import { setTimeout as nextTask } from "node:timers/promises";
import { createApp, inject, keyed, Modulist, serviceId } from "redux-modulist";
import { classOf } from "../../container/support.js";
import { Busy, keepBusy } from "./busy.js";

const [what, rounds] = [process.argv[2], Number(process.argv[3])];
const WARM_UP = 1000;
const User = inject([Busy], () => Modulist({ name: "user" }));

const app = createApp({ modules: [Busy] });
await app.start();
await app.load(Busy);

/** Each does one round, and returns something that must be collected afterwards. */
const cycles = {
  async keys(round) {
    const { module, release } = await keepBusy(app, keyed(Busy, `key ${round}`));
    release();
    return module;
  },
  async factories() {
    const { modules, release } = await app.load([
      inject([Busy], () => ({})),
      classOf("Once", [serviceId(Busy)]),
    ]);
    release();
    return modules[1];
  },
  async apps() {
    const other = createApp({ modules: [Busy] });
    await other.start();
    const { module } = await keepBusy(other, Busy);
    await other.dispose();
    return module;
  },
  async children() {
    const child = app.child({ modules: [User], bridge: { track: [Busy] } });
    await child.start();
    await child.dispose();
    return child;
  },
};

async function heap() {
  for (let pass = 0; pass < 3; pass++) {
    await nextTask();
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed;
}

const samples = [];
async function repeat(from, to) {
  for (let round = from; round < to; round++) {
    const made = await cycles[what](round);
    if (round % 100) continue;
    samples.push(new WeakRef(made));
    await nextTask();
    // A WeakMap's table grows until a collection, and keeps that size after it. So each gets equally long to grow.
    if (round % WARM_UP === 0) globalThis.gc();
  }
  return heap();
}

const before = await repeat(0, WARM_UP);
const after = await repeat(WARM_UP, WARM_UP + rounds);
const retained = samples.filter((sample) => sample.deref()).length;
console.log(JSON.stringify({ bytesPerRound: (after - before) / rounds, retained, sampled: samples.length }));
await app.dispose();
