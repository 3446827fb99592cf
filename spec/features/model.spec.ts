import { createAction, createAsyncThunk, createSlice } from "@reduxjs/toolkit";
import { expect } from "chai";
import { List } from "immutable";
import { createApp, inject, Modulist } from "redux-modulist";
import { counter, refusal } from "../module/support.js";

function boot(options, config = {}) {
  const Model = () => Modulist({ name: "m", model: Modulist.model(options), ...config });
  const app = createApp({
    modules: [Model],
    middleware: (getDefault) => getDefault({ serializableCheck: false }),
  });
  return {
    ...app.bind(Model),
    module: app.get(Model),
    dispatch: app.store.dispatch,
    state: () => app.store.getState().m,
  };
}

describe("a model", () => {
  it("has a selector and a setter for each key, except those that start with an underscore", () => {
    const { module, actions, values } = boot({ initialState: () => ({ userName: "", _secret: 1 }) });
    actions.setUserName("ada");
    expect(values.userName).to.equal("ada");
    expect(module.selectors).to.have.all.keys("userName");
    expect(module.actions.types).to.deep.equal({ setUserName: "m/setUserName" });
  });

  it("lets what is declared win over what is generated", async () => {
    const { actions, values, state } = boot(
      {
        initialState: { a: 0, b: 0, c: 0 },
        reducers: { setA: (state) => void (state.a = "reducer") },
        effects: { setB: () => ({ b: "effect" }) },
      },
      {
        actions: Modulist.actions([], () => ({ setC: () => ({ type: "mine" }) })),
        selectors: () => ({ c: () => "selector" }),
      },
    );
    await Promise.all([actions.setA(1), actions.setB(1), actions.setC(1)]);
    expect([state(), values.c]).to.deep.equal([{ a: "reducer", b: "effect", c: 0 }, "selector"]);
  });

  it("takes case reducers with prepare", () => {
    const add = { prepare: (a, b) => ({ payload: a + b }), reducer: (state, { payload }) => state + payload };
    const { actions, state } = boot({ initialState: 1, reducers: { add } });
    actions.add(2, 3);
    expect(state()).to.equal(6);
  });

  it("gives the actions and states that createSlice gives, whichever action comes first", () => {
    const reducers = {
      push: (state, { payload }) => void state.list.push(payload),
      keep: () => undefined,
      clear: () => ({ list: [] }),
      tag: {
        prepare: (text) => ({ payload: text, meta: { at: 1 }, error: false }),
        reducer: (state, { meta }) => void state.list.push(meta),
      },
    };
    const names = [...Object.keys(reducers), "unknown"];
    for (const first of names) {
      const slice = createSlice({ name: "m", initialState: { list: [0] }, reducers });
      const { module, dispatch, state } = boot({ initialState: { list: [0] }, reducers });
      let expected = slice.getInitialState();
      for (const name of [first, ...names]) {
        const [ours, theirs] = [module, slice].map(
          ({ actions }) => actions[name]?.("a") ?? { type: "m/unknown" },
        );
        const [before, expectedBefore] = [state(), expected];
        dispatch(ours);
        expected = slice.reducer(expected, theirs);
        expect([ours, state(), state() === before]).to.deep.equal([
          theirs,
          expected,
          expected === expectedBefore,
        ]);
        expect(Object.isFrozen(state().list)).to.equal(true);
      }
    }
  });

  const states = {
    "an array": [[], (state) => void state.push(1), [1]],
    "a primitive": [0, (state) => state + 1, 1],
    "a null": [null, () => ({ id: 1 }), { id: 1 }],
    "an Immutable.js": [List(), (state) => state.push(1), [1]],
  };
  for (const [what, [initialState, change, expected]] of Object.entries(states)) {
    it(`holds ${what} state, which has no setters, and which an effect replaces`, async () => {
      const { module, actions, state } = boot({
        initialState,
        reducers: { change },
        effects: { clear: () => initialState },
      });
      actions.change();
      expect(JSON.stringify(state())).to.equal(JSON.stringify(expected));
      expect(module.actions).to.have.all.keys("change", "clear", "types");
      await actions.clear();
      expect(state()).to.equal(initialState);
    });
  }

  it("keeps nothing of an effect's earlier result if the state starts as null", async () => {
    const { actions, state } = boot({ initialState: null, effects: { signIn: (user) => user } });
    await actions.signIn({ name: "ada", isAdmin: true });
    await actions.signIn({ name: "bob" });
    expect(state()).to.deep.equal({ name: "bob" });
  });

  it("freezes an effect's result, whether it is merged or replaces the state", async () => {
    for (const initialState of [{ user: null }, null]) {
      const { actions, state } = boot({ initialState, effects: { load: () => ({ user: { name: "ada" } }) } });
      await actions.load();
      expect([state().user.name, Object.isFrozen(state().user)]).to.deep.equal(["ada", true]);
    }
  });

  it("selects undefined for a key once an object state has become null", () => {
    const { actions, values } = boot({ initialState: { id: 1 }, reducers: { clear: () => null } });
    actions.clear();
    expect(values.id).to.equal(undefined);
  });

  it("reacts to another module", () => {
    const Count = () => counter("count");
    const Log = inject([Count], (count) =>
      Modulist({
        name: "log",
        model: Modulist.model({
          initialState: [],
          extraReducers: (on) => on.addCase(count.actions.add, (log, { payload }) => void log.push(payload)),
        }),
      }),
    );
    const app = createApp({ modules: [Log] });
    app.bind(Count).actions.add(2);
    expect(app.store.getState()).to.deep.equal({ count: { count: 2 }, log: [2] });
  });

  const note =
    (word) =>
    (log, { type }) =>
      void (type.startsWith("@") || log.push(word));

  it("takes cases, matchers and a default case", () => {
    const { dispatch, state } = boot({
      initialState: [],
      extraReducers: (on) =>
        on
          .addCase("a", note("case"))
          .addMatcher(({ meta }) => meta, note("matcher"))
          .addDefaultCase(note("default")),
    });
    for (const action of [{ type: "a", meta: true }, { type: "b", meta: true }, { type: "c" }])
      dispatch(action);
    expect(state()).to.deep.equal(["case", "matcher", "matcher", "default"]);
  });

  it("takes addAsyncThunk", async () => {
    const thunk = createAsyncThunk("load", (fails) => (fails ? Promise.reject(new Error("no")) : 1));
    const { dispatch, state } = boot({
      initialState: [],
      extraReducers: (on) =>
        on.addAsyncThunk(thunk, {
          pending: note("pending"),
          fulfilled: note("done"),
          settled: note("settled"),
        }),
    });
    await dispatch(thunk(false));
    await dispatch(thunk(true));
    expect(state()).to.deep.equal(["pending", "done", "settled", "pending", "settled"]);
  });

  const keep = (state) => state;
  const model = (options) => Modulist.model({ initialState: 0, ...options });
  const wrong = {
    "bare options": [{ initialState: 0 }, "Modulist.model({"],
    "no options": [Modulist.model(), "takes an object"],
    "no initial state": [Modulist.model({}), "no initialState"],
    "a misspelt option": [model({ effect: {} }), 'Did you mean "effects"?'],
    "extraReducers as an object": [model({ extraReducers: {} }), "(on) =>"],
    "a case reducer that is no function": [model({ reducers: { a: {} } }), '"a" is not a case reducer'],
    "an effect that is no function": [model({ effects: { a: 1 } }), '"a" is not a function'],
    "one name for a reducer and an effect": [
      model({ reducers: { a: keep }, effects: { a: keep } }),
      "Rename one",
    ],
    "a reducer called types": [model({ reducers: { types: keep } }), "actions.types"],
    "an effect called types": [model({ effects: { types: keep } }), "actions.types"],
    "a case for a creator with no type": [
      model({ extraReducers: (on) => on.addCase(keep, keep) }),
      "createAction",
    ],
    "a case for undefined": [model({ extraReducers: (on) => on.addCase(undefined, keep) }), "createAction"],
    "two cases for one type": [
      model({ extraReducers: (on) => on.addCase("a", keep).addCase(createAction("a"), keep) }),
      "two reducers",
    ],
    "dependency entries": [{ module: model({}), other: {} }, "no dependency entries"],
  };
  for (const [what, [value, text]] of Object.entries(wrong)) {
    it(`refuses ${what}`, () => {
      refusal(
        () => Modulist({ name: "a", model: value }),
        { code: "BAD_DECLARATION", feature: "model" },
        text,
      );
    });
  }
});
