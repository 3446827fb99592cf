import { expect } from "chai";
import { testModule } from "redux-modulist/testing";
import { Cart } from "../../../samples/shop/features/cart/index.js";
import { Checkout } from "../../../samples/shop/features/checkout/index.js";
import { Shell } from "../../../samples/shop/features/shell/index.js";
import { Api, ApiError, type ShopApi } from "../../../samples/shop/services/api.js";
import { gate } from "../../app/support.js";
import { address, mug, useServer } from "./support.js";

describe("the shop's checkout saga", () => {
  const server = useServer();

  /** A checkout against the real API, with one mug in the cart. `around` may meddle with each payment. */
  async function startCheckout(around = (place: () => ReturnType<ShopApi["placeOrder"]>) => place()) {
    const { api } = await server.signIn("customer");
    const checkout = await testModule(Checkout, {
      modules: [Shell],
      timeout: 10_000,
      fakes: [[Api, { ...api, placeOrder: (order) => around(() => api.placeOrder(order)) }]],
    });
    const cart = checkout.app.bind(Cart);
    cart.actions.add({ product: mug, glaze: "tide", quantity: 1 });
    const reach = (step: string) => checkout.waitForState(({ progress }) => progress.step === step);
    const steps = () =>
      checkout.dispatched
        .filter(checkout.module.actions.setProgress.match)
        .map(({ payload }) => payload.step);
    return { checkout, cart, api, reach, steps };
  }

  it("places one order however often the button is pressed, and empties the cart", async () => {
    const { checkout, cart, api, reach, steps } = await startCheckout();
    checkout.actions.submit({ address, card: "approved" });
    checkout.actions.submit({ address, card: "approved" });
    await reach("done");
    expect(steps()).to.eql(["paying", "done"]);
    expect((await api.orders()).map(({ total }) => total)).to.eql([30_00]);
    expect(cart.values.count).to.equal(0);
    await checkout.finish();
  });

  it("tries again by itself when the payment service fails", async () => {
    const { checkout, reach, steps } = await startCheckout();
    checkout.actions.submit({ address, card: "flaky" });
    await reach("done");
    expect(steps()).to.eql(["paying", "paying", "done"]);
    await checkout.finish();
  });

  it("stops at a declined card, keeps the cart, and takes another card", async () => {
    const { checkout, cart, reach, steps } = await startCheckout();
    checkout.actions.submit({ address, card: "declined" });
    await reach("failed");
    expect(cart.values.count).to.equal(1);
    checkout.actions.submit({ address, card: "approved" });
    await reach("done");
    expect(steps()).to.eql(["paying", "failed", "paying", "done"]);
    await checkout.finish();
  });

  it("gives up after three attempts, and orders once though every answer was lost", async () => {
    const { checkout, api, reach, steps } = await startCheckout(async (place) => {
      await place();
      throw new ApiError(0, "No answer.");
    });
    checkout.actions.submit({ address, card: "approved" });
    expect((await reach("failed")).progress).to.include({ problem: "No answer." });
    expect(steps()).to.eql(["paying", "paying", "paying", "failed"]);
    expect(await api.orders()).to.have.length(1);
    await checkout.finish();
  });

  it("shows the next visitor nothing of a payment that was under way at a reset", async () => {
    const { promise: paid, open } = gate();
    const { checkout, steps } = await startCheckout((place) => {
      setImmediate(() => checkout.app.reset());
      return place().finally(open);
    });
    checkout.actions.submit({ address, card: "approved" });
    await paid;
    await checkout.app.settle();
    expect(steps()).to.eql(["paying"]);
    expect(checkout.state.progress.step).to.equal("editing");
    await checkout.finish();
  });
});
