import { createElement } from "react";
import {
  AppProvider,
  Modulist,
  createApp,
  inject,
  keyed,
  serializeSnapshot,
  useModule,
  useModuleState,
} from "../dist/speed/index.js";

const counter = (name) =>
  Modulist({
    name,
    model: Modulist.model({
      initialState: { count: 0 },
      reducers: {
        added(state, { payload }) {
          state.count += payload;
        },
      },
    }),
  });

const defineOne = ({ path, needs }, factories) =>
  inject(
    needs.map((index) => factories[index]),
    () => counter(path.join(".")),
  );

export function define(plan) {
  const factories = [];
  for (const entry of plan) factories.push(defineOne(entry, factories));
  return factories;
}

export async function create(factories) {
  const app = createApp({ modules: factories });
  await app.start();
  const { store } = app;
  const Item = () => counter("item");
  const selectCount = (state) => state.count;
  return {
    store,
    adder({ index }) {
      const { added } = app.get(factories[index]).actions;
      return () => store.dispatch(added(1));
    },
    async load(entry) {
      const { module } = await app.load(defineOne(entry, factories));
      return () => store.dispatch(module.actions.added(1));
    },
    loadKeyed: (keys) => app.load(keys.map((key) => keyed(Item, key))),
    serialize: () => serializeSnapshot(app.snapshot()),
    dispose: () => app.dispose(),
    wrap: (children) => createElement(AppProvider, { app }, children),
    hook({ index }, counts) {
      const module = app.get(factories[index]);
      const select = (state) => (counts.selectors++, state.count);
      return function useCount() {
        return useModuleState(module, select);
      };
    },
    useKeyed: (key) => useModuleState(useModule(keyed(Item, key)), selectCount),
    keyedState: () => store.getState()["item#"],
  };
}
