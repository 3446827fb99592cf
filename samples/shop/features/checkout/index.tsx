import { Link, redirect } from "react-router";
import { assets, currentApp, inject, Modulist } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { sagas } from "redux-modulist/saga";
import { routes } from "redux-modulist/router";
import { Api } from "../../services/api.js";
import { Cart } from "../cart/index.js";
import { Session } from "../session/index.js";
import { CheckoutPage } from "./CheckoutPage.js";
import { Confirmation } from "./Confirmation.js";
import { actions, model } from "./model.js";
import { checkoutSaga } from "./saga.js";

const CheckoutLink = () => (
  <Link className="button" to="/checkout">
    Go to checkout
  </Link>
);

/** Turns the cart into an order. */
export const Checkout = inject([Api, Cart, Session, currentApp], (api, cart, session, app) =>
  Modulist(
    {
      name: "checkout",
      model,
      actions,
      sagas: (Module) => checkoutSaga(Module, { api, app, cart }),
      persist: { pick: ["orderKey"] },
      routes: (Module) => [
        {
          path: "/checkout",
          element: (
            <session.views.SignedIn>
              <CheckoutPage checkout={Module} cart={cart} />
            </session.views.SignedIn>
          ),
        },
        {
          path: "/checkout/done",
          guard: (root) => !!Module.selectors.order(root) || redirect("/"),
          element: <Confirmation checkout={Module} cart={cart} />,
        },
      ],
      assets: { defineUse: { "cart.checkout.action": CheckoutLink } },
    },
    [sagas, persist, routes, assets],
  ),
);
