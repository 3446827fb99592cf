import { createAction } from "@reduxjs/toolkit";
import { expect } from "chai";
import { createApp, Modulist } from "redux-modulist";
import { refusal } from "../module/support.js";

const actions = Modulist.actions(["ADD"], (types) => ({ add: createAction(types.ADD) }));
const storeWith = (reducers) =>
  createApp({ modules: [() => Modulist({ name: "list", actions, reducers })] }).store;
const keep = (state = 0) => state;

describe("reducers", () => {
  it("get the module as their third parameter, wrapped or not", () => {
    const reduce = (state = [], action, Module) =>
      Module.actions.add.match(action) ? [...state, action.payload] : state;
    for (const reducers of [reduce, Modulist.reducer(reduce), { module: reduce }]) {
      const store = storeWith(reducers);
      store.dispatch({ type: "list/ADD", payload: "milk" });
      expect(store.getState()).to.deep.equal({ list: ["milk"] });
    }
  });

  it("hear every action, unless they declare their types", () => {
    function heardWith(handles) {
      const heard = [];
      const store = storeWith(Modulist.reducer((state = 0, { type }) => (heard.push(type), state), handles));
      heard.length = 0;
      for (const type of ["list/ADD", "other"]) store.dispatch({ type });
      return heard;
    }
    expect(heardWith(undefined)).to.deep.equal(["list/ADD", "other"]);
    expect(heardWith(["other", "other"])).to.deep.equal(["other"]);
    expect(heardWith((Module) => [Module.actions.add])).to.deep.equal(["list/ADD"]);
    expect(heardWith([])).to.deep.equal([]);
  });

  const undefinedState = { code: "UNDEFINED_STATE", module: "list", feature: "reducers" };

  it("are refused at once if they have no initial state", () => {
    refusal(
      () => storeWith((state) => state),
      { ...undefinedState, path: ["modules[0]", "list"] },
      "its initial state",
    );
  });

  it("fail the dispatch for which they return undefined, and leave the store usable", () => {
    const store = storeWith((state = 0, { type }) =>
      type === "bad" ? undefined : state + Number(type === "up"),
    );
    refusal(() => store.dispatch({ type: "bad" }), undefinedState, '"bad"');
    store.dispatch({ type: "up" });
    expect(store.getState()).to.deep.equal({ list: 1 });
  });

  const wrong = {
    "a value": [7, "not a function"],
    "a wrapped value": [Modulist.reducer(7, []), "not a function"],
    "case reducers": [{ add: keep }, "Modulist.model"],
    "handled types that are no list": [Modulist.reducer(keep, "ADD"), "list of types"],
    "a handled creator with no type": [Modulist.reducer(keep, [() => ({})]), "list of types"],
  };
  for (const [what, [reducers, text]] of Object.entries(wrong)) {
    it(`refuse ${what}`, () => {
      refusal(
        () => storeWith(reducers),
        { code: "BAD_DECLARATION", module: "list", feature: "reducers" },
        text,
      );
    });
  }
});
