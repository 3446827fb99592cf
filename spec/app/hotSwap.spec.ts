import { expect } from "chai";
import { hotSwap, keyed, lazy, provide, token } from "redux-modulist";
import { refusal } from "../module/support.js";
import { add, counter, countOf, useApps } from "./support.js";

/** A file as Vite runs it: the data outlasts each version, and the callback of the one before is called. */
function file() {
  const invalidated = [];
  const context = { data: {}, invalidate: (message) => invalidated.push(message) };
  let accept;
  function run(factories) {
    const before = accept;
    accept = hotSwap(context, factories);
    before?.();
  }
  return { run, invalidated };
}

describe("hotSwap", () => {
  const { create, start, faults } = useApps();
  const version = (number, name = "cart", needs = []) =>
    counter(name, needs, { selectors: () => ({ version: () => number }) });
  const versionOf = (app, ref) => app.bind(ref).values.version;

  it("swaps each edit into every app with hot: true, and keeps the state", async () => {
    const [cart, Cart] = [file(), version(1)];
    cart.run({ Cart });
    const apps = [true, true, false].map((hot) => create({ modules: [keyed(Cart, "a")], hot }));
    add(apps[0], keyed(Cart, "a"), 3);
    for (const number of [2, 3]) {
      cart.run({ Cart: version(number) });
      for (const app of apps) await app.settle();
    }
    expect(apps.map((app) => versionOf(app, keyed(Cart, "a")))).to.eql([3, 3, 1]);
    expect([countOf(apps[0], keyed(Cart, "a")), cart.invalidated, faults()]).to.eql([3, [], []]);
  });

  it("reaches a child app once, a module that is loaded later, and an app that is made later", async () => {
    const [cart, Cart] = [file(), version(1)];
    cart.run({ Cart });
    const app = await start({ hot: true });
    const child = app.child({ modules: [Cart] });
    await child.start();
    let starts = 0;
    cart.run({ Cart: counter("cart", [], { lifecycle: () => ({ init: () => void starts++ }) }) });
    await child.settle();
    expect(starts).to.equal(1);

    cart.run({ Cart: version(3) });
    await app.load(Cart);
    const later = create({ modules: [Cart], hot: true });
    expect([child, app, later].map((each) => versionOf(each, Cart))).to.eql([3, 3, 3]);
  });

  it("reaches what is behind a lazy reference or a token, and leaves an app's stand-in alone", async () => {
    const [both, Cart, Api] = [file(), version(1), () => "first"];
    const [Lazy, Token] = [lazy("cart", async () => Cart), token("Api")];
    both.run({ Cart, Api });
    const app = await start({ hot: true, bindings: [provide(Token, Api)] });
    const faked = await start({ hot: true, modules: [Cart], bindings: [provide(Cart, version("fake"))] });
    await app.load(Lazy);
    app.get(Token);
    both.run({ Cart: version(2), Api: () => "second" });
    await app.settle();
    expect([versionOf(app, Lazy), app.get(Token), versionOf(faked, Cart)]).to.eql([2, "second", "fake"]);
  });

  it("brings along a dependency whose file has no such line", async () => {
    const [page, Cart] = [file(), version(1)];
    const Page = version(1, "page", [Cart]);
    page.run({ Page });
    const app = await start({ hot: true, modules: [Page, Cart] });
    page.run({ Page: version(2, "page", [version(2)]) });
    await app.settle();
    expect([versionOf(app, Page), versionOf(app, Cart), faults()]).to.eql([2, 2, []]);
  });

  it("reports an edit that fails, runs on, and takes the next", async () => {
    const [cart, Cart] = [file(), version(1)];
    cart.run({ Cart });
    const app = await start({ hot: true, modules: [Cart] });
    cart.run({ Cart: () => expect.fail("a slip") });
    await app.settle();
    expect([versionOf(app, Cart), faults().length]).to.eql([1, 1]);
    cart.run({ Cart: version(3) });
    await app.settle();
    expect(versionOf(app, Cart)).to.equal(3);
  });

  it("hands the update back to Vite if a factory is gone, or no app would take it", async () => {
    const cart = file();
    const app = create({ hot: true });
    cart.run({ Cart: version(1) });
    cart.run({ Basket: version(2) });
    await app.dispose();
    cart.run({ Basket: version(3) });
    expect(cart.invalidated).to.eql(["The factory Cart is gone.", "No running app has `hot: true`."]);
  });

  it("does nothing without Vite, and refuses what is no factory", () => {
    expect(hotSwap(undefined, { Cart: version(1) })()).to.equal(undefined);
    refusal(() => file().run(version(1)), { code: "BAD_ARGUMENT" }, "in braces");
    refusal(() => file().run({ Cart: 1 }), { code: "BAD_ARGUMENT" }, "Cart");
  });
});
