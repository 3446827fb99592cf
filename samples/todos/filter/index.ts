import { Modulist, hotSwap, inject } from "redux-modulist";
import { shortcuts } from "../shortcuts.js";
import { FilterBar } from "./FilterBar.js";

const initialState: { show: "all" | "open" | "done" } = { show: "all" };

/** One for the app, so both lists follow it. */
export const Filter = inject([], () =>
  Modulist(
    {
      name: "filter",
      model: Modulist.model({ initialState }),
      shortcuts: ({ actions }) => ({
        1: actions.setShow("all"),
        2: actions.setShow("open"),
        3: actions.setShow("done"),
      }),
      views: FilterBar,
    },
    [shortcuts],
  ),
);

import.meta.hot?.accept(hotSwap(import.meta.hot, { Filter }));
