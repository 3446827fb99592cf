import { createAction } from "@reduxjs/toolkit";
import { expect } from "chai";
import { createApp, Modulist } from "redux-modulist";
import { counter, refusal } from "../module/support.js";
import { useCleanConsole } from "../support/console.js";

const refuses = (config, ...texts) =>
  refusal(
    () => Modulist({ name: "a", ...config }),
    { code: "BAD_DECLARATION", feature: Object.keys(config)[0] },
    ...texts,
  );

describe("Modulist.actions with no function", () => {
  it("makes a creator for each name, whose argument is the payload", () => {
    const Cart = () =>
      Modulist({ name: "cart", actions: Modulist.actions(["ADD_ITEM", "CLEAR", "signOut", "go_back"]) });
    const { actions } = createApp({ modules: [Cart] }).get(Cart);
    expect(actions).to.have.all.keys("addItem", "clear", "signOut", "goBack", "types");
    expect(actions.addItem("tea")).to.eql({ type: "cart/ADD_ITEM", payload: "tea" });
    expect(actions.clear.match({ type: actions.types.CLEAR })).to.equal(true);
  });

  it("refuses names that give one creator, or the name of the types", () => {
    refuses({ actions: Modulist.actions(["ADD_ITEM", "addItem"]) }, '"addItem"');
    refuses({ actions: Modulist.actions(["TYPES"]) }, '"types"');
  });

  it("still refuses a second argument that is no function", () => {
    refuses({ actions: Modulist.actions(["ADD"], {}) }, "a function");
  });
});

describe("creators and selectors in nested objects", () => {
  it("keep their groups, also when they are bound", () => {
    const Count = () =>
      counter("count", {
        actions: Modulist.actions([], () => ({ steps: { small: { up: createAction("count/add") } } })),
        selectors: (moduleState) => ({
          maths: {
            double: (root) => moduleState(root).count * 2,
            times: (root, by) => moduleState(root).count * by,
          },
        }),
      });
    const { actions, values } = createApp({ modules: [Count] }).bind(Count);
    actions.steps.small.up(2);
    expect([values.maths.double, values.maths.times(5)]).to.eql([4, 10]);
  });

  it("are refused, with the path, if one is no function", () => {
    refuses(
      { actions: Modulist.actions([], () => ({ menu: { open: "OPEN" } })) },
      '"menu.open" is not a function',
    );
    refuses({ selectors: () => ({ a: { b: { c: [] } } }) }, '"a.b.c" is not a function');
  });
});

describe("a dependency entry of the wrong kind", () => {
  const { expectConsole, messages } = useCleanConsole();

  it("is named in a warning if it is a declaration", () => {
    expectConsole(
      /entry "adder" is a declaration from Modulist.actions[^]*adder\.actions/,
      /"list" is a declaration from Modulist.model/,
    );
    Modulist({ name: "todos", actions: { adder: Modulist.actions(["ADD"]) } });
    Modulist({ name: "todos", selectors: { list: Modulist.model({ initialState: [] }) } });
  });

  it("is named in a warning if actions stand for selectors", () => {
    expectConsole(/entry "count" is a module's actions, not a dependency's selectors/);
    Modulist({ name: "page", selectors: { count: counter("count").actions } });
  });

  it("is not taken to be one for a selector called types", () => {
    const { selectors } = Modulist({ name: "kinds", model: Modulist.model({ initialState: { types: [] } }) });
    Modulist({ name: "page", selectors: { kinds: selectors } });
    expect(messages).to.eql([]);
  });
});
