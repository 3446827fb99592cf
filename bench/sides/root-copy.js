// A floor: no store and no reducer, only a new root with one value changed.
import { fastestCopy } from "./copies.js";

export const define = (plan) => plan.map(({ key }) => key);

export function create(keys) {
  let state = Object.fromEntries(keys.map((key) => [key, { count: 0 }]));
  const copy = fastestCopy(state);
  return {
    store: { getState: () => state },
    adder:
      ({ key }) =>
      () => {
        state = copy(state, keys);
        state[key] = { count: state[key].count + 1 };
      },
  };
}
