import { assets, inject, Modulist } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { Session } from "../session/index.js";
import { OrdersCard, OrdersPage } from "./OrdersPage.js";

/** A customer's past orders. */
export const Orders = inject([Session], (session) =>
  Modulist(
    {
      name: "orders",
      routes: [
        {
          path: "/orders",
          element: (
            <session.views.SignedIn>
              <OrdersPage />
            </session.views.SignedIn>
          ),
        },
      ],
      assets: { defineUse: { "account.orders.section": OrdersCard } },
    },
    [routes, assets],
  ),
);
