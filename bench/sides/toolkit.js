import { combineSlices, configureStore, createSlice } from "@reduxjs/toolkit";
import { groupsOf } from "../plan.js";
import { onPlainStore, sumAt } from "./plain.js";

export const sliceOf = ({ key }) =>
  createSlice({
    name: key,
    initialState: { count: 0 },
    reducers: {
      added(state, { payload }) {
        state.count += payload;
      },
    },
  });

/** Slices and reducers are made once, and only the store for each request, as its docs advise. */
export function define(plan) {
  const slices = plan.map(sliceOf);
  if (!plan[0].group) return { slices, reducer: combineSlices(...slices) };
  const groups = Object.fromEntries(
    groupsOf(plan).map(([name, entries]) => [name, combineSlices(...entries.map((e) => slices[e.index]))]),
  );
  return { slices, groups, reducer: combineSlices(groups) };
}

export function create({ slices, groups, reducer }) {
  const store = configureStore({ reducer });
  const adderOf =
    ({ actions: { added } }) =>
    () =>
      store.dispatch(added(1));
  return {
    ...onPlainStore(store),
    adder: ({ index }) => adderOf(slices[index]),
    load(entry) {
      const slice = sliceOf(entry);
      (groups?.[entry.group] ?? reducer).inject(slice);
      store.dispatch({ type: "injected" });
      return adderOf(slice);
    },
  };
}

/** One subscription that checks every watcher, which is less work than the listener middleware does. */
export function createWatching(plan, counts, onChange) {
  const app = create(define(plan));
  const selectors = plan.map(({ index }) => sumAt(plan, index, counts));
  const sums = selectors.map((select) => select(app.store.getState()));
  app.store.subscribe(() => {
    const state = app.store.getState();
    selectors.forEach((select, index) => {
      const sum = select(state);
      if (sum !== sums[index]) onChange(index, (sums[index] = sum));
    });
  });
  return app;
}
