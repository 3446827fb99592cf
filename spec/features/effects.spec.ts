import { configureStore } from "@reduxjs/toolkit";
import { expect } from "chai";
import { createApp, inject, Modulist } from "redux-modulist";
import { useCleanConsole } from "../support/console.js";

const rejectionOf = (promise) =>
  promise.then(
    () => expect.fail("It resolved."),
    (error) => error,
  );
const turn = () => new Promise(setImmediate);

describe("effects", () => {
  const { expectConsole } = useCleanConsole();
  let calls, faults, app, actions, values;
  const onError = (...fault) => faults.push(fault);

  const Search = () =>
    Modulist({
      name: "search",
      model: Modulist.model({
        initialState: { hits: 0, other: "kept" },
        effects: {
          find: (_, context) => new Promise((resolve, reject) => calls.push({ context, resolve, reject })),
          run: (work, context) => work(context),
        },
      }),
    });

  beforeEach(() => {
    [calls, faults] = [[], []];
    app = createApp({ modules: [Search], onError });
    ({ actions, values } = app.bind(Search));
  });

  it("merge a synchronous result before dispatch returns", () => {
    actions.run(({ state }) => ({ hits: state.hits + 1 }));
    expect(app.store.getState().search).to.deep.equal({ hits: 1, other: "kept" });
    expect(values.effect("run")).to.deep.equal({ status: "fulfilled", error: null });
  });

  it("go from idle through pending to fulfilled, and resolve to their result", async () => {
    const statuses = [values.effect("find").status];
    app.store.subscribe(() => statuses.push(values.effect("find").status));
    const call = actions.find();
    calls[0].resolve({ hits: 3 });
    expect(await call).to.deep.equal({ hits: 3 });
    expect([statuses, values.hits]).to.deep.equal([["idle", "pending", "fulfilled"], 3]);
  });

  it("leave the state as it is if they return nothing, or nothing new", () => {
    const before = app.store.getState().search;
    actions.run(() => undefined);
    actions.run(() => ({ hits: 0 }));
    expect(app.store.getState().search).to.equal(before);
  });

  it("read the state of the moment, and dispatch the model's actions", () => {
    actions.find();
    const { context } = calls[0];
    context.dispatch(context.actions.setHits(7));
    expect([context.state.hits, context.getState().search.hits]).to.deep.equal([7, 7]);
  });

  it("fail to the caller, to onError and to the status, which holds no stack", async () => {
    const error = new TypeError("offline");
    const call = actions.find();
    calls[0].reject(error);
    expect(await rejectionOf(call)).to.equal(error);
    expect(faults).to.deep.equal([[error, { module: "search", feature: "model" }]]);
    expect(values.effect("find")).to.deep.equal({
      status: "rejected",
      error: { name: "TypeError", message: "offline" },
    });
    actions.find();
    expect(values.effect("find")).to.deep.equal({ status: "pending", error: null });
  });

  it("fail, and spare the state, if their result cannot be merged into an object", async () => {
    for (const result of [7, ["a"], new Date(0).toJSON()]) {
      const error = await rejectionOf(actions.run(() => result));
      expect(error).to.include({ code: "BAD_DECLARATION", module: "search", feature: "model" });
    }
    expect(app.store.getState().search).to.deep.equal({ hits: 0, other: "kept" });
    expect(values.effect("run").status).to.equal("rejected");
  });

  it("let the latest call win, and shut the earlier one out", async () => {
    const [first, second] = [actions.find(), actions.find()];
    expect(await first).to.equal(undefined);
    expect(calls.map(({ context }) => context.signal.aborted)).to.deep.equal([true, false]);
    calls[1].resolve({ hits: 2 });
    await second;
    calls[0].context.dispatch(calls[0].context.actions.setHits(1));
    calls[0].resolve({ hits: 1 });
    await turn();
    expect(values.hits).to.equal(2);
  });

  it("let a call win that an earlier one makes itself", async () => {
    const again = () => actions.run(() => ({ hits: 2 }));
    await actions.run(async () => (again(), { hits: 1 }));
    await actions.run(() => (again(), { hits: 1 }));
    expect([values.hits, values.effect("run").status]).to.deep.equal([2, "fulfilled"]);
  });

  it("report the failure of a call that has lost, unless it is the abort itself", async () => {
    const error = new Error("late");
    for (let call = 0; call < 3; call++) actions.find();
    calls[0].reject(calls[0].context.signal.reason);
    calls[1].reject(error);
    await turn();
    expect(faults.map(([fault]) => fault)).to.deep.equal([error]);
    expect(values.effect("find").status).to.equal("pending");
  });

  it("report a synchronous failure of a call that has lost", async () => {
    const error = new Error("late");
    await actions.run(() => {
      actions.run(() => undefined);
      throw error;
    });
    expect(faults.map(([fault]) => fault)).to.deep.equal([error]);
  });

  it("are aborted by a reset", async () => {
    const call = actions.find();
    app.reset(Search);
    calls[0].resolve({ hits: 1 });
    await call;
    expect([calls[0].context.signal.aborted, values.hits, values.effect("find").status]).to.deep.equal([
      true,
      0,
      "idle",
    ]);
  });

  it("are aborted by unloading, and do not run afterwards", async () => {
    const { load, store } = createApp({ onError });
    const { module, release } = await load(Search);
    const call = store.dispatch(module.actions.find());
    release();
    await Promise.all([call, store.dispatch(module.actions.find())]);
    expect(calls.map(({ context }) => context.signal.aborted)).to.deep.equal([true]);
    expect(store.getState()).to.deep.equal({ search: { hits: 0, other: "kept" } });
  });

  it("are idle after start if stored state says pending with no call behind it", async () => {
    actions.find();
    await app.start();
    expect(values.effect("find").status).to.equal("pending");
    const next = createApp({ modules: [Search], preloadedState: app.store.getState() });
    await next.start();
    expect(next.bind(Search).values.effect("find").status).to.equal("idle");
  });

  it("can be heard by other modules", () => {
    const Log = inject([Search], (search) => {
      const extraReducers = (on) =>
        on.addCase(search.actions.run.fulfilled, (_, { payload }) => payload.hits);
      return Modulist({ name: "log", model: Modulist.model({ initialState: 0, extraReducers }) });
    });
    const both = createApp({ modules: [Log] });
    both.bind(Search).actions.run(() => ({ hits: 4 }));
    expect(both.store.getState().log).to.equal(4);
  });

  it("wired by hand, keep the calls of two stores apart, and log a lost call's failure", async () => {
    expectConsole("late");
    const { reducer, actions, selectors } = Search();
    const stores = [configureStore({ reducer }), configureStore({ reducer: { deep: reducer } })];
    for (const at of [0, 0, 1]) stores[at].dispatch(actions.find());
    calls[0].reject(new Error("late"));
    calls[1].resolve({ hits: 1 });
    await turn();
    const seen = stores.map(({ getState }) => [
      selectors.hits(getState()),
      selectors.effect(getState(), "find").status,
    ]);
    expect(seen).to.deep.equal([
      [1, "fulfilled"],
      [0, "pending"],
    ]);
    expect(calls[2].context.signal.aborted).to.equal(false);
  });
});
