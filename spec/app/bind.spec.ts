import { createSelector } from "@reduxjs/toolkit";
import { expect } from "chai";
import { Modulist } from "redux-modulist";
import { counter, failure, useApps } from "./support.js";

describe("app.bind", () => {
  const { create } = useApps();

  it("gives actions that dispatch and values that are always current", () => {
    const A = counter("a");
    const { actions, values } = create({ modules: [A] }).bind(A);
    expect(values.count).to.equal(0);
    expect(actions.add(3)).to.eql({ type: "a/add", payload: 3 });
    expect(values.count).to.equal(3);
    expect(actions).to.have.all.keys("add", "setCount");
  });

  it("nests dependency entries", () => {
    const B = counter("b", [counter("a")], (a) => ({
      actions: { a: a.actions },
      selectors: { a: a.selectors },
    }));
    const { actions, values } = create({ modules: [B] }).bind(B);
    actions.a.add(2);
    expect([values.a.count, values.count]).to.eql([2, 0]);
  });

  it("leaves out what an entry holds besides functions", () => {
    const B = counter("b", [counter("a")], (a) => ({ actions: { heard: a.actions.types } }));
    expect(create({ modules: [B] }).bind(B).actions.heard).to.eql({});
  });

  it("makes a selector with parameters a function of those, memoised or not", () => {
    const selectors = (state) => ({
      plus: (root, n) => state(root).count + n,
      times: createSelector([state, (_, n) => n], ({ count }, n) => count * n),
      double: createSelector([state], ({ count }) => count * 2),
    });
    const A = counter("a", [], { selectors });
    const { actions, values } = create({ modules: [A] }).bind(A);
    actions.add(3);
    expect([values.plus(1), values.times(5), values.double]).to.eql([4, 15, 6]);
  });

  it("returns an effect's promise", async () => {
    const effects = { fetch: async (n) => ({ n }) };
    const A = () => Modulist({ name: "a", model: Modulist.model({ initialState: { n: 0 }, effects }) });
    const { actions, values } = create({ modules: [A] }).bind(A);
    await actions.fetch(7);
    expect([values.n, values.effect("fetch").status]).to.eql([7, "fulfilled"]);
  });

  it("refuses a service, and a module that is not loaded", async () => {
    const Service = () => ({});
    const app = create({ modules: [Service] });
    expect((await failure(() => app.bind(Service))).code).to.equal("BAD_ARGUMENT");
    expect((await failure(() => app.bind(counter("a")))).code).to.equal("NOT_LOADED");
  });
});
