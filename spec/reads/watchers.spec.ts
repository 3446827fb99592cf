import { SHOULD_AUTOBATCH } from "@reduxjs/toolkit";
import { expect } from "chai";
import { inject, keyed, Modulist, watchers } from "redux-modulist";
import { refusal, startedApp } from "../features/optIn.js";
import { createShop, numbered, set } from "./shop.js";

const spyOn = (ref, declare, name = "spy") =>
  inject([ref], ({ selectors }) => Modulist({ name, watchers: () => declare(selectors) }, [watchers]));

describe("a watcher's selector", () => {
  it("runs only when state that it read has changed", async () => {
    const { A, B, C, Sums, runs } = createShop();
    const seen = [];
    const Spy = spyOn(Sums, ({ pair, branch }) => ({
      pair: [pair, (next) => seen.push(next)],
      branch: [branch, (next) => seen.push(next)],
    }));
    const { app } = await startedApp({ modules: [Spy] });
    const runsOf = (ref, n) => ((runs.length = 0), set(app, ref, n), [...runs]);
    expect(runsOf(C, 5)).to.eql(["branch"]);
    expect(runsOf(B, 6)).to.eql(["pair"]);
    expect(runsOf(A, 1)).to.eql(["pair", "branch"]);
    expect(runsOf(C, 7)).to.eql([]);
    expect(seen).to.eql([5, [0, 6], [1, 6], 6]);
  });

  it("does not run for a neighbour in its module's group, or for another key", async () => {
    const { A, B, C, Sums, runs } = createShop(["shop.a", "shop.b", "shop.c"]);
    const Row = keyed(A, "other");
    const Spy = spyOn(Sums, ({ pair }) => ({ pair: [pair, () => {}] }));
    const { app } = await startedApp({ modules: [Spy, Row] });
    runs.length = 0;
    set(app, C, 1);
    set(app, Row, 1);
    expect(runs).to.eql([]);
    set(app, B, 1);
    expect(runs).to.eql(["pair"]);
  });

  it("runs on every change if it reads no state", async () => {
    const A = numbered("a");
    const seen = [];
    let outside = 0;
    const { app } = await startedApp({
      modules: [spyOn(A, () => ({ outside: [() => outside, (next) => seen.push(next)] }))],
    });
    outside = 1;
    set(app, A, 1);
    expect(seen).to.eql([1]);
  });

  it("gives the store's own root if it returns that", async () => {
    const { B, Sums } = createShop();
    const seen = [];
    const { app } = await startedApp({
      modules: [spyOn(Sums, ({ whole }) => ({ whole: [whole, (next) => seen.push(next)] }))],
    });
    set(app, B, 1);
    expect(seen).to.have.ordered.members([app.store.getState()]);
  });

  it("is reported if it throws, and recovers with the last value that it gave", async () => {
    const { A, B, Sums } = createShop();
    const seen = [];
    const { app, faults } = await startedApp({
      modules: [spyOn(Sums, ({ fragile }) => ({ fragile: [fragile, (...both) => seen.push(both)] }))],
    });
    set(app, A, 1);
    set(app, B, 5);
    set(app, A, 2);
    expect([faults.map(({ error }) => error.message), seen]).to.eql([["one"], [[5, 0]]]);
  });

  it("fails the load if it throws at the start, and leaves no watcher behind", async () => {
    const { A, Sums } = createShop();
    const seen = [];
    const { app } = await startedApp({ modules: [Sums] });
    set(app, A, 1);
    const Spy = spyOn(Sums, ({ sum, fragile }) => ({
      sum: [sum, () => seen.push(1)],
      fragile: [fragile, () => {}],
    }));
    expect((await refusal(() => app.load(Spy))).message).to.include("one");
    set(app, A, 2);
    expect(seen).to.eql([]);
  });
});

describe("watchers of several modules", () => {
  it("are called in the order of their start, whatever they read", async () => {
    const { A, Sums } = createShop();
    const seen = [];
    const spies = ["sum", "whole", "pair"].map((name) =>
      spyOn(Sums, (selectors) => ({ only: [selectors[name], () => seen.push(name)] }), `${name}Spy`),
    );
    const { app } = await startedApp({ modules: spies });
    set(app, A, 1);
    expect(seen).to.eql(["sum", "whole", "pair"]);
  });

  it("hear of an auto-batched action at once", async () => {
    const A = numbered("a");
    const seen = [];
    const { app } = await startedApp({
      modules: [spyOn(A, ({ n }) => ({ n: [n, (next) => seen.push(next)] }))],
    });
    for (const n of [1, 2])
      app.store.dispatch({ ...app.get(A).actions.setN(n), meta: { [SHOULD_AUTOBATCH]: true } });
    expect(seen).to.eql([1, 2]);
  });

  it("start again after all of them have stopped", async () => {
    const A = numbered("a");
    const seen = [];
    const Spy = spyOn(A, ({ n }) => ({ n: [n, (...both) => seen.push(both)] }));
    const { app } = await startedApp({ modules: [A] });
    (await app.load(Spy)).release();
    set(app, A, 1);
    await app.load(Spy);
    set(app, A, 0);
    expect(seen).to.eql([[0, 1]]);
  });
});
