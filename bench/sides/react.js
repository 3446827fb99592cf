// A floor: the same components on useSyncExternalStore, with no store and no selectors.
import { createContext, useContext, useSyncExternalStore } from "react";
import { spanOf } from "../plan.js";

const Context = createContext();

export const define = (plan) => plan;
export const pathOf = ({ key }) => [key];

export function create(plan) {
  const state = Object.fromEntries(plan.map(({ key }) => [key, { count: 0 }]));
  const readers = plan.map(() => []);

  function hookOver(indexes) {
    const reader = { sum: 0 };
    for (const index of indexes) readers[index].push(reader);
    function subscribe(onChange) {
      reader.onChange = onChange;
      return () => (reader.onChange = undefined);
    }
    const read = () => reader.sum;
    return function useSum() {
      // Every binding finds its store so, and React does more for each sibling that reads a context.
      useContext(Context);
      return useSyncExternalStore(subscribe, read);
    };
  }

  return {
    store: { getState: () => state },
    adder:
      ({ key, index }) =>
      () => {
        state[key].count++;
        for (const reader of readers[index]) {
          reader.sum++;
          reader.onChange();
        }
      },
    wrap: (children) => children,
    hook: ({ index }) => hookOver([index]),
    sumHook: (_plan, index) => hookOver(spanOf(plan[index])),
  };
}
