import { useEffect, useRef } from "react";
import { Link } from "react-router";
import type { Order } from "../../services/model.js";
import { Page } from "../../ui/Page.js";
import { LineList, Totals } from "../../ui/Summary.js";

export function Confirmation({ order: { number, address, lines } }: { order: Order }) {
  const heading = useRef<HTMLHeadingElement>(null);
  // The button that had the focus has gone with the form.
  useEffect(() => heading.current?.focus(), []);
  return (
    <Page title="Order placed">
      <div className="stack narrow">
        <h1 ref={heading} tabIndex={-1}>{`Thank you. Order ${number} is placed.`}</h1>
        <p className="muted">{`It goes to ${address.name}, ${address.street}, ${address.city} ${address.postcode}.`}</p>
        <div className="card stack">
          <LineList lines={lines} />
          <Totals lines={lines} />
        </div>
        <p>
          <Link className="button" to="/">
            Keep browsing
          </Link>
        </p>
      </div>
    </Page>
  );
}
