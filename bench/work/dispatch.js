import { setImmediate as nextTask } from "node:timers/promises";
import { checkCounts, inTurn, sumOf, turnsOf } from "../plan.js";

/** Every module takes its turn. Each has had its first action before the clock starts. */
export async function dispatch(side, plan, clock) {
  return dispatchInTurn(side, plan, clock, await side.create(side.define(plan)));
}

/** One watcher a module, of a sum over three modules. So a change calls three, on average. */
export async function watchers(side, plan, clock) {
  const counts = { selectors: 0 };
  const heard = plan.map(() => 0);
  const app = await side.createWatching(plan, counts, (index, sum) => void (heard[index] = sum));
  const { run, finish, sent } = dispatchInTurn(side, plan, clock, app);
  const before = { ...counts, sent: sent() };
  return {
    run,
    finish() {
      finish();
      const turns = turnsOf(inTurn(plan), sent());
      const wrong = heard.findIndex((sum, index) => sum !== sumOf(plan, index, turns));
      if (wrong >= 0) throw new Error(`Watcher ${wrong} last heard ${heard[wrong]}.`);
      return { selectors: (counts.selectors - before.selectors) / (sent() - before.sent) };
    },
  };
}

function dispatchInTurn(side, plan, clock, app) {
  const targets = inTurn(plan);
  const adders = targets.map(app.adder);
  for (const add of adders) add();
  let sent = adders.length;
  return {
    run(count) {
      clock.start();
      for (let done = 0; done < count; done++) adders[sent++ % adders.length]();
      clock.stop(count);
    },
    sent: () => sent,
    finish: () => checkCounts(side, app.store.getState(), plan, turnsOf(targets, sent)),
  };
}

/** One action for each module of a new app. Finding the creator is timed too, so that no side can hide work in it. */
export function firstAction(side, plan, clock) {
  const targets = inTurn(plan);

  async function visitAll() {
    const app = await side.create(side.define(plan));
    clock.start();
    for (const entry of targets) app.adder(entry)();
    clock.stop(targets.length);
    checkCounts(side, app.store.getState(), plan, () => 1);
    await app.dispose();
  }

  return {
    async run(count) {
      for (let done = 0; done < count; done++) await visitAll();
    },
  };
}

export async function unhandled(side, plan, clock) {
  const app = await side.create(side.define(plan));
  const { store } = app;
  let sent = 0;
  let heard = 0;
  store.subscribe(() => heard++);
  return {
    run(count) {
      clock.start();
      for (let done = 0; done < count; done++) store.dispatch({ type: "nobody/cares" });
      clock.stop(count);
      sent += count;
    },
    finish() {
      if (heard !== sent) throw new Error(`The subscriber heard ${heard} of ${sent} actions.`);
      checkCounts(side, store.getState(), plan, () => 0);
    },
  };
}

/** A thousand changes of one stored module, ten a task so that its timer can run, and the flush that ends them. */
export async function burst(side, plan, clock) {
  const app = await side.create(side.define(plan));
  const [target] = plan;
  const add = app.adder(target);
  let bursts = 0;
  return {
    async run(count) {
      clock.start();
      for (let done = 0; done < count; done++, bursts++) {
        for (let sent = 1; sent <= 1000; sent++) {
          add();
          if (sent % 10 === 0) await nextTask();
        }
        await app.flush();
      }
      clock.stop(count);
    },
    finish() {
      const stored = app.storedCount(target);
      if (stored !== bursts * 1000) throw new Error(`${stored} of ${bursts * 1000} changes were stored.`);
      return { writes: app.writes() / bursts };
    },
  };
}
