import { checkCounts, spreadOver, turnsOf } from "../plan.js";

export async function dispatch(side, plan, clock) {
  const app = await side.create(side.define(plan));
  const targets = spreadOver(plan);
  const adders = targets.map(app.adder);
  let sent = 0;
  return {
    run(count) {
      clock.start();
      for (let done = 0; done < count; done++) adders[sent++ % adders.length]();
      clock.stop(count);
    },
    finish: () => checkCounts(side, app.store.getState(), plan, turnsOf(targets, sent)),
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
