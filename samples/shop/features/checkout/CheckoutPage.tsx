import type { SubmitEvent } from "react";
import { useSelector } from "react-redux";
import { Link } from "react-router";
import { useActions } from "redux-modulist";
import { cards, priceOf, type Card } from "../../services/model.js";
import { Field } from "../../ui/Field.js";
import { fieldOf, money } from "../../ui/format.js";
import { Notice } from "../../ui/Notice.js";
import { Page } from "../../ui/Page.js";
import { LineList, Totals } from "../../ui/Summary.js";
import type { CartModule } from "../cart/model.js";
import { Confirmation } from "./Confirmation.js";
import type { CheckoutModule } from "./model.js";
import { ATTEMPTS } from "./saga.js";

const cardTexts: Record<Card, [name: string, effect: string]> = {
  approved: ["Approved card", "The payment goes through."],
  flaky: ["Flaky card", "The first attempt fails, and the shop tries again by itself."],
  declined: ["Declined card", "The payment is refused."],
};

export function CheckoutPage({ checkout, cart }: { checkout: CheckoutModule; cart: CartModule }) {
  const progress = useSelector(checkout.selectors.progress);
  const lines = useSelector(cart.selectors.lines);
  const { submit } = useActions(checkout);

  if (progress.step === "done") return <Confirmation order={progress.order} />;
  if (!lines.length) {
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
    const form = event.currentTarget;
    const field = (name: string): string => fieldOf(form, name);
    submit({
      address: {
        name: field("name"),
        street: field("street"),
        city: field("city"),
        postcode: field("postcode"),
      },
      card: cards.find((card) => card === field("card")) ?? "approved",
    });
  }

  return (
    <Page title="Checkout">
      <div className="stack">
        <h1>Checkout</h1>
        <form className="columns" onSubmit={send}>
          <div className="stack">
            <section className="card address">
              <h2>Delivery address</h2>
              <Field label="Full name" name="name" autoComplete="name" />
              <Field label="Street" name="street" autoComplete="street-address" />
              <Field label="Town" name="city" autoComplete="address-level2" />
              <Field label="Postcode" name="postcode" autoComplete="postal-code" />
            </section>
            <section className="card stack" role="radiogroup" aria-label="Test card">
              <h2>Pay with a test card</h2>
              {cards.map((card) => (
                <label key={card} className="choice">
                  <input type="radio" name="card" value={card} defaultChecked={card === "approved"} />
                  <span>
                    {cardTexts[card][0]}
                    <small>{cardTexts[card][1]}</small>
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
