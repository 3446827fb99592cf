import { ActionCreators, instrument } from "@redux-devtools/instrument";
import { combineReducers, combineSlices, createReducer, createSlice } from "@reduxjs/toolkit";
import { expect } from "chai";
import { createApp, fromSlice, keyed, lazy } from "redux-modulist";
import { persistReducer, persistStore } from "redux-persist";
import { counter, refusal } from "../module/support.js";
import { useCleanConsole } from "../support/console.js";

const slice = (name) => createSlice({ name, initialState: 0, reducers: { up: (n) => n + 1 } });
const [a, b] = [slice("a"), slice("b")];
const both = () => combineReducers({ a: a.reducer, b: b.reducer });
const Count = () => counter("count");
const Cart = lazy("cart", async () => () => counter("shop.cart"));

/** A root that is written by hand, and keeps whatever keys it is given. */
function byHand(state = { visits: 0 }, { type, token }) {
  if (type === "visit") return { ...state, visits: state.visits + 1 };
  if (type === "signIn") return { ...state, token };
  return type === "signOut" ? { visits: state.visits } : state;
}

function send({ store }, ...actions) {
  for (const action of actions) store.dispatch(typeof action === "string" ? { type: action } : action);
  return store.getState();
}

describe("a root reducer function", () => {
  const { expectConsole } = useCleanConsole();

  it("has the keys that no module has, and does not see the others", () => {
    const seen = new Set();
    const root = both();
    const app = createApp({
      reducer: (state, action) => (
        Object.keys(state ?? {}).forEach((key) => seen.add(key)),
        root(state, action)
      ),
      modules: [Count, keyed(() => counter("row"), "x")],
    });
    expect(send(app, "a/up", "count/add")).to.eql({
      a: 1,
      b: 0,
      count: { count: 1 },
      "row#": { x: { count: 0 } },
    });
    expect([...seen]).to.eql(["a", "b"]);
  });

  it("leaves the state as it is for an action that changes nothing", () => {
    const app = createApp({ reducer: both(), modules: [Count], preloadedState: { later: 1 } });
    expect(send(app, "a/up")).to.equal(send(app, "other"));
  });

  it("may add and remove keys, preloaded ones too", () => {
    const app = createApp({ reducer: byHand, modules: [Count], preloadedState: { visits: 2, token: "old" } });
    expect(send(app, "visit", "signOut")).to.eql({ visits: 3, count: { count: 0 } });
    expect(send(app, { type: "signIn", token: "new" }).token).to.equal("new");
  });

  it("may edit a draft, and may need its whole state", () => {
    const reducer = createReducer({ list: [] }, (on) =>
      on.addDefaultCase(
        (state, { type }) => void (state.list.length && type === "add" && state.list.push(2)),
      ),
    );
    const app = createApp({ reducer, modules: [Count], preloadedState: { list: [1] } });
    expect(send(app, "add", "count/add")).to.eql({ list: [1, 2], count: { count: 1 } });
  });

  it("is refused if it gives no plain object", () => {
    for (const reducer of [() => 1, () => undefined, () => []])
      refusal(() => createApp({ reducer }), { code: "BAD_ARGUMENT" }, "plain object");
  });

  it("gives a key up to a module of that name, with a warning", () => {
    expectConsole('Both the root reducer and a module have the key "a"');
    const app = createApp({ reducer: both(), modules: [fromSlice(a)], preloadedState: { a: 5 } });
    expect(send(app, "a/up", "b/up")).to.eql({ a: 6, b: 1 });
  });

  for (const [how, signOut] of Object.entries({
    "passes on": (root) => (state, action) => root(action.type === "signOut" ? undefined : state, action),
    returns: (root) => (state, action) => (action.type === "signOut" ? undefined : root(state, action)),
  })) {
    it(`starts its own keys afresh when it ${how} undefined`, () => {
      const app = createApp({ reducer: signOut(both()), modules: [Count] });
      expect(send(app, "a/up", "count/add", "signOut", "b/up")).to.eql({ a: 0, b: 1, count: { count: 1 } });
    });

    it(`leaves it to wrapReducer to sign the modules out too, which ${how} undefined`, () => {
      const app = createApp({ reducer: byHand, wrapReducer: signOut, modules: [Count] });
      send(app, "visit", "count/add", { type: "signIn", token: "t" }, "signOut");
      expect(send(app, "other")).to.eql({ visits: 0, count: { count: 0 } });
    });
  }

  it("follows a replay in Redux DevTools, also of a key that it has removed since", () => {
    const enhancers = (getDefault) => getDefault().concat(instrument());
    const app = createApp({ reducer: byHand, modules: [Count], devTools: false, enhancers });
    send(app, { type: "signIn", token: "t" }, "visit", "signOut");
    app.store.liftedStore.dispatch(ActionCreators.toggleAction(3));
    expect(app.store.getState()).to.eql({ visits: 0, count: { count: 0 } });
  });

  describe("beside state that waits for a module", () => {
    const shop = { cart: { count: 4 } };

    for (const [name, reducer, own] of [
      ["combineReducers", both, { a: 2, b: 0 }],
      ["a root by hand", () => byHand, { visits: 2 }],
    ]) {
      for (const [source, options] of Object.entries({
        preloadedState: { preloadedState: { ...own, shop, count: { count: 3 } } },
        snapshot: { snapshot: { version: 1, state: { ...own, shop, count: { count: 3 } }, loaded: [] } },
      })) {
        it(`keeps it from ${source}, under ${name}`, async () => {
          const app = createApp({ reducer: reducer(), modules: [Count, Cart], ...options });
          expect(app.store.getState()).to.eql({ ...own, shop, count: { count: 3 } });
          send(app, "a/up", "visit");
          await app.load(Cart);
          expect(send(app, "shop.cart/add", "a/up", "visit").shop).to.eql({ cart: { count: 5 } });
        });
      }

      it(`keeps what a module has retained, under ${name}`, async () => {
        const app = createApp({ reducer: reducer() });
        const { release } = await app.load(Cart);
        send(app, "shop.cart/add");
        release();
        send(app, "a/up", "visit", "signOut");
        await app.load(Cart);
        expect(app.bind(Cart).values.count).to.equal(1);
      });
    }

    it("has its defaults when a snapshot brings none of its keys", () => {
      const app = createApp({ reducer: byHand, snapshot: { version: 1, state: { shop }, loaded: [] } });
      expect(send(app, "visit")).to.eql({ visits: 1, shop });
    });
  });

  describe("and the app's own ways to set state", () => {
    function used() {
      const app = createApp({ reducer: both(), modules: [Count] });
      send(app, "a/up", "b/up", "count/add");
      return app;
    }

    for (const [lists, state] of [
      [[], { a: 0, b: 0, count: { count: 0 } }],
      [[{ only: ["a"] }], { a: 0, b: 1, count: { count: 1 } }],
      [[{ only: [Count] }], { a: 1, b: 1, count: { count: 0 } }],
      [[{ except: ["a", "count"] }], { a: 1, b: 0, count: { count: 1 } }],
    ]) {
      it(`is reset by its keys: ${JSON.stringify(lists, (_, value) => value?.name ?? value)}`, () => {
        const app = used();
        app.reset(...lists);
        expect(app.store.getState()).to.eql(state);
      });
    }

    it("has its defaults after a reset, though it is written by hand", () => {
      const app = createApp({ reducer: byHand });
      send(app, "visit", { type: "signIn", token: "t" });
      app.reset();
      expect(send(app, "visit")).to.eql({ visits: 1 });
    });

    it("takes its keys from app.hydrate, and keeps the others", async () => {
      const app = createApp({ reducer: both(), modules: [Count] });
      send(app, "b/up", "b/up");
      await app.hydrate(used().snapshot({ except: ["b"] }));
      expect(send(app, "a/up")).to.eql({ a: 2, b: 2, count: { count: 1 } });
    });
  });

  describe("inside redux-persist", () => {
    async function open(disk) {
      const storage = {
        getItem: async (key) => disk.get(key),
        setItem: async (key, text) => disk.set(key, text),
        removeItem: async (key) => disk.delete(key),
      };
      const app = createApp({
        reducer: persistReducer({ key: "root", storage, timeout: 0 }, both()),
        modules: [Count],
        middleware: (getDefault) => getDefault({ serializableCheck: false }),
      });
      let persistor;
      await new Promise((resolve) => (persistor = persistStore(app.store, null, resolve)));
      return { app, flush: persistor.flush };
    }

    it("is stored without the modules, also after a reset", async () => {
      const disk = new Map();
      const first = await open(disk);
      send(first.app, "a/up", "count/add");
      await first.flush();

      const second = await open(disk);
      expect(second.app.store.getState()).to.deep.include({ a: 1, b: 0, count: { count: 0 } });
      second.app.reset();
      send(second.app, "b/up");
      await second.flush();
      expect((await open(disk)).app.store.getState()).to.deep.include({ a: 0, b: 1 });
    });
  });
});

describe("injecting reducers", () => {
  const { allowConsole } = useCleanConsole();

  it("works with combineSlices, and a late slice finds its preloaded state", () => {
    const root = combineSlices(a);
    const app = createApp({ reducer: root, modules: [Count], preloadedState: { a: 1, b: 7 } });
    send(app, "a/up");
    const late = b.injectInto(root);
    expect(late.selectSlice(app.store.getState())).to.equal(7);
    expect(send(app, "b/up", "count/add")).to.eql({ a: 2, b: 8, count: { count: 1 } });
  });

  it("works with a combineSlices that starts empty", () => {
    // Redux Toolkit 2.0 says this of it, in any store.
    allowConsole("Store does not have a valid reducer");
    const root = combineSlices();
    const app = createApp({ reducer: root, modules: [Count] });
    root.inject(a);
    expect(send(app, "a/up", "count/add")).to.eql({ a: 1, count: { count: 1 } });
  });

  for (const [start, reducer] of [
    ["a function", () => combineReducers({ a: a.reducer })],
    ["a map", () => ({ a: a.reducer })],
  ]) {
    it(`works with replaceReducer after ${start}, and the modules run on`, async () => {
      const app = createApp({ reducer: reducer(), modules: [Count], preloadedState: { b: 7 } });
      send(app, "a/up");
      app.store.replaceReducer(both());
      expect(send(app, "a/up", "b/up", "count/add")).to.eql({ a: 2, b: 8, count: { count: 1 } });

      app.store.replaceReducer(combineReducers({ b: b.reducer }));
      await app.load(Cart);
      expect(send(app, "a/up", "shop.cart/add")).to.eql({
        b: 8,
        count: { count: 1 },
        shop: { cart: { count: 1 } },
      });
    });
  }

  it("works in an app that began with modules alone", () => {
    const app = createApp({ modules: [Count] });
    app.store.replaceReducer(byHand);
    expect(send(app, "visit", "count/add")).to.eql({ visits: 1, count: { count: 1 } });
  });

  it("works from an enhancer", () => {
    const injector = (create) => (reducer, preloaded) => {
      const store = create(reducer, preloaded);
      return { ...store, inject: (more) => store.replaceReducer(combineReducers({ a: a.reducer, ...more })) };
    };
    const enhancers = (getDefault) => getDefault().concat(injector);
    const app = createApp({ reducer: combineReducers({ a: a.reducer }), modules: [Count], enhancers });
    app.store.inject({ b: b.reducer });
    expect(send(app, "a/up", "b/up", "count/add")).to.eql({ a: 1, b: 1, count: { count: 1 } });
  });

  it("works below an enhancer that wraps each reducer, as Redux DevTools does", () => {
    const enhancers = (getDefault) => getDefault().concat(instrument());
    const app = createApp({ reducer: { a: a.reducer }, modules: [Count], devTools: false, enhancers });
    send(app, "a/up", "count/add");
    app.store.replaceReducer(both());
    expect(send(app, "b/up", "count/add")).to.eql({ a: 1, b: 1, count: { count: 2 } });
  });

  it("works from an enhancer that builds on the reducer that it was given", () => {
    const injector = (create) => (reducer, preloaded) => {
      const store = create(reducer, preloaded);
      const inject = (key, more) =>
        store.replaceReducer((state, action) => ({
          ...reducer(state, action),
          [key]: more(state?.[key], action),
        }));
      return { ...store, inject };
    };
    const enhancers = (getDefault) => getDefault().concat(injector);
    const app = createApp({ reducer: { a: a.reducer }, modules: [Count], enhancers });
    app.store.inject("b", b.reducer);
    expect(send(app, "a/up", "b/up", "count/add")).to.eql({ a: 1, b: 1, count: { count: 1 } });
  });

  it("refuses what is no reducer", () => {
    refusal(() => createApp().store.replaceReducer({}), { code: "BAD_ARGUMENT" }, "takes a function");
  });
});
