import { render, screen } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect } from "chai";
import { Slot } from "redux-modulist";
import { testModule } from "redux-modulist/testing";
import { Cart } from "../../../samples/shop/features/cart/index.js";
import { Notices } from "../../../samples/shop/features/notices/index.js";
import { Shell } from "../../../samples/shop/features/shell/index.js";
import { products } from "../../../samples/shop/server/products.js";
import { Api } from "../../../samples/shop/services/api.js";
import { DeviceStorage, memoryStorage } from "../../../samples/shop/services/storage.js";
import { useDom } from "../../support/dom.js";
import { mug, product } from "./support.js";

describe("the shop's cart", () => {
  useDom();

  const stored = (text: string) => memoryStorage({ "shop.cart": text });
  const startCart = (storage = memoryStorage()) =>
    testModule(Cart, {
      modules: [Shell],
      fakes: [
        [Api, { products: async () => [...products] }],
        [DeviceStorage, storage],
      ],
    });

  it("keeps one line for each product and glaze", async () => {
    const cart = await startCart();
    cart.actions.add({ product: mug, glaze: "tide", quantity: 1 });
    cart.actions.add({ product: mug, glaze: "moss", quantity: 1 });
    cart.actions.add({ product: mug, glaze: "tide", quantity: 2 });
    expect(cart.state.lines.map(({ glaze, quantity }) => `${quantity} ${glaze}`)).to.eql([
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

  it("stores a version and no prices, and comes back in the next app", async () => {
    const storage = memoryStorage();
    const first = await startCart(storage);
    first.actions.add({ product: mug, glaze: "moss", quantity: 2 });
    await first.finish();
    expect(JSON.parse(storage.read("shop.cart")!)).to.eql({
      version: 1,
      lines: [{ id: "morning-mug", glaze: "moss", quantity: 2 }],
    });

    const second = await startCart(storage);
    expect(second.state.lines).to.eql([{ product: mug, glaze: "moss", quantity: 2 }]);
    await second.finish();
  });

  const good = { id: "morning-mug", glaze: "moss", quantity: 1 };
  const unreadable = [
    "",
    "{",
    "null",
    "[]",
    '{"version":1,"lines":7}',
    JSON.stringify({ version: 2, lines: [good] }),
  ];
  for (const text of unreadable) {
    it(`starts empty, and keeps a copy, when the storage holds ${JSON.stringify(text)}`, async () => {
      const storage = stored(text);
      const cart = await startCart(storage);
      expect(cart.state.lines).to.eql([]);
      expect(storage.read("shop.cart.damaged.1")).to.equal(text);
      await cart.finish();
    });
  }

  it("copies damaged text once, beside an older copy", async () => {
    const storage = memoryStorage({ "shop.cart": "newer", "shop.cart.damaged.1": "older" });
    for (let visits = 0; visits < 2; visits++) await (await startCart(storage)).finish();
    expect([1, 2, 3].map((n) => storage.read(`shop.cart.damaged.${n}`))).to.eql(["older", "newer", null]);
  });

  it("keeps the good lines among broken, unknown and sold-out ones", async () => {
    const bad = [
      { quantity: -1 },
      { quantity: 1.5 },
      { id: "gone" },
      { glaze: "ochre" },
      { id: "candle-holder", glaze: "tide" },
    ];
    const lines = [null, ...bad.map((change) => ({ ...good, ...change })), good];
    const cart = await startCart(stored(JSON.stringify({ version: 1, lines })));
    expect(cart.state.lines).to.eql([{ product: mug, glaze: "moss", quantity: 1 }]);
    await cart.finish();
  });

  it("empties the storage when the app is reset", async () => {
    const storage = stored(JSON.stringify({ version: 1, lines: [good] }));
    const cart = await startCart(storage);
    cart.app.reset();
    expect(JSON.parse(storage.read("shop.cart")!).lines).to.eql([]);
    await cart.finish();
  });

  it("gives the product page a button that adds the line and says so", async () => {
    const cart = await startCart();
    const line = { product: mug, glaze: "tide", quantity: 2 };
    render(<Slot name="product.*.action" line={line} />, { wrapper: cart.wrapper });
    await userEvent.click(screen.getByRole("button", { name: "Add to cart" }));
    expect(cart.state.lines).to.eql([line]);
    expect(cart.app.bind(Notices).values.latest?.text).to.equal("Added to your cart: Morning mug × 2");
    await cart.finish();
  });
});
