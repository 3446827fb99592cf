import { assets, Modulist } from "redux-modulist";
import { routes } from "../../routing/routes.js";
import { ProductPage } from "./ProductPage.js";

/** The product page. Components that fill its slots get the customer's choice as the prop `line`. */
export const Products = () =>
  Modulist(
    {
      name: "products",
      routes: [{ path: "/products/:id", element: <ProductPage /> }],
      assets: {
        use: [
          { key: "product.*.action", type: "component" },
          { key: "product.*.section", type: "component" },
        ],
      },
    },
    [routes, assets],
  );
