import { assets, inject, Modulist } from "redux-modulist";
import { routes } from "redux-modulist/router";
import type { Line } from "../../services/model.js";
import { Settings } from "../../services/settings.js";
import { model } from "./model.js";
import { SaveButton, WishlistPage } from "./views.js";

/** Behind a feature flag. With the flag off, its state, page, link and button are all absent. */
export const Wishlist = inject([Settings], ({ flags }) =>
  Modulist(
    {
      name: "wishlist",
      enabled: flags.includes("wishlist"),
      model,
      routes: (Module) => [{ path: "/saved", element: <WishlistPage wishlist={Module} /> }],
      assets: (Module) => ({
        defineUse: { "nav.wishlist.link": { to: "/saved", label: "Saved", order: 20 } },
        define: {
          "product.wishlist.action": ({ line }: { line: Line }) => (
            <SaveButton wishlist={Module} product={line.product} />
          ),
        },
      }),
    },
    [routes, assets],
  ),
);
