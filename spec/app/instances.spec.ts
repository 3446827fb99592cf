import { expect } from "chai";
import { inject, instanceKey, keyed, lazy, Modulist, own } from "redux-modulist";
import { sagas } from "redux-modulist/saga";
import { takeEvery } from "redux-saga/effects";
import { add, counter, countOf, failure, gate, useApps } from "./support.js";

describe("instances and their state", () => {
  const { create, start, log } = useApps();

  it("gives each key its own state, saga, effects and own dependencies, and spares one when another leaves", async () => {
    const reply = gate();
    const Panel = inject([own(counter("form")), instanceKey], (form, key) =>
      Modulist(
        {
          name: "panel",
          model: Modulist.model({
            initialState: { text: "" },
            effects: { fetch: async () => ({ text: `${await reply.promise} ${key}` }) },
          }),
          *sagas() {
            yield takeEvery(["ping", form.actions.types.add], () => log.push(key));
          },
        },
        [sagas],
      ),
    );
    const app = await start();
    const [a, b] = [await app.load(keyed(Panel, "a")), await app.load(keyed(Panel, "b"))];
    const calls = [a, b].map(({ module }) => app.store.dispatch(module.actions.fetch()));
    app.store.dispatch({ type: "form#panel#b/add" });
    a.release();
    app.store.dispatch({ type: "ping" });
    reply.open("hello");
    await Promise.all(calls);
    expect(log).to.eql(["b", "b"]);
    expect(app.store.getState()["panel#"]).to.eql({ b: { text: "hello b" } });
    expect(app.store.getState()["form#"]).to.eql({ "panel#b": { count: 1 } });
  });

  it("takes any string for a key, and lets no two collide", async () => {
    const keys = [
      "a",
      "a.b",
      "a/b",
      "a%2Fb",
      "a/add",
      "#",
      "a#b",
      "__proto__",
      "constructor",
      "",
      " ",
      "キー",
    ];
    const Cart = counter("shop.cart");
    const app = await start();
    const loads = await Promise.all(keys.map((key) => app.load(keyed(Cart, key))));
    keys.forEach((key, at) => add(app, keyed(Cart, key), at + 1));
    const carts = app.store.getState().shop["cart#"];
    expect(Object.entries(carts)).to.eql(keys.map((key, at) => [key, { count: at + 1 }]));
    expect(Object.getPrototypeOf(carts)).to.equal(Object.prototype);
    for (const { release } of loads) release();
    expect(app.store.getState()).to.eql({});
  });

  const cases = [
    ["keeps a single instance's state", undefined, undefined, 5],
    ["drops a keyed instance's state", "k", undefined, 0],
    ["drops the state with retain: false", undefined, false, 0],
    ["keeps a keyed instance's state with retain: true", "k", true, 5],
  ];
  for (const [what, key, retain, expected] of cases) {
    it(`${what} over leaving and coming back, and its own instances follow`, async () => {
      const Page = counter("page", [own(counter("form"))], (form) => ({
        retain,
        actions: { form: form.actions },
        selectors: { form: form.selectors },
      }));
      const ref = key ? keyed(Page, key) : Page;
      const app = await start();
      const { release } = await app.load(ref);
      add(app, ref, 5);
      app.bind(ref).actions.form.add(5);
      release();
      await app.load(ref);
      expect([countOf(app, ref), app.bind(ref).values.form.count]).to.eql([expected, expected]);
    });
  }

  it("keeps preloaded state for a module that comes later", async () => {
    const [A, Late] = [counter("shop.a"), counter("shop.late")];
    const app = await start({ modules: [A], preloadedState: { shop: { late: { count: 9 } } } });
    add(app, A);
    await app.load(Late);
    expect(countOf(app, Late)).to.equal(9);
  });

  describe("reset", () => {
    it("returns one module and its own instances to the initial state, and not its dependencies", () => {
      const Shared = counter("shared");
      const Page = counter("page", [Shared, own(counter("form"))]);
      const app = create({ modules: [Page] });
      for (const name of ["shared", "page", "form#page"]) app.store.dispatch({ type: `${name}/add` });
      app.reset(Page);
      expect(app.store.getState()).to.eql({
        shared: { count: 1 },
        page: { count: 0 },
        "form#": { page: { count: 0 } },
      });
    });

    it("removes the retained state of a module that is not loaded, without loading it", async () => {
      const app = create({ preloadedState: { a: { count: 1 }, b: { count: 2 } } });
      app.reset(counter("a"));
      expect([app.store.getState(), app.graph().instances]).to.eql([{ b: { count: 2 } }, []]);
    });

    it("with no reference resets everything: retained state, plain reducers and child apps", () => {
      const [A, B] = [counter("a"), counter("b")];
      const preloadedState = { gone: 1, plain: 2 };
      const app = create({ modules: [A], reducer: { plain: (state = 0) => state }, preloadedState });
      const child = app.child({ modules: [B] });
      add(app, A);
      add(child, B);
      app.reset();
      expect([app.store.getState(), countOf(child, B)]).to.eql([{ a: { count: 0 }, plain: 0 }, 0]);
    });

    it("does not take an undefined reference for everything, and cannot find state without the code", async () => {
      const app = create();
      expect((await failure(() => app.reset(undefined))).code).to.equal("UNDEFINED_DEPENDENCY");
      expect((await failure(() => app.reset(lazy("far", gate().wait)))).code).to.equal("NOT_LOADED");
    });
  });
});
