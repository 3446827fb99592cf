import { useEffect, useRef } from "react";
import { Link } from "react-router";
import { useValues } from "redux-modulist";
import { counted } from "../../ui/format.js";
import { Page } from "../../ui/Page.js";
import { LineList, Totals } from "../../ui/Summary.js";
import type { CartModule } from "../cart/model.js";
import type { CheckoutModule } from "./model.js";

export function Confirmation({ checkout, cart }: { checkout: CheckoutModule; cart: CartModule }) {
  const { order } = useValues(checkout);
  const { count } = useValues(cart);
  const heading = useRef<HTMLHeadingElement>(null);
  // The button that had the focus has gone with the form.
  useEffect(() => heading.current?.focus(), []);
  if (!order) return null;
  const { number, address, lines, isEarlier } = order;
  return (
    <Page title="Order placed">
      <div className="stack narrow">
        <h1 ref={heading} tabIndex={-1}>{`Thank you. Order ${number} is placed.`}</h1>
        {isEarlier && (
          <p>Your earlier payment had gone through. This is its order, and you have paid once.</p>
        )}
        <p className="muted">{`It goes to ${address.name}, ${address.street}, ${address.city} ${address.postcode}.`}</p>
        <div className="card stack">
          <LineList lines={lines} />
          <Totals lines={lines} />
        </div>
        {count > 0 && (
          <p>
            <Link to="/cart">Your cart</Link>
            {` still holds ${counted(count, "item")} that this order does not.`}
          </p>
        )}
        <p>
          <Link className="button" to="/">
            Keep browsing
          </Link>
        </p>
      </div>
    </Page>
  );
}
