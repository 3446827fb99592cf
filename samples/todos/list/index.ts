import { createSelector } from "@reduxjs/toolkit";
import { currentApp, Modulist, hotSwap, inject, own, watch, watchers, type RootState } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { Adder } from "../adder/index.js";
import { Filter } from "../filter/index.js";
import { createModel } from "./model.js";
import { UNSAVED } from "./stored.js";
import { parseTodos } from "./todo.js";
import { TodoList } from "./TodoList.js";

/** Each instance has an adder and a stored entry of its own. All share the filter. */
export const List = inject([own(Adder), Filter, currentApp], (adder, filter, app) =>
  Modulist(
    {
      name: "list",
      model: createModel(adder),
      selectors: {
        module: (moduleState) => ({
          visible: createSelector(
            [(root: RootState) => moduleState(root).items, filter.selectors.show],
            (items, show) => items.filter(({ done }) => show === "all" || done === (show === "done")),
          ),
        }),
        filter: filter.selectors,
      },
      persist: ({ instance }) => ({
        pick: ["items"],
        legacy: { key: `todos.${instance}`, parse: (text) => ({ items: parseTodos(text) }) },
      }),
      watchers: (Module) => ({
        retry: watch(Module.selectors.items, async () => {
          if (Module.selectors.problem(app.store.getState()) !== UNSAVED) return;
          const { flush, isSaved } = app.feature(persist);
          await flush();
          if (isSaved(Module)) app.store.dispatch(Module.actions.setProblem(null));
        }),
      }),
      views: { module: TodoList, adder: adder.view },
    },
    [persist, watchers],
  ),
);

import.meta.hot?.accept(hotSwap(import.meta.hot, { List }));
