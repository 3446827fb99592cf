import {
  combineReducers,
  configureStore,
  createAction,
  createAsyncThunk,
  createSelector,
  createSlice,
} from "@reduxjs/toolkit";
import { expect } from "chai";
import { Map as ImmutableMap } from "immutable";
import { createApp, keyed, Modulist } from "redux-modulist";
import { refusal } from "../module/support.js";
import { useCleanConsole } from "../support/console.js";

function boot(options, name = "m", more = {}) {
  const Model = () => Modulist({ name, model: Modulist.model(options) });
  const middleware = (getDefault) => getDefault({ serializableCheck: false });
  const app = createApp({ modules: [Model], middleware, ...more });
  const state = () => app.store.getState()[name];
  return { ...app.bind(Model), app, Model, module: app.get(Model), dispatch: app.store.dispatch, state };
}

const refuses = (options, text) =>
  refusal(
    () => Modulist({ name: "a", model: Modulist.model({ initialState: {}, ...options }) }),
    { code: "BAD_DECLARATION", feature: "model" },
    text,
  );

describe("a model with the options of createSlice", () => {
  useCleanConsole();

  const options = {
    initialState: { items: ["a"] },
    reducers: (create) => ({
      cleared: create.reducer(() => ({ items: [] })),
      joined: create.preparedReducer(
        (first, second) => ({ payload: first + second }),
        (state, { payload }) => void state.items.push(payload),
      ),
    }),
    extraReducers: (on) =>
      on
        .addCase("other", (state) => void state.items.push("case"))
        .addMatcher(
          ({ type }) => type.endsWith("cleared"),
          (state) => void state.items.push("matcher"),
        )
        .addDefaultCase((state, { type }) => void (type.startsWith("@") || state.items.push("default"))),
    selectors: {
      count: (state) => state.items.length,
      has: (state, item) => state.items.includes(item),
      without: createSelector([(state) => state.items, (_, item) => item], (items, item) =>
        items.filter((each) => each !== item),
      ),
    },
  };

  it("gives the same actions, states and selected values", () => {
    const slice = createSlice({ name: "m", ...options });
    const store = configureStore({ reducer: { m: slice.reducer } });
    const { app, module, dispatch } = boot(options);
    const script = ({ actions }) => [
      actions.joined("b", "c"),
      { type: "other" },
      actions.cleared(),
      { type: "none" },
    ];
    const read = ({ selectors }, root) => [root, selectors.count(root), selectors.has(root, "bc")];
    expect(script(module)).to.eql(script(slice));
    for (const action of script(slice)) {
      for (const each of [dispatch, store.dispatch]) each(action);
      expect(read(module, app.store.getState())).to.eql(read(slice, store.getState()));
    }
  });

  it("binds its selectors as values or as functions, and lets them win over generated ones", () => {
    const { values } = boot({ ...options, selectors: { ...options.selectors, items: () => "mine" } });
    expect([values.count, values.has("a"), values.without("a"), values.items]).to.eql([1, true, [], "mine"]);
  });

  it("refuses create.asyncThunk, as createSlice does, and says what to write", () => {
    const reducers = (create) => ({ load: create.asyncThunk(async () => 1) });
    expect(() => createSlice({ name: "a", initialState: {}, reducers })).to.throw();
    refuses({ reducers }, "`effects`");
  });

  it("says what takes the place of name and reducerPath", () => {
    for (const key of ["name", "reducerPath"]) refuses({ [key]: "a" }, "the module's `name`");
  });

  it("refuses a selector that is no function, and reducers that give no object", () => {
    refuses({ selectors: { count: 1 } }, '"count" is not a function');
    refuses({ reducers: () => undefined }, "object of case reducers");
  });

  it("runs a case that is declared for a setter's type in place of the setter", () => {
    const extraReducers = (on) =>
      on.addCase("m/setAge", (state, { payload }) => void (state.age = Math.max(0, payload)));
    const { actions, values } = boot({ initialState: { age: 1, name: "" }, extraReducers });
    actions.setAge(-5);
    actions.setName("ada");
    expect([values.age, values.name]).to.eql([0, "ada"]);
  });
});

describe("a model whose initialState is a function", () => {
  useCleanConsole();
  let token, calls;
  const options = { initialState: () => (calls++, { token }) };
  beforeEach(() => ([token, calls] = ["ada", 0]));

  it("calls it once to start, and again for each reset", () => {
    const { app, Model, values } = boot(options);
    expect([values.token, calls]).to.eql(["ada", 1]);
    token = null;
    app.reset();
    expect([values.token, calls]).to.eql([null, 2]);
    token = "bob";
    app.reset(Model);
    expect(values.token).to.equal("bob");
  });

  it("calls it again if it started from stored state", () => {
    const { app, values } = boot(options, "m", { preloadedState: { m: { token: "ada" } } });
    token = null;
    app.reset();
    expect(values.token).to.equal(null);
  });

  it("calls it again when a store wired by hand drops its state", () => {
    const { reducer, selectors } = Modulist({ name: "m", model: Modulist.model(options) });
    const all = combineReducers({ reducer });
    const store = configureStore({
      reducer: (state, action) => all(action.type === "out" ? undefined : state, action),
    });
    token = null;
    store.dispatch({ type: "out" });
    expect(selectors.token(store.getState())).to.equal(null);
  });
});

describe("a model with merge", () => {
  useCleanConsole();
  const initialState = { a: 0, b: 0, c: 0 };

  it("merges what a case reducer returns, and still takes edits of the draft", () => {
    const reducers = {
      one: () => ({ a: 1 }),
      two: { prepare: (b) => ({ payload: b }), reducer: (_, { payload }) => ({ b: payload }) },
      drop: (state) => void delete state.c,
    };
    const { actions, state } = boot({ initialState, merge: true, reducers });
    actions.one();
    actions.two(2);
    actions.drop();
    const before = state();
    actions.one();
    expect(state()).to.eql({ a: 1, b: 2 }).and.equal(before);
  });

  it("merges in extraReducers too", () => {
    const extraReducers = (on) =>
      on
        .addCase(createAction("x"), () => ({ a: 1 }))
        .addMatcher(
          ({ meta }) => meta,
          () => ({ b: 1 }),
        )
        .addDefaultCase((_, { payload = 0 }) => ({ c: payload }));
    const { dispatch, state } = boot({ initialState, merge: true, extraReducers });
    dispatch({ type: "x", meta: true });
    dispatch({ type: "y", payload: 1 });
    expect(state()).to.eql({ a: 1, b: 1, c: 1 });
  });

  it("merges in addAsyncThunk", async function () {
    let hasMethod;
    const load = createAsyncThunk("load", () => 1);
    const cases = { pending: () => ({ a: 1 }), fulfilled: undefined, settled: () => ({ b: 1 }) };
    const extraReducers = (on) => (hasMethod = on.addAsyncThunk?.(load, cases));
    const { dispatch, state } = boot({ initialState, merge: true, extraReducers });
    if (!hasMethod) this.skip();
    await dispatch(load());
    expect(state()).to.eql({ a: 1, b: 1, c: 0 });
  });

  it("is refused unless the state is a plain object and the option a boolean", () => {
    refuses({ initialState: [], merge: true }, "needs a plain object");
    refuses({ merge: "deep" }, "not true or false");
  });
});

describe("a model warns", () => {
  const { expectConsole, messages } = useCleanConsole();

  it("of the keys that a case reducer's result leaves out, once for all its instances", () => {
    expectConsole(/module "partial".*"partial\/keep" returned a state without "b"[^]*merge: true/);
    const model = Modulist.model({ initialState: { a: 0, b: 0 }, reducers: { keep: ({ a }) => ({ a }) } });
    const Partial = () => Modulist({ name: "partial", model });
    const refs = [keyed(Partial, "x"), keyed(Partial, "y")];
    const app = createApp({ modules: refs });
    for (const ref of refs) app.bind(ref).actions.keep();
    expect([messages.length, app.store.getState()["partial#"].x]).to.eql([1, { a: 0 }]);
  });

  it("of the same in extraReducers", () => {
    expectConsole(/"out" returned a state without "a", "b"/);
    const extraReducers = (on) => on.addCase("out", () => ({}));
    boot({ initialState: { a: 0, b: 0 }, extraReducers }).dispatch({ type: "out" });
  });

  it("of nothing when a key is deleted, an entry removed, or the state takes another shape", () => {
    const reducers = {
      put: (state) => ({ ...state, entry: 1 }),
      remove: ({ entry: _, ...rest }) => rest,
      drop: (state) => (delete state.a, state),
      done: () => ({ data: 1 }),
    };
    const { actions } = boot({ initialState: { a: 0, b: 0 }, reducers });
    for (const name of Object.keys(reducers)) actions[name]();
    expect(messages).to.eql([]);
  });

  it("when an effect or a case reducer puts a plain object in place of an Immutable.js map", async () => {
    expectConsole(/"map\/load\/fulfilled" replaced the state/, /"map\/put" replaced the state/);
    const { app, actions, state } = boot(
      {
        initialState: ImmutableMap({ a: 1, b: 1 }),
        reducers: { put: () => ({ a: 5 }) },
        effects: { load: () => ({ a: 5 }), edit: () => (map) => map.merge({ a: 5 }) },
      },
      "map",
    );
    await actions.edit();
    expect([state().toJS(), messages]).to.eql([{ a: 5, b: 1 }, []]);
    await actions.load();
    app.reset();
    actions.put();
  });

  it("of fields from prepare that the action will not carry", () => {
    expectConsole(/prepare callback of "add" returned "id"/);
    const add = { prepare: (id) => ({ id, payload: id, meta: id }), reducer: (state) => state };
    expect(boot({ initialState: 0, reducers: { add } }).actions.add(1)).to.eql({
      type: "m/add",
      payload: 1,
      meta: 1,
    });
  });

  it("of a case in extraReducers that one in reducers hides", () => {
    expectConsole(/"m\/bump" in extraReducers never runs/);
    const extraReducers = (on) => on.addCase("m/bump", () => -1);
    const { actions, state } = boot({
      initialState: 0,
      reducers: { bump: (count) => count + 1 },
      extraReducers,
    });
    actions.bump();
    expect(state()).to.equal(1);
  });
});

describe("a model that a hot swap gives a new key", () => {
  useCleanConsole();

  it("has that key's default, beside the state that it had", async () => {
    const { app, Model, actions } = boot({ initialState: { count: 0 } });
    actions.setCount(3);
    const model = Modulist.model({ initialState: () => ({ count: 0, step: 5 }) });
    await app.replace(Model, () => Modulist({ name: "m", model }));
    expect(app.bind(Model).values).to.eql({ count: 3, step: 5 });
  });
});
