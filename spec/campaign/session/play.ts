// Plays the moves of a browser session, and checks the end against a simple model of who wrote what.
import { expect } from "chai";
import fc from "fast-check";
import { stateOf } from "redux-modulist";
import { createBrowser, STORAGES } from "./browser.js";
import { createSite, FIELDS, KEYS } from "./site.js";

const PLACES = ["cart", "theme", "scope", "board#x&y", ...KEYS.map((key) => `draft#${key}`)];

const weights = {
  ...{ edit: 8, editTogether: 4, flush: 3, tick: 2, step: 10, fail: 1, leave: 2, reload: 1 },
  ...{
    effect: 1,
    thunk: 1,
    visit: 1,
    answer: 2,
    failLoad: 1,
    plugin: 1,
    hydrate: 1,
    swap: 1,
    reset: 1,
    resetOne: 1,
    restart: 2,
    damage: 1,
  },
};

export const session = fc.record({
  storage: fc.constantFrom(...STORAGES),
  tabs: fc.integer({ min: 2, max: 3 }),
  moves: fc.array(
    fc.record({
      what: fc.constantFrom(...Object.entries(weights).flatMap(([what, weight]) => Array(weight).fill(what))),
      tab: fc.nat(2),
      place: fc.constantFrom("cart", "cart", "cart", ...PLACES),
      field: fc.constantFrom(...FIELDS),
      choice: fc.nat(15),
    }),
    { maxLength: 40, size: "max" },
  ),
});

export async function play({ storage: kind, tabs: count, moves }) {
  const browser = createBrowser(kind);
  const answers = [];
  const faults = [];
  const open = new Set();
  /** For each place and field, the last value that each tab gave it. Any of them may win. */
  const written = new Map<string, Map<unknown, string>>();
  const unsure = new Set();
  let [user, serial, hasThunks] = [0, 0, false];

  const answer = () => new Promise((resolve) => answers.push(resolve));
  function follow(promise) {
    const end = () => open.delete(promise);
    open.add(promise);
    Promise.resolve(promise).then(end, end);
  }

  function openTab() {
    const page = browser.open();
    const site = createSite(page.storage, answer, (error) => faults.push(error));
    site.user = () => `user${user}`;
    follow(site.app.start());
    return { ...page, site };
  }

  function edit(tab, place, field, isLost = false) {
    tab.focus();
    const value = `${place === "theme" ? "anyone" : `user${user}`}:${++serial}`;
    const [{ store }, { actions }] = tab.site.reach(place);
    store.dispatch(actions.put([field, value]));
    const name = JSON.stringify([place, field]);
    if (!isLost) written.set(name, (written.get(name) ?? new Map()).set(tab, value));
  }

  async function settle(tabs) {
    for (let round = 0; round < 3; round++) {
      browser.mend();
      browser.tick();
      for (const tab of tabs) follow(tab.site.flush());
      await browser.drain();
    }
  }

  async function answerAll() {
    do {
      for (const resolve of answers.splice(0)) resolve();
      await settle(tabs);
    } while (answers.length);
  }

  async function signOut(tab, other, how, { place, field, choice }) {
    browser.mend();
    follow(tab.site.signOut(how, choice >= 12));
    // The other tab writes before it has heard.
    if (choice & 1 && place !== "theme") {
      edit(other, place, field, true);
      follow(other.site.flush());
    }
    user++;
    for (const name of written.keys()) if (!name.startsWith('["theme"')) written.delete(name);
    for (let round = 0; round < 2; round++) {
      if (choice & 2) browser.exchange();
      await browser.deliver();
      browser.exchange();
    }
  }

  const tabs = Array.from({ length: count }, openTab);
  try {
    for (const move of moves) {
      const { what, place, field, choice } = move;
      const at = move.tab % count;
      const [tab, other] = [tabs[at], tabs[(at + 1) % count]];
      const { site } = tab;
      const { dispatch } = site.app.store;
      const late = `user${user}:late`;
      tab.focus();
      if (what === "edit") edit(tab, place, field);
      else if (what === "editTogether") {
        edit(tab, place, field);
        edit(other, place, FIELDS[choice % FIELDS.length]);
        for (const each of [tab, other]) follow(each.site.flush());
      } else if (what === "flush") follow(site.flush());
      else if (what === "tick") browser.tick();
      else if (what === "step") browser.step(choice);
      else if (what === "fail") browser.failNext();
      else if (what === "damage") browser.damageIndex();
      else if (what === "leave") site.leave(place);
      else if (what === "effect") follow(dispatch(site.app.get("cart").actions.fetch(late)));
      else if (what === "thunk") {
        const { put } = site.app.get("cart").actions;
        hasThunks = true;
        follow(dispatch(async (send) => (await answer(), send(put(["fetched", late])))));
      } else if (what === "visit") follow(site.visit(++serial));
      else if (what === "answer") answers.splice(choice % answers.length, 1)[0]?.();
      else if (what === "failLoad") follow(site.failLoad());
      else if (what === "plugin") follow(site.loadPlugin());
      else if (what === "resetOne") {
        browser.mend();
        edit(tab, "draft#", field, true);
        site.app.reset({ only: ["draft#"] });
        // Such a reset may cross the other tabs' changes, and they it, so the model asks nothing more of that place.
        unsure.add("draft#");
      } else if (what === "swap") follow(site.swap());
      else if (what === "hydrate") {
        const state = { cart: { ...site.app.store.getState().cart, served: late } };
        follow(site.app.hydrate({ version: 1, state, loaded: [] }));
      } else if (what === "reload") {
        await answerAll();
        follow(site.app.dispose());
        await browser.drain();
        tab.close();
        tabs[at] = openTab();
      } else {
        // Only a restart cuts plain thunks off, and reaches tabs whose storage may be their own.
        await signOut(tab, other, hasThunks || kind === "sync" ? "restart" : what, move);
      }
      await browser.deliver();
    }

    await answerAll();
    expect([...open], "promises that never settled").to.have.length(0);

    const visitor = openTab();
    tabs.push(visitor);
    for (const place of PLACES) visitor.site.reach(place);
    await settle(tabs);
    const stateIn = ({ site }, place) => {
      const [{ store }, module] = site.reach(place);
      return { ...stateOf(module, store.getState()), served: "" };
    };

    for (const [name, values] of written) {
      const [place, field] = JSON.parse(name);
      if (unsure.has(place)) continue;
      expect(stateIn(visitor, place)[field], `${name} on the next visit`).to.be.oneOf([...values.values()]);
    }
    for (const place of PLACES.filter((each) => !unsure.has(each))) {
      for (const tab of tabs.filter(({ site }) => site.has(place)))
        expect(stateIn(tab, place), `${place} in each tab`).to.eql(stateIn(visitor, place));
    }
    const everything = JSON.stringify([[...browser.texts], tabs.map(({ site }) => site.texts())]);
    expect(everything.match(/user\d+|undone/g)?.filter((each) => each !== `user${user}`) ?? []).to.eql([]);
    expect(faults.map(String).filter((text) => !/Busy|Expected:|JSON/.test(text))).to.eql([]);

    // A last sign-out must find every entry.
    await signOut(visitor, visitor, "restart", { place: "", field: "", choice: 0 });
    await settle(tabs);
    const isKept = (key) => /#(\.copy\/\d+\/)?theme$|#\.(index|unlisted)$/.test(key);
    expect([...browser.texts.keys()].filter((key) => !isKept(key))).to.eql([]);
  } finally {
    for (const { site } of tabs) void site.app.dispose();
    await browser.drain().finally(browser.close);
  }
}
