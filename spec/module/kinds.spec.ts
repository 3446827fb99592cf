import { configureStore } from "@reduxjs/toolkit";
import { expect } from "chai";
import { bookkeepingOf, createApp, defineFeature, inject, Modulist, stateOf } from "redux-modulist";
import { counter, refusal } from "./support.js";

describe("a feature kind", () => {
  const config = [{ feature: "config" }];

  it("is whole in one line", () => {
    const app = Modulist({ name: "app", config: { module: (m) => `token_${m.instance}` } }, config);
    expect(app.config).to.deep.equal({ app: `token_${app.instance}` });
  });

  it("keeps a plain object, adds dependency entries, and gives {} with no declaration", () => {
    const bound = (value) => Modulist({ name: "a", config: value }, config).config;
    expect(bound({ x: 1 })).to.deep.equal({ x: 1 });
    expect(bound({ module: { x: 1 }, other: { y: 2 }, absent: undefined })).to.deep.equal({
      x: 1,
      other: { y: 2 },
    });
    expect(bound([1])).to.deep.equal({ a: [1] });
    expect(bound(undefined)).to.deep.equal({});
  });

  it("can replace each step, and the declaration still runs once", () => {
    let runs = 0;
    const kind = defineFeature({
      feature: "title",
      wrapper: (text) => (module) => `${text} ${module.name} ${++runs}`,
      fallback: () => "untitled",
      binder: (wrapped, module) => ({ text: wrapped(module) }),
      combiner: (bound, entries) => ({ title: [bound.text, ...Object.values(entries)] }),
    });
    expect(Modulist({ name: "a", title: { module: "I am", b: "b" } }, [kind]).title).to.deep.equal([
      "I am a 1",
      "b",
    ]);
    expect(Modulist({ name: "a" }, [kind]).title).to.deep.equal(["untitled"]);
  });

  it("refuses content with the message of its validate", () => {
    const kind = { feature: "port", validate: (port) => port < 1 && "A port is positive." };
    expect(Modulist({ name: "a", port: 80 }, [kind]).port.a).to.equal(80);
    const modules = [() => Modulist({ name: "a", port: 0 }, [kind])];
    refusal(
      () => createApp({ modules }),
      { code: "BAD_DECLARATION", module: "a", feature: "port" },
      "A port is positive.",
    );
  });

  it("can give the module its state and keep books, in an app and by hand", () => {
    const tally = (type) => ({
      reduce: (n = 0, action) => n + Number(action.type === type),
      handles: [type],
    });
    const kind = { feature: "tally", reducer: tally, bookkeeping: () => tally("b") };
    const Tally = () => Modulist({ name: "tally", tally: "a" }, [kind]);
    const app = createApp({ modules: [Tally] });
    const byHand = Tally();
    for (const [module, store] of [
      [app.get(Tally), app.store],
      [byHand, configureStore({ reducer: byHand.reducer })],
    ]) {
      for (const type of "abb") store.dispatch({ type });
      expect([
        stateOf(module, store.getState()),
        bookkeepingOf(module, "tally", store.getState()),
      ]).to.deep.equal([1, 2]);
    }
  });

  it("serves every module when the app lists it, and then wins over a module's own", () => {
    const saying = (word) => ({ feature: "say", combiner: () => ({ say: word }) });
    const A = () => Modulist({ name: "a", say: 1 });
    const B = () => Modulist({ name: "b", say: 1 }, [saying("module")]);
    const app = createApp({ modules: [A, B], features: [saying("app")] });
    expect([app.get(A).say, app.get(B).say]).to.deep.equal(["app", "app"]);
  });

  describe("when assembled", () => {
    let log;
    beforeEach(() => void (log = []));
    const step = (verb) => (content) => (
      log.push(`${verb} ${content}`),
      () => log.push(`undo ${verb} ${content}`)
    );
    const traced = {
      feature: "traced",
      assemble: () => ({
        add: step("add"),
        start: step("start"),
        api: "api",
        dispose: () => log.push("dispose"),
      }),
    };
    const A = () => counter("a", { traced: "a" });

    it("adds and starts dependencies first, and undoes all in reverse", async () => {
      const app = createApp({
        modules: [inject([A], () => counter("b", { traced: "b" }))],
        features: [traced],
      });
      expect(app.feature(traced)).to.equal("api");
      await app.start();
      await app.dispose();
      expect(log.join()).to.equal(
        "add a,add b,start a,start b,undo start b,undo start a,undo add b,undo add a,dispose",
      );
    });

    it("is undone when createApp fails on a later module", () => {
      refusal(() => createApp({ modules: [A, () => counter("a")], features: [traced] }), {
        code: "DUPLICATE_NAME",
      });
      expect(log).to.deep.equal(["add a", "undo add a", "dispose"]);
    });
  });

  describe("in order", () => {
    function orderOf(...kinds) {
      const order = [];
      const note = (feature) => (module) =>
        order.push(feature + ("selectors" in module ? "" : "<") + ("view" in module ? ">" : ""));
      Modulist(
        { name: "a" },
        kinds.map((kind) => ({ ...kind, fallback: note(kind.feature) })),
      );
      return order.join(" ");
    }

    it("binds as listed, between selectors and views", () => {
      expect(orderOf({ feature: "x" }, { feature: "y" })).to.equal("x y");
    });

    it("follows before and after, and ignores kinds that are absent", () => {
      expect(
        orderOf({ feature: "x", after: ["z", "absent"] }, { feature: "y", before: "z" }, { feature: "z" }),
      ).to.equal("y z x");
      expect(orderOf({ feature: "x" }, { feature: "y", before: "selectors" })).to.equal("y< x");
    });

    it("may follow the views without taking other kinds along", () => {
      expect(
        orderOf({ feature: "w", after: "x" }, { feature: "x", after: "views" }, { feature: "y" }),
      ).to.equal("y x> w>");
    });

    it("lists exactly the kinds that order each other in a circle", () => {
      const kinds = [
        { feature: "w", after: "x" },
        { feature: "x", before: "y" },
        { feature: "y", before: "z" },
        { feature: "z", before: "x" },
      ];
      refusal(() => orderOf(...kinds), { code: "KIND_CYCLE" }, ": x -> y -> z -> x.");
      refusal(
        () => orderOf({ feature: "x", before: "actions", after: "reducers" }),
        { code: "KIND_CYCLE" },
        "actions -> reducers -> x -> actions",
      );
    });
  });

  it("is refused if it is not in a list, has no name, or takes a reserved one", () => {
    for (const kinds of [
      { feature: "x" },
      [undefined],
      ["x"],
      [{ feature: "name" }],
      [{ feature: "__proto__" }],
    ]) {
      refusal(() => Modulist({ name: "a" }, kinds), { code: "BAD_KIND" });
    }
  });
});
