import { init } from "@rematch/core";
import { onPlainStore } from "../sides/plain.js";

const model = () => ({
  state: { count: 0 },
  reducers: { added: (state, amount) => ({ ...state, count: state.count + amount }) },
});

export const pathOf = ({ key }) => [key];
export const define = (plan) => Object.fromEntries(plan.map(({ key }) => [key, model()]));

export function create(models) {
  const store = init({ models });
  function adder({ key }) {
    const { added } = store.dispatch[key];
    return () => added(1);
  }
  return {
    ...onPlainStore(store, pathOf),
    adder,
    load(entry) {
      store.addModel({ name: entry.key, ...model() });
      return adder(entry);
    },
  };
}
