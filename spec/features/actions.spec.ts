import { createAction } from "@reduxjs/toolkit";
import { expect } from "chai";
import { createApp, inject, Modulist } from "redux-modulist";
import { counter, refusal } from "../module/support.js";

const declaration = Modulist.actions(["ADD"], (types) => ({ add: createAction(types.ADD) }));
const Adder = () => Modulist({ name: "adder", actions: declaration });

describe("actions", () => {
  it("scopes the types to the instance", () => {
    const { actions } = createApp({ modules: [Adder] }).get(Adder);
    expect(actions.types).to.deep.equal({ ADD: "adder/ADD" });
    expect(actions.add("milk")).to.deep.equal({ type: "adder/ADD", payload: "milk" });
  });

  it("leaves creators untouched, so a plain thunk works", () => {
    const twice = (type) => (dispatch) => [1, 2].map(() => dispatch({ type })).length;
    const Count = () => counter("count", { actions: Modulist.actions([], () => ({ twice })) });
    const app = createApp({ modules: [Count] });
    const { actions, values } = app.bind(Count);
    expect(app.get(Count).actions.twice).to.equal(twice);
    expect([actions.twice("count/add"), values.count]).to.deep.equal([2, 2]);
  });

  it("offers a dependency's actions under its entry, with or without a declaration", () => {
    const Both = inject([Adder], ({ actions }) =>
      Modulist({ name: "both", actions: { module: declaration, adder: actions } }),
    );
    const Only = inject([Adder], ({ actions }) => Modulist({ name: "only", actions: { adder: actions } }));
    const app = createApp({ modules: [Both, Only] });
    expect(app.get(Both).actions.add.type).to.equal("both/ADD");
    for (const ref of [Both, Only]) expect(app.get(ref).actions.adder).to.equal(app.get(Adder).actions);
  });

  it("refuses an entry that hides an own action, or the types", () => {
    for (const key of ["add", "types"]) {
      const Todos = inject([Adder], ({ actions }) =>
        Modulist({ name: "todos", actions: { module: declaration, [key]: actions } }),
      );
      refusal(
        () => createApp({ modules: [Todos] }),
        { code: "HIDDEN_MEMBER", module: "todos", feature: "actions", path: ["modules[0]", "todos"] },
        `actions.${key}`,
      );
    }
  });

  const wrong = {
    "a bare function": [() => ({}), "Modulist.actions(["],
    "bare creators": [{ add: createAction("add") }, "declare your own as Modulist.actions"],
    "a whole module as an entry": [{ adder: Adder() }, "Pass adder.actions"],
    "names that are no array": [Modulist.actions("ADD", () => ({})), "array of names"],
    "a name that is no string": [Modulist.actions([1], () => ({})), "array of names"],
    "a function that returns nothing": [Modulist.actions([], () => {}), "object of action creators"],
    "a creator that is no function": [Modulist.actions([], () => ({ add: {} })), '"add" is not a function'],
    "a creator called types": [Modulist.actions([], () => ({ types() {} })), '"types"'],
  };
  for (const [what, [actions, text]] of Object.entries(wrong)) {
    it(`refuses ${what}`, () => {
      refusal(() => Modulist({ name: "a", actions }), { code: "BAD_DECLARATION", feature: "actions" }, text);
    });
  }
});
