import { Link } from "react-router";
import { assets, inject, Modulist } from "redux-modulist";
import { sagas } from "redux-modulist/saga";
import { routes } from "redux-modulist/router";
import { Api } from "../../services/api.js";
import { Cart } from "../cart/index.js";
import { Session } from "../session/index.js";
import { CheckoutPage } from "./CheckoutPage.js";
import { actions, model } from "./model.js";
import { checkoutSaga } from "./saga.js";

const CheckoutLink = () => (
  <Link className="button" to="/checkout">
    Go to checkout
  </Link>
);

/** Turns the cart into an order. */
export const Checkout = inject([Api, Cart, Session], (api, cart, session) =>
  Modulist(
    {
      name: "checkout",
      model,
      actions,
      sagas: (Module) => checkoutSaga(Module, cart, api),
      routes: (Module) => [
        {
          path: "/checkout",
          element: (
            <session.views.SignedIn>
              <CheckoutPage checkout={Module} cart={cart} />
            </session.views.SignedIn>
          ),
          enter: ({ dispatch }) => dispatch(Module.actions.open()),
        },
      ],
      assets: { defineUse: { "cart.checkout.action": CheckoutLink } },
    },
    [sagas, routes, assets],
  ),
);
