import { createElement } from "react";
import { Provider, useSelector } from "react-redux";
import { countAt, spanOf, summing } from "../plan.js";

/** The state as text for a page, escaped as the Redux guide to server rendering does it. */
export const serializeState = (store) => JSON.stringify(store.getState()).replace(/</g, "\\u003c");

export const sumAt = (plan, index, counts) =>
  summing(
    spanOf(plan[index]).map((at) => countAt(plan[at].path)),
    counts,
  );

/** What all sides on a plain store and react-redux have in common. */
export const onPlainStore = (store, pathOf = (entry) => entry.path) => ({
  store,
  serialize: () => serializeState(store),
  dispose() {},
  wrap: (children) => createElement(Provider, { store }, children),
  sumHook(plan, index, counts) {
    const select = sumAt(plan, index, counts);
    return function useSum() {
      return useSelector(select);
    };
  },
  hook(entry, counts) {
    const read = countAt(pathOf(entry));
    const select = (state) => (counts.selectors++, read(state));
    return function useCount() {
      return useSelector(select);
    };
  },
});
