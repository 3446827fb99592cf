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
  useValues,
  watchers,
} from "redux-modulist";
import { summing } from "../plan.js";

export const counter = (name, more, kinds) =>
  Modulist(
    {
      name,
      model: Modulist.model({
        initialState: { count: 0 },
        reducers: {
          added(state, { payload }) {
            state.count += payload;
          },
        },
      }),
      ...more,
    },
    kinds,
  );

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

/** Each module also has the selector `sum` and, with `onChange`, a watcher of it. */
export function defineSums(plan, counts, onChange) {
  const factories = [];
  for (const { index, path, needs } of plan) {
    const factory = (...dependencies) => {
      const others = dependencies.slice(0, 2).map(({ selectors }) => selectors.count);
      const selectors = (own) => ({ sum: summing([(root) => own(root).count, ...others], counts) });
      const watching = (module) => ({ sum: [module.selectors.sum, (sum) => onChange(index, sum)] });
      return onChange
        ? counter(path.join("."), { selectors, watchers: watching }, [watchers])
        : counter(path.join("."), { selectors });
    };
    factories.push(
      inject(
        needs.map((at) => factories[at]),
        factory,
      ),
    );
  }
  return factories;
}

export const createWatching = (plan, counts, onChange) => create(defineSums(plan, counts, onChange));

export async function create(factories, features) {
  const app = createApp({ modules: factories, features });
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
    feature: app.feature,
    dispose: () => app.dispose(),
    wrap: (children) => createElement(AppProvider, { app }, children),
    hook({ index }, counts) {
      const module = app.get(factories[index]);
      const select = (state) => (counts.selectors++, state.count);
      return function useCount() {
        return useModuleState(module, select);
      };
    },
    sumHook(_plan, index) {
      const module = app.get(factories[index]);
      return function useSum() {
        return useValues(module).sum;
      };
    },
    useKeyed: (key) => useModuleState(useModule(keyed(Item, key)), selectCount),
    keyedState: () => store.getState()["item#"],
  };
}
