import { expect } from "chai";
import { createApp, inject, keyed, Modulist, own } from "redux-modulist";
import { counter, refusal } from "../module/support.js";
import { useCleanConsole } from "../support/console.js";

const named = (name) => () => counter(name);

describe("the state layout", () => {
  useCleanConsole();

  it("nests at dots, and keeps keyed instances under a key of their own", () => {
    const Cart = named("shop.cart");
    const Shop = () => Modulist({ name: "shop" });
    const { store } = createApp({ modules: [Shop, Cart, keyed(Cart, "a.b"), named("user")] });
    const zero = { count: 0 };
    expect(store.getState()).to.deep.equal({ shop: { cart: zero, "cart#": { "a.b": zero } }, user: zero });
  });

  it("refuses state at both shop and shop.cart, in either order", () => {
    for (const [first, second] of [
      ["shop", "shop.cart"],
      ["shop.cart.items", "shop"],
    ]) {
      refusal(
        () => createApp({ modules: [named(first), named(second)] }),
        { code: "STATE_CLASH", module: second, path: ["modules[1]", second] },
        `"${first}"`,
      );
    }
  });

  it("refuses a module in the place of a plain reducer, or below stored state that is no object", () => {
    refusal(
      () => createApp({ modules: [named("user")], reducer: { user: () => 1 } }),
      { code: "STATE_CLASH" },
      "reducer.user",
    );
    refusal(
      () => createApp({ modules: [named("shop.cart")], preloadedState: { shop: [1] } }),
      { code: "STATE_CLASH" },
      "Migrate",
    );
  });

  it("has a module's state as soon as load returns", () => {
    const app = createApp();
    app.load(named("late"));
    expect(app.store.getState()).to.deep.equal({ late: { count: 0 } });
  });

  it("carries preloaded state along untouched, with no warning, until its module comes", async () => {
    const [User, late] = [named("shop.user"), { count: 5 }];
    const app = createApp({ modules: [User], preloadedState: { shop: { late } } });
    app.bind(User).actions.add();
    expect(app.store.getState().shop.late).to.equal(late);
    const { module } = await app.load(named("shop.late"));
    app.store.dispatch(module.actions.add());
    expect(app.store.getState()).to.deep.equal({ shop: { user: { count: 1 }, late: { count: 6 } } });
  });

  const keys = [
    "",
    "a",
    "A",
    "a.b",
    "a/b",
    "a%2Fb",
    "a/add",
    "%",
    "#",
    "a#b",
    "a~2",
    "0",
    " ",
    "é",
    "e\u0301",
    "日本",
    "\ud800",
    "__proto__",
    "constructor",
    "@modulist",
  ];

  it("lets no two keys collide, in state or in action type, nor the instances that they own", () => {
    const Part = named("part");
    const Pair = inject([own(Part), own(Part)], (left, right) =>
      counter("pair", { actions: { left: left.actions, right: right.actions } }),
    );
    const app = createApp({ modules: keys.map((key) => keyed(Pair, key)) });
    const creators = keys
      .map((key) => app.get(keyed(Pair, key)).actions)
      .flatMap(({ add, left, right }) => [add, left.add, right.add]);
    creators.forEach((add, at) => app.store.dispatch(add(at + 1)));

    const state = JSON.parse(JSON.stringify(app.store.getState()));
    const counts = [...Object.values(state["pair#"]), ...Object.values(state["part#"])].map(
      ({ count }) => count,
    );
    expect(counts).to.have.members(creators.map((_, at) => at + 1));
    expect(Object.keys(state["pair#"])).to.have.members(keys);
    for (const { type } of creators) expect(type.split("/")).to.have.length(2);
  });

  for (const word of ["__proto__", "constructor", "toString"]) {
    for (const width of [0, 200]) {
      it(`takes ${word} as a name, a key and an action type among ${width} others, and pollutes nothing`, async () => {
        const before = [Object, Object.prototype].map((each) => Object.getOwnPropertyDescriptors(each));
        const Hearing = () =>
          Modulist({
            name: "hearing",
            model: Modulist.model({
              initialState: 0,
              extraReducers: (on) =>
                on.addMatcher(
                  () => false,
                  () => 1,
                ),
            }),
          });
        const Plain = () =>
          Modulist({
            name: "plain",
            reducers: Modulist.reducer((n = 0, { type }) => n + Number(type === word), [word]),
          });
        const refs = [named(`${word}.prototype.x`), named(`${word}.${word}`), keyed(named(word), word)];
        const app = createApp({
          modules: [Hearing, Plain, ...Array.from({ length: width }, (_, at) => named(`m${at}`))],
        });
        const loaded = await Promise.all(refs.map((ref) => app.load(ref)));
        for (const ref of refs) app.bind(ref).actions.add(2);
        app.store.dispatch({ type: word });

        const state = app.store.getState();
        expect(refs.map((ref) => app.bind(ref).values.count)).to.deep.equal([2, 2, 2]);
        expect([state.hearing, state.plain]).to.deep.equal([0, 1]);
        expect(JSON.stringify(state)).to.include(
          `"${word}":{"prototype":{"x":{"count":2}},"${word}":{"count":2}}`,
        );
        expect(Object.getPrototypeOf(state)).to.equal(Object.prototype);
        for (const { release } of loaded) release();
        app.reset();
        expect(Object.hasOwn(app.store.getState(), word)).to.equal(false);
        expect(
          [Object, Object.prototype].map((each) => Object.getOwnPropertyDescriptors(each)),
        ).to.deep.equal(before);
      });
    }
  }
});
