import { assets, inject, Modulist } from "redux-modulist";
import { routes, searchParams } from "redux-modulist/router";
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
      searchParams: { term: "q", inStock: "stock" },
      routes: (Module) => [
        {
          path: "/search",
          element: <SearchPage search={Module} />,
          enter: ({ dispatch, getState }) => dispatch(Module.actions.find(Module.selectors.term(getState()))),
          fallback: <Loading>Searching…</Loading>,
          error: failedPage("The search failed"),
        },
      ],
      assets: (Module) => ({ defineUse: { "header.search": () => <SearchBox search={Module} /> } }),
    },
    [routes, searchParams, assets],
  ),
);
