import { assets, currentApp, inject, Modulist, watch, watchers } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { routes } from "redux-modulist/router";
import { Api } from "../../services/api.js";
import { isLineRef, isRecord, type Line, type LineRef } from "../../services/model.js";
import { Notices } from "../notices/index.js";
import { AddButton, CartButton } from "./buttons.js";
import { CartPage } from "./CartPage.js";
import { createModel, selectors } from "./model.js";

/** Reads a cart in the layout `{ version: 1, lines }`. */
function parseLegacy(text: string): { refs: LineRef[] } {
  const stored: unknown = JSON.parse(text);
  if (!isRecord(stored) || stored.version !== 1 || !Array.isArray(stored.lines))
    throw new Error("It is not a cart");
  return { refs: stored.lines.filter(isLineRef) };
}

/** The cart. Only ids and quantities are stored, so it comes back with today's prices and stock. */
export const Cart = inject([Api, Notices, currentApp], (api, notices, app) =>
  Modulist(
    {
      name: "cart",
      model: createModel(api, notices.actions.warn),
      selectors,
      routes: (Module) => [{ path: "/cart", element: <CartPage cart={Module} /> }],
      assets: (Module) => ({
        defineUse: { "header.cart": () => <CartButton cart={Module} /> },
        define: {
          "product.cart.action": ({ line }: { line: Line }) => (
            <AddButton cart={Module} line={line} notices={notices} />
          ),
        },
        use: [{ key: "cart.*.action", type: "component" }],
      }),
      persist: { pick: ["refs"], legacy: { key: "shop.cart", parse: parseLegacy } },
      lifecycle: (Module) => ({
        async init({ dispatch, getState, showStatus }) {
          if (!Module.selectors.unpriced(getState())) return;
          showStatus("Fetching your cart…");
          await dispatch(Module.actions.reprice());
        },
      }),
      // Another tab has added a product that this one has not seen.
      watchers: (Module) => ({
        price: watch(
          Module.selectors.unpriced,
          (count) => count && app.store.dispatch(Module.actions.reprice()),
        ),
      }),
    },
    [routes, assets, persist, watchers],
  ),
);
