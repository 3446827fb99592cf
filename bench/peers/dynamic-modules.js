import { combineReducers } from "redux";
import { createStore } from "redux-dynamic-modules-core";
import { groupsOf } from "../plan.js";
import { onPlainStore } from "../sides/plain.js";

function reducerOf({ key }) {
  const type = `${key}/added`;
  return (state = { count: 0 }, action) =>
    action.type === type ? { ...state, count: state.count + action.payload } : state;
}

const moduleOf = (id, reducer) => ({ id, reducerMap: { [id]: reducer } });

/** A module owns whole keys of the root, so a group is one module, and a late one cannot join it. */
export const pathOf = ({ key, path, late }) => (late ? [key] : path);

export function define(plan) {
  if (!plan[0].group) return plan.map((entry) => moduleOf(entry.key, reducerOf(entry)));
  return groupsOf(plan).map(([name, entries]) =>
    moduleOf(name, combineReducers(Object.fromEntries(entries.map((e) => [e.key, reducerOf(e)])))),
  );
}

export function create(modules) {
  // Its `dispose` is not called: these modules start nothing, and it would remove them one at a time.
  const store = createStore({}, ...modules);
  function adder({ key }) {
    const type = `${key}/added`;
    return () => store.dispatch({ type, payload: 1 });
  }
  return {
    ...onPlainStore(store),
    adder,
    load(entry) {
      store.addModule(moduleOf(entry.key, reducerOf(entry)));
      return adder(entry);
    },
  };
}
