import { createAction } from "@reduxjs/toolkit";
import { expect } from "chai";
import { createApp, inject, Modulist, stateOf } from "redux-modulist";
import { counter, refusal } from "./support.js";

describe("a module's config", () => {
  it("needs only a name", () => {
    const Bare = () => Modulist({ name: "bare" });
    const app = createApp({ modules: [Bare] });
    const bare = app.get(Bare);
    expect(bare).to.deep.include({
      name: "bare",
      instance: "bare",
      actions: { types: {} },
      selectors: {},
      views: {},
    });
    expect(app.store.getState()).to.deep.equal({});
    expect(stateOf(bare, app.store.getState())).to.equal(undefined);
  });

  it("binds its features in a fixed order, whatever the order of its keys", () => {
    let seen;
    Modulist(
      {
        probe: (module) =>
          (seen = [Object.keys(module.actions).sort(), Object.keys(module.selectors), "view" in module]),
        views: () => null,
        selectors: () => ({ one: () => 1 }),
        actions: Modulist.actions(["GO"], (types) => ({ go: createAction(types.GO) })),
        name: "late",
      },
      [{ feature: "probe" }],
    );
    expect(seen).to.deep.equal([["go", "types"], ["one"], false]);
  });

  it("is refused without a name, with the path to its factory", () => {
    const Nameless = () => Modulist({});
    const Shop = inject([Nameless], () => Modulist({ name: "shop" }));
    refusal(
      () => createApp({ modules: [Shop] }),
      { code: "BAD_NAME", path: ["modules[0]", "shop", "Nameless"] },
      "no name",
    );
  });

  for (const name of ["", "a..b", ".a", "a.", "a#b", "@modulist", "@modulist.a", 7, null]) {
    it(`is refused with the name ${JSON.stringify(name)}`, () => {
      refusal(() => Modulist({ name }), { code: "BAD_NAME" }, JSON.stringify(name));
    });
  }

  const misspelt = {
    reducer: "reducers",
    action: "actions",
    veiws: "views",
    modle: "model",
    enable: "enabled",
  };
  for (const [key, meant] of Object.entries(misspelt)) {
    it(`suggests ${meant} for ${key}`, () => {
      const modules = [() => Modulist({ name: "todos", [key]: () => 1 })];
      refusal(
        () => createApp({ modules }),
        { code: "UNKNOWN_FEATURE", module: "todos", feature: key },
        `Did you mean "${meant}"?`,
      );
    });
  }

  it("suggests nothing for a key that is like no other, and says to list its kind", () => {
    const error = refusal(() => Modulist({ name: "a", sagas: 1 }), { code: "UNKNOWN_FEATURE" }, "[kind]");
    expect(error.message).to.not.include("Did you mean");
  });

  const wrong = [
    ["enabled", "yes", undefined, "true or false"],
    ["retain", 1, undefined, "true or false"],
    ["views", "List", "views", "not a component"],
    ["views", { module: () => null, row: {} }, "views", '"row" is not a component'],
    ["lifecycle", () => 1, "lifecycle", "(Module) => ({ willStart"],
    ["lifecycle", async () => ({}), "lifecycle", "(Module) => ({ willStart"],
    ["lifecycle", () => ({ didstart() {} }), "lifecycle", 'Did you mean "didStart"?'],
    ["lifecycle", () => ({ init: Promise.resolve() }), "lifecycle", '"init" is not a function'],
    ["lifecycle", { module: () => ({}), other: {} }, "lifecycle", "no dependency entries"],
  ];
  for (const [key, value, feature, text] of wrong) {
    it(`refuses ${key} of the wrong shape: ${text}`, () => {
      const modules = [() => Modulist({ name: "todos", [key]: value })];
      refusal(() => createApp({ modules }), { code: "BAD_DECLARATION", module: "todos", feature }, text);
    });
  }

  it("cannot have both a model and a reducer", () => {
    refusal(
      () => counter("both", { reducers: (state = 0) => state }),
      { code: "BAD_DECLARATION", feature: "reducers" },
      "not both",
    );
  });

  it("is not something that stateOf accepts in place of the module", () => {
    refusal(() => stateOf({ name: "a" }, {}), { code: "BAD_ARGUMENT" }, "module instance");
  });

  it("is recognised when a second copy of the library bound it", () => {
    const foreign = { name: "plugin", [Symbol.for("redux-modulist.module")]: { copy: {} } };
    refusal(() => createApp({ modules: [() => foreign] }), { code: "DUPLICATE_LIBRARY", module: "plugin" });
  });
});
