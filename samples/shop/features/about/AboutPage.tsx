import { FREE_DELIVERY } from "../../services/model.js";
import { money } from "../../ui/format.js";
import { Page, SHOP_NAME } from "../../ui/Page.js";

export function AboutPage() {
  return (
    <Page title="About">
      <div className="stack narrow">
        <h1>About {SHOP_NAME}</h1>
        <p className="muted">
          This is a sample shop, built with redux-modulist. Nothing is for sale, and no payment is taken.
        </p>
        <section className="card stack">
          <h2>Delivery</h2>
          <p>
            Orders of {money(FREE_DELIVERY)} or more are delivered free. For others, the cart shows the cost.
          </p>
        </section>
        <section className="card stack">
          <h2>Your data</h2>
          <p>
            Your cart is kept in this browser until you order or sign out. Orders and addresses stay in the
            memory of the server on your own computer, and are gone when it stops.
          </p>
        </section>
      </div>
    </Page>
  );
}
