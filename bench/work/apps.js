import { setImmediate as nextTask } from "node:timers/promises";
import { checkCounts, groupsOf, planModule } from "../plan.js";

const onlyLast = (plan) => (entry) => (entry === plan.at(-1) ? 1 : 0);

async function heapUsed() {
  // A WeakRef keeps its target until the task ends.
  await nextTask();
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** From nothing to a started app that has taken one action, so that no side can put its work off. */
async function bootOnce(side, plan) {
  const app = await side.create(side.define(plan));
  app.adder(plan.at(-1))();
  app.store.getState();
  return app;
}

/** What a page pays. The side's code has been imported, and none of it has run. */
export const firstBoot = (side, plan, clock) => ({
  async run() {
    clock.start();
    const app = await bootOnce(side, plan);
    clock.stop(1);
    checkCounts(side, app.store.getState(), plan, onlyLast(plan));
  },
});

export async function boot(side, plan, clock) {
  async function close(app) {
    checkCounts(side, app.store.getState(), plan, onlyLast(plan));
    await app.dispose();
  }

  async function timeOne() {
    clock.start();
    const app = await bootOnce(side, plan);
    clock.stop(1);
    await close(app);
    await nextTask();
  }

  async function weighOne() {
    const before = await heapUsed();
    const app = await bootOnce(side, plan);
    const after = await heapUsed();
    await close(app);
    return after - before;
  }

  // The first app is weighed, since the engine may hold on to an earlier one and free it at any time.
  // Below this size, compiled code that comes and goes outweighs the app.
  const heap = plan.length < 1000 ? undefined : await weighOne();
  return {
    isWarm: heap !== undefined,
    async run(count) {
      for (let done = 0; done < count; done++) await timeOne();
    },
    finish: () => ({ heap }),
  };
}

/** Each app grows by a fiftieth, or by one module, and is then replaced, so that its size stays as stated. */
export function load(side, plan, clock) {
  const groups = groupsOf(plan).map(([name]) => name);
  const late = Array.from({ length: Math.min(20, Math.ceil(plan.length / 50)) }, (_, turn) => ({
    ...planModule(plan.length + turn, groups[turn % groups.length]),
    late: true,
  }));

  async function growOne() {
    const app = await side.create(side.define(plan));
    const adders = [];
    for (const entry of late) {
      clock.start();
      adders.push(await app.load(entry));
      const state = app.store.getState();
      clock.stop(1);
      checkCounts(side, state, [entry], () => 0);
    }
    for (const add of adders) add();
    checkCounts(side, app.store.getState(), [...plan, ...late], (entry) => (entry.late ? 1 : 0));
    await app.dispose();
  }

  return {
    async run(count) {
      for (let done = 0; done < count; done++) await growOne();
    },
  };
}

/** What a server does for each request. Modules are defined once, outside the timing. */
export function request(side, plan, clock) {
  const definitions = side.define(plan);
  return {
    async run(count) {
      for (let done = 0; done < count; done++) {
        clock.start();
        const app = await side.create(definitions);
        app.adder(plan.at(-1))();
        const text = app.serialize();
        await app.dispose();
        // A server's loop turns between requests. Until it does, inversify's WeakRefs keep each app alive.
        await nextTask();
        clock.stop(1);
        const sent = JSON.parse(text);
        checkCounts(side, sent.state ?? sent, plan, onlyLast(plan));
      }
    },
  };
}

/** One `app.load` of a list of keyed instances, until all have started and the store holds them. */
export function loadList(side, { length: size }, clock) {
  const keys = Array.from({ length: size }, (_, index) => `k${index}`);

  async function loadOnce() {
    const app = await side.create(side.define([]));
    clock.start();
    await app.loadKeyed(keys);
    const state = app.keyedState();
    clock.stop(1);
    if (!keys.every((key) => state[key].count === 0)) throw new Error("The store lacks an instance.");
    await app.dispose();
  }

  return {
    async run(count) {
      for (let done = 0; done < count; done++) await loadOnce();
    },
  };
}
