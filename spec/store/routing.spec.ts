import { combineReducers, createReducer, freeze } from "@reduxjs/toolkit";
import { expect } from "chai";
import fc from "fast-check";
import { createApp, inject, keyed, Modulist } from "redux-modulist";

const TYPES = ["a", "b", "c", "d"];
const initialState = { n: 1 };
// Not commutative, so a case that is missed, repeated or out of order shows.
const mix =
  (salt) =>
  (state, { payload = 0 }) => ({ n: (state.n * 31 + salt + payload) % 1_000_003 });

/** One behaviour twice: as a module's config, and as a reducer that knows nothing of the library. */
function behaviour({ style, types }, instance) {
  if (style === "plain" || style === "declared") {
    const hears = (type) => (style === "plain" ? !types.includes(type) : types.includes(type));
    const reducer = (state = initialState, action) => (hears(action.type) ? mix(1)(state, action) : state);
    return {
      config: { reducers: Modulist.reducer(reducer, style === "plain" ? undefined : types) },
      reducer,
    };
  }
  const extraReducers = (on) => {
    for (const type of types) on.addCase(type, mix(2));
    if (style === "matcher") on.addMatcher(({ payload }) => payload % 2 === 1, mix(3));
    if (style === "default") on.addDefaultCase(mix(4));
  };
  return {
    config: { model: Modulist.model({ initialState, reducers: { own: mix(5) }, extraReducers }) },
    reducer: createReducer(initialState, (on) => extraReducers(on.addCase(`${instance}/own`, mix(5)))),
  };
}

const part = fc.record({
  groups: fc.array(fc.constantFrom("g", "h"), { maxLength: 2 }),
  keys: fc.oneof(
    { weight: 8, arbitrary: fc.constant([undefined]) },
    { weight: 3, arbitrary: fc.subarray(["", "x", "x.y", "7"], { minLength: 1 }) },
    { weight: 1, arbitrary: fc.constant(Array.from({ length: 131 }, (_, at) => `k${at}`)) },
  ),
  style: fc.constantFrom("cases", "matcher", "default", "plain", "declared"),
  types: fc.subarray(TYPES),
  needs: fc.array(fc.nat(), { maxLength: 2 }),
});

const step = fc.record({
  act: fc.constantFrom(
    "shared",
    "shared",
    "own",
    "own",
    "unknown",
    "load",
    "rewind",
    "drop",
    "clone",
    "wipe",
  ),
  pick: fc.nat(),
  payload: fc.nat(9),
});

function instancesOf(parts) {
  const all = [];
  parts.forEach((each, at) => {
    const name = [...each.groups, `m${at}`].join(".");
    const needs = all.length ? each.needs.map((pick) => all[pick % all.length]) : [];
    const Factory = inject(
      needs.map(({ ref }) => ref),
      () => Modulist({ name, ...behaviour(each, name).config }),
    );
    for (const key of each.keys) {
      const [ref, instance, path] =
        key === undefined
          ? [Factory, name, name.split(".")]
          : [keyed(Factory, key), `${name}#${key}`, [...`${name}#`.split("."), key]];
      all.push({ ref, instance, path, reducer: behaviour(each, instance).reducer });
    }
  });
  return all;
}

function combine(instances, depth = 0) {
  if (instances[0]?.path.length === depth) return instances[0].reducer;
  const keys = [...new Set(instances.map(({ path }) => path[depth]))];
  const below = (key) =>
    combine(
      instances.filter(({ path }) => path[depth] === key),
      depth + 1,
    );
  return combineReducers(Object.fromEntries(keys.map((key) => [key, below(key)])));
}

function without(state, [key, ...rest]) {
  const { [key]: inner, ...others } = state;
  return rest.length && inner ? { ...others, [key]: without(inner, rest) } : others;
}

function check(parts, steps) {
  const all = instancesOf(parts);
  const history = [];
  let expected, reference, foreign;
  const seen = [];
  // Frozen states make any mutation throw, in either reducer.
  const wrapReducer = (reducer) => (state, action) => {
    seen.push(action);
    return freeze(reducer(foreign ? foreign(state) : state, action), true);
  };
  function compare() {
    reference = combine(all.filter(({ ref }) => app.has(ref)));
    for (const action of seen.splice(0)) expected = reference(foreign ? foreign(expected) : expected, action);
    expect(app.store.getState()).to.deep.equal(expected);
    history.push([app.store.getState(), JSON.stringify(app.store.getState())]);
    foreign = undefined;
  }

  const modules = all.filter((_, at) => at % 50 !== 2).map(({ ref }) => ref);
  const app = createApp({ modules, wrapReducer, middleware: () => [] });
  // The store's first action comes before any module.
  seen.shift();
  compare();

  for (const { act, pick, payload } of steps) {
    const { instance, path } = all[pick % all.length];
    const [past] = history[pick % history.length];
    const [before, expectedBefore] = [app.store.getState(), expected];
    foreign = {
      rewind: () => past,
      drop: (state) => without(state, path.slice(0, 1 + (payload % path.length))),
      clone: (state) => structuredClone(state),
      wipe: () => undefined,
    }[act];
    const isForeign = !!foreign;
    const type = { own: `${instance}/own`, unknown: "unknown" }[act] ?? TYPES[pick % TYPES.length];
    if (act === "load") app.load((all.find(({ ref }) => !app.has(ref)) ?? all[0]).ref);
    else app.store.dispatch({ type, payload });
    compare();
    if (!isForeign) expect(app.store.getState() === before).to.equal(expected === expectedBefore);
  }
  for (const [state, text] of history) expect(JSON.stringify(state)).to.equal(text);
}

describe("routing", () => {
  it("gives the state that combineReducers gives, and never changes an earlier one", function () {
    this.timeout(120_000);
    const scenario = [
      fc.array(part, { minLength: 1, maxLength: 8 }),
      fc.array(step, { minLength: 8, maxLength: 25 }),
    ];
    fc.assert(fc.property(...scenario, check), { seed: 20_261, numRuns: 150 });
  });

  it("copies only the path to the state that changed", () => {
    const named = (name) => () =>
      Modulist({ name, ...behaviour({ style: "cases", types: [] }, name).config });
    const { store } = createApp({ modules: ["g.a", "g.b", "h.c"].map(named) });
    const before = store.getState();
    store.dispatch({ type: "g.a/own" });
    const after = store.getState();
    expect([after.g.a === before.g.a, after.g.b === before.g.b, after.h === before.h]).to.deep.equal([
      false,
      true,
      true,
    ]);
  });
});
