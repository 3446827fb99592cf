import { assets, inject, Modulist } from "redux-modulist";
import { routes } from "../../routing/routes.js";
import { Api } from "../../services/api.js";
import { createModel } from "./model.js";
import { SearchBox } from "./SearchBox.js";
import { SearchPage } from "./SearchPage.js";

/** The search box in the header, and its results. */
export const Search = inject([Api], (api) =>
  Modulist(
    {
      name: "search",
      model: createModel(api),
      routes: (Module) => [
        {
          path: "/search",
          element: <SearchPage search={Module} />,
          enter: ({ query, dispatch }) => dispatch(Module.actions.find(query.get("q") ?? "")),
        },
      ],
      assets: { defineUse: { "header.search": SearchBox } },
    },
    [routes, assets],
  ),
);
