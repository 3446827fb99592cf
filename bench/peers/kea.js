import { actions, connect, kea, key, path, reducers, resetContext, useValues } from "kea";
import { serializeState } from "../sides/plain.js";

const counter = () => [
  actions({ added: (amount) => ({ amount }) }),
  reducers({ count: [0, { added: (count, { amount }) => count + amount }] }),
];

const defineOne = (entry, logics) =>
  kea([path(entry.path), connect(entry.needs.map((index) => logics[index])), ...counter()]);

const item = kea([key(({ id }) => id), path((id) => ["item", id]), ...counter()]);

export function define(plan) {
  const logics = [];
  for (const entry of plan) logics.push(defineOne(entry, logics));
  return logics;
}

export function create(logics) {
  const { store } = resetContext();
  for (const logic of logics) logic.mount();
  const adderOf =
    ({ actions: { added } }) =>
    () =>
      added(1);
  return {
    store,
    adder: ({ index }) => adderOf(logics[index]),
    load(entry) {
      const logic = defineOne(entry, logics);
      logic.mount();
      return adderOf(logic);
    },
    serialize: () => serializeState(store),
    // Kea's way to clear up between requests, and far cheaper than unmounting each logic.
    dispose: () => resetContext({ createStore: false }),
    wrap: (children) => children,
    hook: ({ index }) =>
      function useCount() {
        return useValues(logics[index]).count;
      },
    useKeyed: (id) => useValues(item({ id })).count,
    keyedState: () => store.getState().item,
  };
}
