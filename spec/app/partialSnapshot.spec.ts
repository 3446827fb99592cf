import { expect } from "chai";
import { keyed, lazy, Modulist, own } from "redux-modulist";
import { add, counter, countOf, failure, useApps } from "./support.js";

describe("a snapshot of some modules", () => {
  const { start } = useApps();
  const Form = counter("form");
  const [Cart, List, User] = [counter("shop.cart", [own(Form)]), counter("shop.list"), counter("user")];
  const Admin = lazy("admin", async () => counter("admin"));
  const Panel = lazy("panel", async () => counter("panel"));
  const options = { modules: [Cart, List, User, Admin, Panel], reducer: { plain: (state = 1) => state } };
  const zero = { count: 0 };
  let app;

  beforeEach(async () => {
    app = await start(options);
    await app.load([Admin, keyed(Panel, "a"), keyed(Panel, "b")]);
  });

  it("has the listed modules, with those that they own", () => {
    expect(app.snapshot({ only: [Cart, Admin] })).to.eql({
      version: 1,
      state: { shop: { cart: zero }, "form#": { "shop.cart": zero }, admin: zero },
      loaded: ["admin"],
    });
  });

  it("has all the others with except", () => {
    expect(app.snapshot({ except: [Cart, Admin, keyed(Panel, "a")] })).to.eql({
      version: 1,
      state: { shop: { list: zero }, user: zero, "panel#": { b: zero }, plain: 1 },
      loaded: ["panel#b"],
    });
  });

  it("takes a factory or a name for all its instances, and the names of groups and plain reducers", () => {
    for (const panel of [Panel, "panel"])
      expect(app.snapshot({ only: [panel] }).loaded).to.eql(["panel#a", "panel#b"]);
    expect(app.snapshot({ only: ["shop", "plain"] }).state).to.have.all.keys("shop", "form#", "plain");
  });

  it("may be empty, or whole", () => {
    expect(app.snapshot({ only: [] })).to.eql({ version: 1, state: {}, loaded: [] });
    expect(app.snapshot({ except: [] })).to.eql(app.snapshot());
  });

  it("has no trace of the effects of the others", async () => {
    const model = Modulist.model({ initialState: {}, effects: { fetch: async () => ({}) } });
    const [A, B] = ["one", "two"].map((name) => () => Modulist({ name, model }));
    await app.load([A, B]);
    for (const ref of [A, B]) await app.bind(ref).actions.fetch();
    expect(app.snapshot({ only: [A] }).state["@modulist"].model).to.have.all.keys("one");
    expect(app.snapshot({ except: [A] }).state["@modulist"].model).to.have.all.keys("two");
  });

  it("lists as initialized only its own modules", async () => {
    const [A, B] = ["one", "two"].map((name) => counter(name, [], { lifecycle: () => ({ init() {} }) }));
    expect((await start({ modules: [A, B] })).snapshot({ only: [A] }).initialized).to.eql(["one"]);
  });

  it("changes only those modules in the app that it is given to", async () => {
    const client = await start(options);
    add(app, Cart, 2);
    add(client, List, 3);
    await client.hydrate(app.snapshot({ only: [Cart] }));
    expect([countOf(client, Cart), countOf(client, List), client.has(Admin)]).to.eql([2, 3, false]);
  });

  it("keeps the preloaded state of their neighbours in an app that is made from it", async () => {
    const preloadedState = { shop: { list: { count: 3 } } };
    const client = await start({ ...options, preloadedState, snapshot: app.snapshot({ only: [User] }) });
    expect(countOf(client, List)).to.equal(3);
  });

  for (const lists of [{}, { only: [], except: [] }, { only: "user" }, { onyl: [] }, { only: [5] }]) {
    it(`is refused for ${JSON.stringify(lists)}`, async () => {
      expect((await failure(() => app.snapshot(lists))).code).to.match(/^BAD_/);
    });
  }
});
