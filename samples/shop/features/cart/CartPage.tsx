import { Link } from "react-router";
import { Slot, useActions, useValues } from "redux-modulist";
import { FREE_DELIVERY, priceOf } from "../../services/model.js";
import { capitalised, money } from "../../ui/format.js";
import { Notice } from "../../ui/Notice.js";
import { Page } from "../../ui/Page.js";
import { Picture } from "../../ui/Picture.js";
import { Stepper } from "../../ui/Stepper.js";
import { Totals } from "../../ui/Summary.js";
import { roomFor, type CartModule } from "./model.js";

export function CartPage({ cart }: { cart: CartModule }) {
  const { lines } = useValues(cart);
  const { change, remove } = useActions(cart);
  const { subtotal, delivery } = priceOf(lines);

  if (!lines.length) {
    return (
      <Page title="Your cart">
        <Notice
          heading="h1"
          shape="bowl"
          title="Your cart is empty"
          text="What you add will wait for you here."
        >
          <Link className="button" to="/">
            Browse the collection
          </Link>
        </Notice>
      </Page>
    );
  }
  return (
    <Page title="Your cart">
      <div className="stack">
        <h1>Your cart</h1>
        <div className="columns">
          <ul className="cart-lines" aria-label="Cart">
            {lines.map((line) => {
              const { product, glaze, quantity } = line;
              const label = `${product.name} in ${glaze}`;
              return (
                <li key={label}>
                  <Picture shape={product.shape} glaze={glaze} />
                  <p>
                    <Link to={`/products/${product.id}`}>{product.name}</Link>
                    <small>{`${capitalised(glaze)} · ${money(product.price)} each`}</small>
                  </p>
                  <strong>{money(product.price * quantity)}</strong>
                  <Stepper
                    label={`Quantity of ${label}`}
                    value={quantity}
                    max={quantity + roomFor(lines, product)}
                    onChange={(next) => change({ ...line, quantity: next })}
                  />
                  <button className="link" aria-label={`Remove ${label}`} onClick={() => remove(line)}>
                    Remove
                  </button>
                </li>
              );
            })}
          </ul>
          <section className="card stack">
            <h2>Summary</h2>
            <Totals lines={lines} />
            <Slot name="cart.*.action" />
            {delivery > 0 && (
              <small>{`Add ${money(FREE_DELIVERY - subtotal)} more for free delivery.`}</small>
            )}
          </section>
        </div>
      </div>
    </Page>
  );
}
