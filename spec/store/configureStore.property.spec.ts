import {
  autoBatchEnhancer,
  combineReducers,
  combineSlices,
  configureStore,
  SHOULD_AUTOBATCH,
} from "@reduxjs/toolkit";
import { expect } from "chai";
import fc from "fast-check";
import { createApp } from "redux-modulist";
import { counter } from "../module/support.js";
import { useCleanConsole } from "../support/console.js";

const KEYS = ["a", "b", "c", "d"];

const sliceAt =
  (key) =>
  (state = { n: 0 }, action) => {
    if (action.key !== key) return state;
    if (action.type === "throw") throw new Error(`thrown by ${key}`);
    return action.type === "add" ? { n: state.n + 1 } : state;
  };
const mapOf = (keys) => Object.fromEntries(keys.map((key) => [key, sliceAt(key)]));

/** Each makes a root reducer that starts with these keys. */
const ROOTS = {
  map: mapOf,
  combineReducers: (keys) => combineReducers(mapOf(keys)),
  combineSlices: (keys) => combineSlices(mapOf(keys)),
  signOut(keys) {
    const root = combineReducers(mapOf(keys));
    return (state, action) => root(action.type === "signOut" ? undefined : state, action);
  },
  byHand(keys) {
    const initial = Object.fromEntries(keys.map((key) => [key, { n: 0 }]));
    return (state = initial, { type, key }) => {
      if (type === "add") return { ...state, [key]: { n: (state[key]?.n ?? 0) + 1 } };
      if (type !== "remove") return type === "signOut" ? initial : state;
      return key in state
        ? Object.fromEntries(Object.entries(state).filter(([each]) => each !== key))
        : state;
    };
  },
};

const key = fc.constantFrom(...KEYS);
const keys = fc.subarray(KEYS, { minLength: 1 });
const action = fc.record({
  type: fc.constantFrom("add", "add", "add", "remove", "signOut", "other", "throw"),
  key,
  meta: fc.boolean().map((isBatched) => ({ [SHOULD_AUTOBATCH]: isBatched })),
});
const step = fc.oneof(
  { weight: 5, arbitrary: fc.record({ dispatch: action }) },
  fc.record({ thunk: fc.array(action, { maxLength: 3 }) }),
  fc.record({ subscribe: fc.constantFrom("listens", "leaves", "removes", "subscribes", "dispatches") }),
  fc.record({ unsubscribe: fc.nat(5) }),
  fc.record({ replace: fc.constantFrom(...Object.keys(ROOTS).slice(1)), keys }),
  fc.record({ inject: key }),
  fc.constant({ frame: true }),
);
const plan = fc.record({
  root: fc.constantFrom(...Object.keys(ROOTS)),
  keys,
  preloaded: fc.nat(4),
  hasLogger: fc.boolean(),
  hasEnhancer: fc.boolean(),
  steps: fc.array(step, { maxLength: 30, size: "max" }),
});

/** Plays a plan on a store, and gives all that its user could see. */
function play(makeStore, { root, keys, preloaded, hasLogger, hasEnhancer, steps }) {
  const log = [];
  const frames = [];
  const leaves = [];
  const logger = (api) => (next) => (action) => {
    if (!action.type.startsWith("@modulist/")) log.push(["middleware", action.type, own(api.getState())]);
    return next(action);
  };
  const counting = (create) => (reducer, state) => {
    const store = create(reducer, state);
    return { ...store, subscribe: (listener) => (log.push("enhancer"), store.subscribe(listener)) };
  };
  const own = ({ module: _, ...state }) => state;

  let reducer = ROOTS[root](keys);
  const store = makeStore({
    reducer,
    preloadedState: preloaded
      ? Object.fromEntries(keys.slice(0, preloaded).map((key) => [key, { n: 9 }]))
      : undefined,
    middleware: (getDefault) => getDefault().concat(hasLogger ? [logger] : []),
    enhancers: (getDefault) =>
      getDefault({ autoBatch: false }).concat(
        autoBatchEnhancer({ type: "callback", queueNotification: (notify) => frames.push(notify) }),
        hasEnhancer ? [counting] : [],
      ),
  });

  // The root object is ours. So it is not the very object that a root by hand returns again, or copies for nothing.
  const comparesRoots = ![root, ...steps.map((step) => step.replace)].includes("byHand");
  let previous;
  function look(who) {
    const state = store.getState();
    log.push([who, own(state), comparesRoots && state === previous]);
    previous = state;
  }

  function subscribe(habit) {
    const id = leaves.length;
    let calls = 0;
    leaves.push(
      store.subscribe(() => {
        look(id);
        if (calls++) return;
        if (habit === "leaves") leaves[id]();
        if (habit === "removes") leaves[id + 1]?.();
        if (habit === "subscribes") subscribe("listens");
        if (habit === "dispatches") store.dispatch({ type: "add", key: "a" });
      }),
    );
  }

  function take(step) {
    if (step.dispatch) return store.dispatch(step.dispatch);
    if (step.thunk)
      return store.dispatch((dispatch, getState) => (step.thunk.map(dispatch), own(getState())));
    if (step.subscribe) return subscribe(step.subscribe);
    if (step.replace) return store.replaceReducer((reducer = ROOTS[step.replace](step.keys)));
    if (step.inject)
      return void reducer.inject?.(
        { reducerPath: step.inject, reducer: sliceAt(step.inject) },
        { overrideExisting: true },
      );
    if (step.frame) return frames.splice(0).forEach((notify) => notify());
    return leaves[step.unsubscribe]?.();
  }

  look("start");
  for (const step of steps) {
    try {
      log.push(take(step));
    } catch (error) {
      log.push(error.message);
    }
    look("step");
  }
  return log;
}

describe("createApp's store, beside that of configureStore", () => {
  useCleanConsole();

  for (const [what, modules] of [
    ["alone", []],
    ["with a module", [() => counter("module")]],
  ]) {
    it(`gives the same states, results and notifications, ${what}`, function () {
      this.timeout(60_000);
      const makeStore = (options) => createApp({ ...options, modules }).store;
      fc.assert(
        fc.property(plan, (plan) => void expect(play(makeStore, plan)).to.eql(play(configureStore, plan))),
        { seed: 12, numRuns: 400 },
      );
    });
  }
});
