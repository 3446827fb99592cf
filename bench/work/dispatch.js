import { checkCounts, inTurn, turnsOf } from "../plan.js";

/** Every module takes its turn. Each has had its first action before the clock starts. */
export async function dispatch(side, plan, clock) {
  const app = await side.create(side.define(plan));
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
