import { assets, inject, Modulist } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { Api } from "../../services/api.js";
import { Loading } from "../../ui/Notice.js";
import { failedPage } from "../../ui/Page.js";
import { CataloguePage } from "./CataloguePage.js";
import { createModel } from "./model.js";

/** The home page: every product, or those of one category. */
export const Catalogue = inject([Api], (api) =>
  Modulist(
    {
      name: "catalogue",
      model: createModel(api),
      routes: (Module) => [
        {
          path: "/",
          element: <CataloguePage catalogue={Module} />,
          enter: ({ query, dispatch }) => dispatch(Module.actions.browse(query.get("category") ?? "")),
          fallback: <Loading>Loading the collection…</Loading>,
          error: failedPage("The collection did not load"),
        },
      ],
      assets: { defineUse: { "nav.catalogue.link": { to: "/", label: "Shop", order: 10 } } },
    },
    [routes, assets],
  ),
);
