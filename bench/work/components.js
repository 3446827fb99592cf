import { setImmediate as nextTask, setTimeout as sleep } from "node:timers/promises";
import { createElement as h } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { checkCounts, groupsOf, inTurn, planApp, sumOf, turnsOf } from "../plan.js";

/** About √n parents of √n children whatever the state's shape, so that React's walk over siblings is short. */
function treeOf(size, childAt) {
  const sections = groupsOf(planApp(size, true)).map(([name, entries]) =>
    h(
      "section",
      { key: name },
      entries.map(({ index }) => childAt(index)),
    ),
  );
  return h("main", null, sections);
}

function checkPage(page, size, expectedAt) {
  const shown = [...page.querySelectorAll("p")].map((element) => Number(element.textContent));
  if (shown.length !== size) throw new Error(`The page shows ${shown.length} of ${size} components.`);
  const wrong = shown.findIndex((count, index) => count !== expectedAt(index));
  if (wrong >= 0) throw new Error(`Component ${wrong} shows ${shown[wrong]}, not ${expectedAt(wrong)}.`);
}

/** One component a module, which shows its count. */
export async function render(side, plan, clock) {
  const counts = { selectors: 0, renders: 0 };
  const app = await side.create(side.define(plan));
  const hookAt = (index) => app.hook(plan[index], counts);
  return renderInTurn(side, plan, clock, {
    app,
    counts,
    hookAt,
    expectedAt: (index, sent) => sent(plan[index]),
  });
}

/** One component a module, which shows a sum over three modules. So a change renders three, on average. */
export async function renderSpanning(side, plan, clock) {
  const counts = { selectors: 0, renders: 0 };
  const app = await side.create((side.defineSums ?? side.define)(plan, counts));
  const hookAt = (index) => app.sumHook(plan, index, counts);
  return renderInTurn(side, plan, clock, {
    app,
    counts,
    hookAt,
    expectedAt: (index, sent) => sumOf(plan, index, sent),
  });
}

/** An operation is one action, and the commit that shows it. */
async function renderInTurn(side, plan, clock, { app, counts, hookAt, expectedAt }) {
  function Counter({ useCount }) {
    counts.renders++;
    return h("p", null, useCount());
  }
  const page = document.createElement("div");
  const tree = treeOf(plan.length, (key) => h(Counter, { key, useCount: hookAt(key) }));
  flushSync(() => createRoot(page).render(app.wrap(tree)));
  await nextTask();

  const targets = inTurn(plan);
  const adders = targets.map(app.adder);
  const countsSelectors = counts.selectors > 0;
  for (const add of adders) flushSync(add);
  let sent = adders.length;
  counts.selectors = counts.renders = 0;
  return {
    run(count) {
      clock.start();
      for (let done = 0; done < count; done++) flushSync(adders[sent++ % adders.length]);
      clock.stop(count);
    },
    finish() {
      const turns = turnsOf(targets, sent);
      checkCounts(side, app.store.getState(), plan, turns);
      checkPage(page, plan.length, (index) => expectedAt(index, turns));
      const timed = sent - adders.length;
      return {
        renders: counts.renders / timed,
        ...(countsSelectors && { selectors: counts.selectors / timed }),
      };
    },
  };
}

/** One commit that mounts a keyed instance for each component, until the store holds them all. */
export function keyed(side, { length: size }, clock) {
  function Item({ id, useKeyed }) {
    return h("p", null, useKeyed(id));
  }

  async function mountOnce() {
    const app = await side.create(side.define([]));
    const page = document.createElement("div");
    const root = createRoot(page);
    const tree = treeOf(size, (key) => h(Item, { key, id: `k${key}`, useKeyed: app.useKeyed }));
    clock.start();
    flushSync(() => root.render(app.wrap(tree)));
    const committed = page.firstChild !== null;
    await nextTask();
    const state = app.keyedState?.();
    clock.stop(1);

    if (!committed) throw new Error("The first commit did not show the components.");
    checkPage(page, size, () => 0);
    if (app.keyedState && Object.values(state).filter(({ count }) => count === 0).length !== size)
      throw new Error("The store does not hold every instance.");
    root.unmount();
    // Kea has a timer pending, which needs its store.
    await sleep(2);
    await app.dispose();
  }

  return {
    async run(count) {
      for (let done = 0; done < count; done++) await mountOnce();
    },
  };
}
