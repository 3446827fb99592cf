import { render, screen } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect } from "chai";
import { createApp, provideValue, Slot } from "redux-modulist";
import { testModule } from "redux-modulist/testing";
import { Cart } from "../../../samples/shop/features/cart/index.js";
import { Notices } from "../../../samples/shop/features/notices/index.js";
import { Shell } from "../../../samples/shop/features/shell/index.js";
import { products } from "../../../samples/shop/server/products.js";
import { Api } from "../../../samples/shop/services/api.js";
import released from "../../fixtures/samples.v1.json" with { type: "json" };
import { useDom } from "../../support/dom.js";
import { mug, product } from "./support.js";

describe("the shop's cart", () => {
  useDom();

  const KEY = "modulist#cart";
  const startCart = () =>
    testModule(Cart, { modules: [Shell], fakes: [[Api, { products: async () => [...products] }]] });

  it("keeps one line for each product and glaze", async () => {
    const cart = await startCart();
    cart.actions.add({ product: mug, glaze: "tide", quantity: 1 });
    cart.actions.add({ product: mug, glaze: "moss", quantity: 1 });
    cart.actions.add({ product: mug, glaze: "tide", quantity: 2 });
    expect(cart.values.lines.map(({ glaze, quantity }) => `${quantity} ${glaze}`)).to.eql([
      "3 tide",
      "1 moss",
    ]);
    expect(cart.values.count).to.equal(4);
    await cart.finish();
  });

  it("takes no more than is in stock, over all glazes", async () => {
    const cart = await startCart();
    cart.actions.add({ product: product("moon-vase"), glaze: "ember", quantity: 2 });
    cart.actions.add({ product: product("moon-vase"), glaze: "tide", quantity: 2 });
    expect(cart.values.count).to.equal(3);
    await cart.finish();
  });

  it("stores no prices, and comes back in the next app", async () => {
    const first = await startCart();
    first.actions.add({ product: mug, glaze: "moss", quantity: 2 });
    await first.finish();
    expect(JSON.parse(localStorage.getItem(KEY)!).state).to.eql({
      refs: [{ id: "morning-mug", glaze: "moss", quantity: 2 }],
    });

    const second = await startCart();
    expect(second.values.lines).to.eql([{ product: mug, glaze: "moss", quantity: 2 }]);
    await second.finish();
  });

  it("opens what the first release stored", async () => {
    localStorage.setItem("shop.cart", released["shop.cart"]);
    const cart = await startCart();
    expect(cart.values.lines).to.eql([{ product: mug, glaze: "moss", quantity: 2 }]);
    await cart.finish();
    expect(Object.keys(localStorage)).to.eql([KEY]);
  });

  const good = { id: "morning-mug", glaze: "moss", quantity: 1 };
  for (const text of [
    "",
    "{",
    "null",
    "[]",
    '{"version":1,"lines":7}',
    JSON.stringify({ version: 2, lines: [good] }),
  ]) {
    it(`starts empty, and leaves the text, when the storage holds ${JSON.stringify(text)}`, async () => {
      localStorage.setItem("shop.cart", text);
      const faults = [];
      const app = createApp({
        modules: [Shell, Cart],
        bindings: [provideValue(Api, {})],
        onError: (error) => faults.push(error),
      });
      await app.start();
      await app.dispose();
      expect([app.store.getState().cart.refs, faults.length]).to.eql([[], 1]);
      expect({ ...localStorage }).to.eql({ "shop.cart": text });
    });
  }

  it("keeps the good lines among broken, unknown and sold-out ones", async () => {
    const bad = [
      { quantity: -1 },
      { quantity: 1.5 },
      { id: "gone" },
      { glaze: "ochre" },
      { id: "candle-holder", glaze: "tide" },
    ];
    const lines = [null, ...bad.map((change) => ({ ...good, ...change })), good];
    localStorage.setItem("shop.cart", JSON.stringify({ version: 1, lines }));
    const cart = await startCart();
    expect(cart.values.lines).to.eql([{ product: mug, glaze: "moss", quantity: 1 }]);
    await cart.finish();
  });

  it("empties the storage when the app is reset", async () => {
    localStorage.setItem("shop.cart", released["shop.cart"]);
    const cart = await startCart();
    cart.app.reset();
    expect(localStorage.length).to.equal(0);
    await cart.finish();
  });

  it("gives the product page a button that adds the line and says so", async () => {
    const cart = await startCart();
    const line = { product: mug, glaze: "tide", quantity: 2 };
    render(<Slot name="product.*.action" line={line} />, { wrapper: cart.wrapper });
    await userEvent.click(screen.getByRole("button", { name: "Add to cart" }));
    expect(cart.values.lines).to.eql([line]);
    expect(cart.app.bind(Notices).values.latest?.text).to.equal("Added to your cart: Morning mug × 2");
    await cart.finish();
  });
});
