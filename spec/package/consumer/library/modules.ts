// A user's own library. Nothing that it exports is annotated, so the compiler must name every inferred type.
import { createAction } from "@reduxjs/toolkit";
import {
  Modulist,
  createApp,
  inject,
  keyed,
  lazy,
  optional,
  own,
  provideValue,
  stateOf,
  token,
} from "redux-modulist";

export const Api = token<{ list(): Promise<string[]> }>("Api");

export const Adder = () =>
  Modulist({
    name: "adder",
    actions: { module: Modulist.actions(["ADD"], (types) => ({ add: createAction<string>(types.ADD) })) },
    views: { module: (props: { label: string }) => props.label },
  });

export const Todos = inject([Adder, Api], (adder, api) =>
  Modulist({
    name: "todos",
    model: Modulist.model({
      initialState: { items: [] as string[] },
      reducers: {
        cleared(state) {
          state.items = [];
        },
      },
      effects: { fetchAll: async () => ({ items: await api.list() }) },
    }),
    views: { module: () => null, adder: adder.view },
  }),
);

export const Settings = () =>
  Modulist({ name: "settings", config: { module: (module) => `token_${module.instance}` } }, [
    { feature: "config" },
  ]);

export const references = [
  keyed(Todos, "a"),
  own(Adder),
  optional(Api),
  lazy("todos", async () => Todos),
] as const;
export const binding = provideValue(Api, { list: async () => [] });
export const app = createApp({ modules: [Todos], bindings: [binding] });
export const todos = app.get(Todos);
export const itemCount = stateOf(todos, app.store.getState()).items.length;
export const bound = app.bind(Todos);
export const { actions, selectors, reducer, view } = todos;
