import { assets, inject, Modulist } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { Api } from "../../services/api.js";
import { Loading } from "../../ui/Notice.js";
import { failedPage } from "../../ui/Page.js";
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
          fallback: <Loading>Searching…</Loading>,
          error: failedPage("The search failed"),
        },
      ],
      assets: { defineUse: { "header.search": SearchBox } },
    },
    [routes, assets],
  ),
);
