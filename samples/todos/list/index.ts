import { createSelector } from "@reduxjs/toolkit";
import { Modulist, hotSwap, inject, own, type RootState } from "redux-modulist";
import { Adder } from "../adder/index.js";
import { Filter } from "../filter/index.js";
import { Storage } from "../storage.js";
import { createModel } from "./model.js";
import { isTodoList } from "./todo.js";
import { TodoList } from "./TodoList.js";

/** Each instance has an adder of its own. All share the filter and the storage. */
export const List = inject([own(Adder), Filter, Storage], (adder, filter, storage) =>
  Modulist({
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
    lifecycle: ({ instance, actions, selectors }) => ({
      init({ app, dispatch, getState, signal }) {
        const key = `todos.${instance}`;
        // A hot swap runs `init` again, on state that is newer than what is stored.
        if (!selectors.restored(getState())) dispatch(actions.restore(storage.read(key, isTodoList)));

        let stored = selectors.items(getState());
        const unsubscribe = app.store.subscribe(() => {
          const items = selectors.items(getState());
          if (items === stored) return;
          stored = items;
          const saved = storage.write(key, items);
          if (saved !== selectors.saved(getState())) dispatch(actions.setSaved(saved));
        });
        signal.addEventListener("abort", unsubscribe);
      },
    }),
    views: { module: TodoList, adder: adder.view },
  }),
);

import.meta.hot?.accept(hotSwap(import.meta.hot, { List }));
