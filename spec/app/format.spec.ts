import { readFileSync } from "node:fs";
import { expect } from "chai";
import { keyed, lazy, Modulist, own } from "redux-modulist";
import { startPersisted } from "./persisting.js";
import { add, counter, useApps } from "./support.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}.v1.json`, import.meta.url), "utf8");

describe("format version 1", () => {
  const { start } = useApps();
  const effects = { signIn: async (name) => ({ name }) };
  const User = () =>
    Modulist({ name: "user", model: Modulist.model({ initialState: { name: "" }, effects }) });
  const withForm = (name) =>
    counter(name, [own(counter("form"))], (form) => ({
      actions: { form: form.actions },
      selectors: { form: form.selectors },
    }));
  const Cart = withForm("shop.cart");
  const Panel = lazy("panel", async () => withForm("shop.panel"));
  const OnePanel = keyed(Panel, "a/b.c#d");
  const modules = [User, Cart, Panel];

  function expectRestored(app) {
    const [user, cart, panel] = [User, Cart, OnePanel].map((ref) => app.bind(ref).values);
    expect([user.name, cart.count, panel.count, cart.form.count, panel.form.count]).to.eql([
      "Ada",
      2,
      3,
      4,
      5,
    ]);
    expect(app.store.getState().removed).to.eql({ count: 6 });
  }

  it("is what this release writes", async () => {
    const app = await start({ modules, preloadedState: { removed: { count: 6 } } });
    await app.load(OnePanel);
    await app.bind(User).actions.signIn("Ada");
    add(app, Cart, 2);
    add(app, OnePanel, 3);
    app.bind(Cart).actions.form.add(4);
    app.bind(OnePanel).actions.form.add(5);
    expect(app.snapshot()).to.eql(JSON.parse(fixture("snapshot")));
  });

  it("opens from the checked-in snapshot", async () => {
    const app = await start({ modules, snapshot: JSON.parse(fixture("snapshot")) });
    expectRestored(app);
    expect(app.bind(User).values.effect("signIn").status).to.equal("fulfilled");
  });

  it("opens from the checked-in storage of redux-persist", async () => {
    const { app, rehydrate, stored } = await startPersisted(start, fixture("persisted"), { modules });
    await rehydrate();
    await app.load(OnePanel);
    expectRestored(app);
    expect(await stored()).to.have.all.keys("user", "shop", "form#", "removed");
  });
});
