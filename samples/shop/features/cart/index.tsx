import { assets, inject, Modulist, watch, watchers } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { Api } from "../../services/api.js";
import type { Line } from "../../services/model.js";
import { DeviceStorage } from "../../services/storage.js";
import { Notices } from "../notices/index.js";
import { AddButton, CartButton } from "./buttons.js";
import { CartPage } from "./CartPage.js";
import { model, selectors } from "./model.js";
import { readLines, saveLines } from "./stored.js";

/** The cart. Only ids and quantities are stored, so it comes back with today's prices and stock. */
export const Cart = inject([Api, DeviceStorage, Notices], (api, storage, notices) =>
  Modulist(
    {
      name: "cart",
      model,
      selectors,
      routes: (Module) => [{ path: "/cart", element: <CartPage cart={Module} /> }],
      assets: (Module) => ({
        defineUse: { "header.cart": () => <CartButton cart={Module} /> },
        define: {
          "product.cart.action": ({ line }: { line: Line }) => (
            <AddButton cart={Module} line={line} announce={notices.actions.show} />
          ),
        },
        use: [{ key: "cart.*.action", type: "component" }],
      }),
      watchers: (Module) => ({ save: watch(Module.selectors.lines, (lines) => saveLines(storage, lines)) }),
      lifecycle: (Module) => ({
        async init({ dispatch, signal, showStatus }) {
          const stored = readLines(storage);
          if (!stored.length) return;
          showStatus("Fetching your cart…");
          const products = await api.products({}, signal);
          for (const { id, glaze, quantity } of stored) {
            const product = products.find((each) => each.id === id && each.glazes.includes(glaze));
            if (product) dispatch(Module.actions.add({ product, glaze, quantity }));
          }
        },
      }),
    },
    [routes, assets, watchers],
  ),
);
