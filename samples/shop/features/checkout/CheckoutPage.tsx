import { useEffect, type ChangeEvent, type SubmitEvent } from "react";
import { Link } from "react-router";
import { useActions, useValues } from "redux-modulist";
import { cards, priceOf, type Address, type Card } from "../../services/model.js";
import { Field } from "../../ui/Field.js";
import { money } from "../../ui/format.js";
import { Notice } from "../../ui/Notice.js";
import { Page } from "../../ui/Page.js";
import { LineList, Totals } from "../../ui/Summary.js";
import type { CartModule } from "../cart/model.js";
import type { CheckoutModule } from "./model.js";
import { ATTEMPTS } from "./saga.js";

const cardTexts: Record<Card, [name: string, effect: string]> = {
  approved: ["Approved card", "The payment goes through."],
  flaky: ["Flaky card", "The first attempt fails, and the shop tries again by itself."],
  declined: ["Declined card", "The payment is refused."],
};

export function CheckoutPage({ checkout, cart }: { checkout: CheckoutModule; cart: CartModule }) {
  const { address, card, progress } = useValues(checkout);
  const { lines } = useValues(cart);
  const { open, setAddress, setCard, submit } = useActions(checkout);

  // Not the route's `enter`: after a reload that runs on the server, which cannot see the stored key.
  useEffect(() => void open(), [open]);

  if (!lines.length && progress.step !== "done") {
    return (
      <Page title="Checkout">
        <Notice heading="h1" shape="bowl" title="Nothing to pay for" text="Your cart is empty.">
          <Link className="button" to="/">
            Browse the collection
          </Link>
        </Notice>
      </Page>
    );
  }

  function send(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    submit({ address, card });
  }

  const field = (name: keyof Address) => ({
    name,
    value: address[name],
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) => setAddress({ ...address, [name]: target.value }),
  });

  return (
    <Page title="Checkout">
      <div className="stack">
        <h1>Checkout</h1>
        <form className="columns" onSubmit={send}>
          <div className="stack">
            <section className="card address">
              <h2>Delivery address</h2>
              <Field label="Full name" {...field("name")} autoComplete="name" />
              <Field label="Street" {...field("street")} autoComplete="street-address" />
              <Field label="Town" {...field("city")} autoComplete="address-level2" />
              <Field label="Postcode" {...field("postcode")} autoComplete="postal-code" />
            </section>
            <section className="card stack" role="radiogroup" aria-label="Test card">
              <h2>Pay with a test card</h2>
              {cards.map((each) => (
                <label key={each} className="choice">
                  <input type="radio" name="card" checked={each === card} onChange={() => setCard(each)} />
                  <span>
                    {cardTexts[each][0]}
                    <small>{cardTexts[each][1]}</small>
                  </span>
                </label>
              ))}
            </section>
          </div>
          <section className="card stack">
            <h2>Your order</h2>
            <LineList lines={lines} />
            <Totals lines={lines} />
            {progress.step === "failed" && (
              <p className="problem" role="alert">
                {progress.problem}
              </p>
            )}
            <button className="button" aria-disabled={progress.step === "paying"}>
              {progress.step === "failed" ? "Try again" : `Pay ${money(priceOf(lines).total)}`}
            </button>
            <small role="status">
              {progress.step === "paying"
                ? `Paying: attempt ${progress.attempt} of ${ATTEMPTS}…`
                : "This is a sample. No money is taken."}
            </small>
          </section>
        </form>
      </div>
    </Page>
  );
}
