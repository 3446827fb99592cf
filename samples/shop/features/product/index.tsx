import { assets, inject, Modulist } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { Loading } from "../../ui/Notice.js";
import { failedPage } from "../../ui/Page.js";
import { Panel } from "./Panel.js";
import { ProductPage } from "./ProductPage.js";

/** The product page. Components that fill its slots get the customer's choice as the prop `line`. */
export const Products = inject([], () =>
  Modulist(
    {
      name: "products",
      routes: [
        {
          path: "/products/:id",
          module: Panel,
          keyedBy: "id",
          element: <ProductPage />,
          fallback: <Loading>Loading the product…</Loading>,
          error: failedPage("The product did not load"),
        },
      ],
      assets: {
        use: [
          { key: "product.*.action", type: "component" },
          { key: "product.*.section", type: "component" },
        ],
      },
    },
    [routes, assets],
  ),
);
