import { expect } from "chai";
import { keyed, lazy, Modulist } from "redux-modulist";
import { REHYDRATE } from "redux-persist";
import { startPersisted } from "./persisting.js";
import { add, counter, countOf, failure, gate, throwing, useApps } from "./support.js";

describe("redux-persist through wrapReducer", () => {
  const { start, faults } = useApps();
  const saved = {
    admin: { count: 1 },
    shop: { cart: { count: 2 }, "panel#": { a: { count: 3 }, b: { count: 4 } } },
    removed: { count: 5 },
  };
  const entries = Object.entries(saved).map(([key, value]) => [key, JSON.stringify(value)]);
  const text = JSON.stringify(Object.fromEntries(entries));
  const Clock = counter("clock");
  const open = () => startPersisted(start, text, { modules: [Clock] });
  const later = (name, config) => lazy(name, async () => counter(name, [], config));

  /** A change elsewhere makes redux-persist write all that it has. */
  async function expectNothingLost({ app, stored }) {
    add(app, Clock);
    expect(await stored()).to.eql({ ...saved, clock: { count: 1 } });
  }

  const kinds = {
    lazy: [1, (config) => later("admin", config)],
    nested: [2, (config) => later("shop.cart", config)],
    keyed: [3, (config) => keyed(later("shop.panel", config), "a")],
  };
  for (const [kind, [count, make]] of Object.entries(kinds)) {
    for (const moment of ["before", "during", "after"]) {
      for (const fails of [false, true]) {
        it(`loses nothing when it rehydrates ${moment} a ${kind} module's load that ${fails ? "fails" : "works"}`, async () => {
          const session = await open();
          const { app, rehydrate } = session;
          const [begun, slow] = [gate(), gate()];
          const lifecycle = ({ actions }) => ({
            async init({ dispatch }) {
              begun.open();
              await slow.promise;
              if (fails) (dispatch(actions.add(100)), throwing("oops")());
            },
          });
          const ref = make({ lifecycle });
          if (moment === "before") await rehydrate();
          const loading = app.load(ref);
          await begun.promise;
          if (moment === "during") await rehydrate();
          slow.open();
          await (fails ? failure(loading) : loading);
          if (moment === "after") await rehydrate();
          if (fails) expect(faults()).to.have.length(1);
          else expect(countOf(app, ref)).to.equal(count);
          await expectNothingLost(session);
        });
      }
    }
  }

  it("keeps the stored state of modules that are never loaded, and over a dispose", async () => {
    const session = await open();
    await session.rehydrate();
    await session.app.load(keyed(later("shop.panel"), "a"));
    await expectNothingLost(session);
    await session.app.dispose();
    expect(await session.stored()).to.deep.include(saved);
  });

  it("keeps what unstored members of a stored group did before it rehydrated", async () => {
    const { app, rehydrate, stored } = await open();
    const [Search, New] = [counter("shop.search"), keyed(counter("shop.panel"), "__proto__")];
    const [search] = [await app.load(Search), await app.load(New)];
    add(app, Search, 7);
    add(app, New, 8);
    search.release();
    await rehydrate();
    const panels = { ...saved.shop["panel#"], ["__proto__"]: { count: 8 } };
    const shop = { ...saved.shop, search: { count: 7 }, "panel#": panels };
    expect(app.store.getState().shop).to.eql(shop);
    add(app, Clock);
    expect((await stored()).shop).to.eql(shop);
  });

  it("keeps a group's stored state beside a member that answers REHYDRATE, given a reconciler", async () => {
    const reducers = (state = false, { type }) => state || type === REHYDRATE;
    const modules = [() => Modulist({ name: "shop.ready", reducers })];
    const stateReconciler = (stored, _, reduced) => ({ ...reduced, ...stored });
    const { app, rehydrate } = await startPersisted(start, text, { modules }, { stateReconciler });
    await rehydrate();
    expect(app.store.getState().shop).to.eql({ ...saved.shop, ready: true });
  });

  it("works on when the storage cannot be read", async () => {
    const { app, rehydrate } = await open();
    const Cart = later("shop.cart");
    await app.load(Cart);
    add(app, Cart);
    await rehydrate(new Error("denied"));
    expect([countOf(app, Cart), app.store.getState()._persist.rehydrated]).to.eql([1, true]);
  });

  it("stores the dropping of a keyed instance, and a reset", async () => {
    const { app, rehydrate, stored } = await open();
    await rehydrate();
    (await app.load(keyed(later("shop.panel"), "a"))).release();
    expect((await stored()).shop["panel#"]).to.eql({ b: { count: 4 } });
    app.reset();
    expect(await stored()).to.eql({ clock: { count: 0 } });
  });
});
