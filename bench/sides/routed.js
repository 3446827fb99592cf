// A floor: Redux Toolkit's slices and store, under a root reducer that looks up the one slice concerned.
import { configureStore } from "@reduxjs/toolkit";
import { groupsOf } from "../plan.js";
import { fastestCopy } from "./copies.js";
import { sliceOf } from "./toolkit.js";

function levelOf(entries) {
  const initial = Object.fromEntries(entries);
  const keys = Object.keys(initial);
  const copy = fastestCopy(initial);
  return {
    initial,
    set(state, key, value) {
      const next = copy(state, keys);
      next[key] = value;
      return next;
    },
  };
}

export function define(plan) {
  const slices = plan.map(sliceOf);
  const routes = new Map(plan.map((entry) => [slices[entry.index].actions.added.type, entry]));
  const levels = new Map(
    groupsOf(plan).map(([name, entries]) => [
      name,
      levelOf(entries.map(({ key, index }) => [key, slices[index].getInitialState()])),
    ]),
  );
  const root = levels.get(undefined) ?? levelOf([...levels].map(([name, { initial }]) => [name, initial]));

  function reducer(state = root.initial, action) {
    const route = routes.get(action.type);
    if (!route) return state;
    const { group, key, index } = route;
    const parent = group ? state[group] : state;
    const next = levels.get(group).set(parent, key, slices[index].reducer(parent[key], action));
    return group ? root.set(state, group, next) : next;
  }
  return { slices, reducer };
}

export function create({ slices, reducer }) {
  const store = configureStore({ reducer });
  return {
    store,
    adder({ index }) {
      const { added } = slices[index].actions;
      return () => store.dispatch(added(1));
    },
  };
}
