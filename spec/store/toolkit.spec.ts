import { ActionCreators, instrument } from "@redux-devtools/instrument";
import { configureStore, createListenerMiddleware, createSlice } from "@reduxjs/toolkit";
import { createApi, fakeBaseQuery } from "@reduxjs/toolkit/query";
import { expect } from "chai";
import { createApp, keyed, Modulist } from "redux-modulist";
import { counter, refusal } from "../module/support.js";
import { useCleanConsole } from "../support/console.js";

const Count = () => counter("count");

describe("a Redux Toolkit app that renames configureStore", () => {
  const { expectConsole } = useCleanConsole();

  async function exercise(makeStore) {
    const log = [];
    const user = createSlice({
      name: "user",
      initialState: "",
      reducers: { named: (_, { payload }) => payload },
    });
    const api = createApi({
      baseQuery: fakeBaseQuery(),
      endpoints: (build) => ({
        double: build.query({ queryFn: (n) => (log.push("fetched"), { data: n * 2 }) }),
      }),
    });
    const listener = createListenerMiddleware();
    listener.startListening({
      actionCreator: user.actions.named,
      effect: (_, { getOriginalState, getState }) =>
        void log.push(`${getOriginalState().user} to ${getState().user}`),
    });
    const logger = () => (next) => (action) => (
      action.type.startsWith("user") && log.push(action.type),
      next(action)
    );
    const enhancer =
      (create) =>
      (...args) => ({ ...create(...args), extra: "enhanced" });

    const store = makeStore({
      reducer: { user: user.reducer, [api.reducerPath]: api.reducer },
      preloadedState: { user: "ada" },
      middleware: (getDefault) =>
        getDefault({ thunk: { extraArgument: "grace" } })
          .prepend(listener.middleware)
          .concat(api.middleware, logger),
      enhancers: (getDefault) => getDefault().concat(enhancer),
      devTools: false,
    });
    store.dispatch((dispatch, _, name) => dispatch(user.actions.named(name)));
    await store.dispatch(api.endpoints.double.initiate(2));
    await store.dispatch(api.endpoints.double.initiate(2));
    log.push(
      api.endpoints.double.select(2)(store.getState()).data,
      store.extra,
      Object.keys(store.getState()),
    );
    store.dispatch(api.util.resetApiState());
    return log;
  }

  it("keeps its reducers, preloaded state, thunk argument, listeners, middleware, enhancers and queries", async () => {
    const expected = ["user/named", "ada to grace", "fetched", 4, "enhanced", ["user", "api"]];
    expect(await exercise(configureStore)).to.deep.equal(expected);
    expect(await exercise((options) => createApp(options).store)).to.deep.equal(expected);
  });

  it("keeps the development checks", () => {
    expectConsole("non-serializable value");
    createApp().store.dispatch({ type: "x", payload: new Map() });
  });

  it("is told if its middleware callback returns no array", () => {
    refusal(() => createApp({ middleware: () => undefined }), { code: "BAD_ARGUMENT" }, "array");
  });

  describe("with Redux DevTools", () => {
    it("keeps its history and replays nothing when a module is loaded", async () => {
      const heard = [];
      const spy = (state = 0, { type }) => (heard.push(type), state);
      const app = createApp({
        modules: [Count],
        reducer: { spy },
        devTools: false,
        enhancers: (getDefault) => getDefault().concat(instrument()),
      });
      const { liftedStore, getState } = app.store;
      app.bind(Count).actions.add(1);
      app.bind(Count).actions.add(2);
      const history = liftedStore.getState().computedStates;
      heard.length = 0;
      const { module } = await app.load(() => counter("late"));
      expect(heard).to.deep.equal(["@modulist/load"]);
      expect(liftedStore.getState().computedStates.slice(0, -1)).to.have.ordered.members(history);

      app.store.dispatch(module.actions.add(7));
      liftedStore.dispatch(ActionCreators.jumpToState(2));
      expect([getState().count.count, module.selectors.count(getState())]).to.deep.equal([1, 0]);
      liftedStore.dispatch(ActionCreators.jumpToState(5));
      liftedStore.dispatch(ActionCreators.toggleAction(2));
      expect(getState()).to.deep.equal({ spy: 0, count: { count: 2 }, late: { count: 7 } });
    });

    it("travels through loads, unloads and resets, and replays them with the modules loaded now", async () => {
      const app = createApp({
        modules: [Count],
        devTools: false,
        enhancers: (getDefault) => getDefault().concat(instrument()),
      });
      const { liftedStore, getState, subscribe } = app.store;
      const [Panel, Kept] = [keyed(() => counter("panel"), "a"), () => counter("kept")];
      const states = [];
      const leave = subscribe(() => states.push(getState()));
      app.bind(Count).actions.add(1);
      for (const ref of [Panel, Kept]) {
        const { release } = await app.load(ref);
        app.bind(ref).actions.add(2);
        release();
      }
      await app.load(Panel);
      app.reset(Count);
      leave();

      const visited = states.map(
        (_, at) => (liftedStore.dispatch(ActionCreators.jumpToState(at + 2)), getState()),
      );
      expect(visited).to.have.ordered.members(states);
      const loaded = { count: { count: 0 }, "panel#": { a: { count: 0 } } };
      expect(getState()).to.eql({ ...loaded, kept: { count: 2 } });
      liftedStore.dispatch(ActionCreators.toggleAction(2));
      expect(getState()).to.eql(loaded);
    });
  });
});

describe("Redux Toolkit's development checks", () => {
  useCleanConsole();

  it("skip a group of frozen states, and still catch a mutation beside one", () => {
    const Mutable = () => Modulist({ name: "mixed.plain", reducers: (state = { list: [] }) => state });
    const modules = [() => counter("models.a"), () => counter("mixed.a"), Mutable];
    const { store } = createApp({ modules });
    const { models, mixed } = store.getState();
    expect([models, mixed].map(Object.isFrozen)).to.eql([true, false]);
    mixed.plain.list.push(1);
    expect(() => store.dispatch({ type: "any" })).to.throw("mixed.plain.list");
  });
});
