// A floor: the same components on useState, with no store.
import { useState } from "react";

export const define = (plan) => plan;
export const pathOf = ({ key }) => [key];

export function create(plan) {
  const state = Object.fromEntries(plan.map(({ key }) => [key, { count: 0 }]));
  const setters = new Map();
  return {
    store: { getState: () => state },
    adder:
      ({ key }) =>
      () =>
        setters.get(key)(++state[key].count),
    dispose() {},
    wrap: (children) => children,
    hook: ({ key }) =>
      function useCount() {
        const [count, setCount] = useState(0);
        setters.set(key, setCount);
        return count;
      },
    useKeyed: () => useState(0)[0],
  };
}
