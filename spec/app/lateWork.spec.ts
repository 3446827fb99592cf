import { combineReducers, createAsyncThunk } from "@reduxjs/toolkit";
import { createApi } from "@reduxjs/toolkit/query";
import { expect } from "chai";
import { createLogic } from "redux-logic";
import { takeEvery } from "redux-saga/effects";
import { appOf, fromApi, listeners, middleware, Modulist } from "redux-modulist";
import { logic } from "redux-modulist/logic";
import { sagas } from "redux-modulist/saga";
import { counter, failure, flush, gate, useApps } from "./support.js";

const hear = (state: unknown[] = [], { type, payload }: any) =>
  /^got|fulfilled$/.test(type) && payload ? [...state, payload] : state;
const inbox =
  (name, config = {}, kinds: any[] = []) =>
  () =>
    Modulist({ name, reducers: hear, ...config }, kinds);
const got = (payload) => ({ type: "got", payload });

/** As on an engine that shows no source. */
const opaque = (thunk) => thunk.bind(null);

describe("work from before a restart", () => {
  const { start, log } = useApps();
  const [Mail, Audit] = [inbox("mail"), inbox("audit")];

  const fetchMail = createAsyncThunk("fetch", (late: Promise<unknown>) => late.then(() => "old"));
  const thunks = {
    "an async thunk": (late) => async (dispatch) => dispatch(got(await late.then(() => "old"))),
    "a thunk with then": (late) => (dispatch) => void late.then(() => dispatch(got("old"))),
    "a thunk that hands dispatch on": (late) => (dispatch) => late.then(() => got("old")).then(dispatch),
    "a thunk that it dispatches late": (late) => (dispatch) =>
      late.then(() => dispatch(async (inner) => inner(got(await "old")))),
    "the result of createAsyncThunk": (late) => fetchMail(late),
    "the same with its source hidden": (late) => opaque(fetchMail(late)),
    "a dispatch within createAsyncThunk": (late) =>
      createAsyncThunk("within", (_, { dispatch }) => late.then(() => void dispatch(got("old"))))(),
  };

  for (const [what, thunk] of Object.entries(thunks)) {
    it(`reaches only what was spared: ${what}`, async () => {
      const app = await start({
        modules: [Mail, Audit],
        reducer: { plain: hear, kept: hear },
        middleware: (getDefault) => getDefault({ serializableCheck: false }),
      });
      const late = gate();
      app.store.dispatch(thunk(late.promise));
      const restart = app.restart({ except: [Audit, "kept"] });
      late.open();
      await restart;
      await flush();
      expect(app.store.getState()).to.eql({ mail: [], plain: [], audit: ["old"], kept: ["old"] });
      app.store.dispatch(thunk(Promise.resolve()));
      await flush();
      expect(app.store.getState().mail).to.eql(["old"]);
    });
  }

  it("stays out of a root reducer function's cleared keys, through several restarts", async () => {
    const app = await start({ reducer: combineReducers({ a: hear, b: hear, c: hear }) });
    const late = gate();
    app.store.dispatch(thunks["an async thunk"](late.promise));
    await app.restart({ only: ["a"] });
    await app.restart({ only: ["b"] });
    late.open();
    await flush();
    app.store.dispatch(got("new"));
    expect(app.store.getState()).to.eql({ a: ["new"], b: ["new"], c: ["old", "new"] });
  });

  it("is cut off in a stopped module's hooks, and not in those of a module that ran on", async () => {
    const sends: any = {};
    const socket = (name) =>
      counter(name, [], { lifecycle: { init: ({ dispatch }) => void (sends[name] ??= dispatch) } });
    const app = await start({ modules: [Mail, socket("user"), socket("prices")] });
    await app.restart({ except: ["prices"] });
    sends.user(got("old"));
    sends.prices(got("price"));
    expect(app.store.getState().mail).to.eql(["price"]);
  });

  it("is cut off in a thunk that has ended, even right after the restart", async () => {
    const app = await start({ modules: [Mail] });
    let onClose;
    await app.store.dispatch(async (dispatch) => void (onClose = () => dispatch(got("old"))));
    await app.restart();
    onClose();
    expect(app.store.getState().mail).to.eql([]);
  });

  it("is not heard by a cleared module's sagas, listeners, logic or middleware", async () => {
    const ears = (name) =>
      inbox(
        name,
        {
          *sagas() {
            yield takeEvery("got", () => log.push(`${name} saga`));
          },
          listeners: () => (listen) => {
            listen({ type: "got", effect: () => log.push(`${name} listener`) });
            listen({ predicate: ({ type }) => type === "got", effect: () => log.push(`${name} predicate`) });
          },
          logic: () => [createLogic({ type: "got", process: () => void log.push(`${name} logic`) })],
          middleware: () => () => (next) => (action) => (
            action.type === "got" && log.push(`${name} middleware`),
            next(action)
          ),
        },
        [sagas, listeners, logic, middleware],
      );
    const app = await start({ modules: [ears("cleared"), ears("spared")] });
    const late = gate();
    app.store.dispatch(thunks["an async thunk"](late.promise));
    await app.restart({ except: ["spared"] });
    late.open();
    await app.settle();
    expect(log).to.have.members(
      ["saga", "listener", "predicate", "logic", "middleware"].map((each) => `spared ${each}`),
    );
  });

  it("is cut off in a child app, also on its way up; a child's own restart leaves the parent's work alone", async () => {
    const app = await start({ modules: [Mail] });
    const child = app.child({ modules: [inbox("panel")] });
    const [first, second] = [gate(), gate()];
    child.store.dispatch(thunks["an async thunk"](first.promise));
    await app.restart();
    child.store.dispatch(thunks["an async thunk"](second.promise));
    await child.restart();
    first.open();
    second.open();
    await flush();
    expect([app.store.getState().mail, child.store.getState().panel]).to.eql([["old"], []]);
  });

  const askers = {
    "at once": (app) => async (dispatch) => (await app.restart(), await flush(), dispatch(got("bye"))),
    "after an await": (app) => async (dispatch) => (await flush(), await app.restart(), dispatch(got("bye"))),
    "through a thunk that it dispatched": (app) => async (dispatch) => (
      await dispatch(() => app.restart()),
      await flush(),
      dispatch(got("bye"))
    ),
    "in createAsyncThunk": () =>
      createAsyncThunk("out", (_, { getState }) =>
        appOf(getState)
          .restart()
          .then(() => "bye"),
      )(),
  };
  for (const [how, asker] of Object.entries(askers)) {
    it(`goes on in the thunk that asked for the restart ${how}, and in no other`, async () => {
      const app = await start({ modules: [Mail] });
      const late = gate();
      app.store.dispatch(thunks["an async thunk"](late.promise));
      await app.store.dispatch(asker(app));
      late.open();
      await flush();
      expect(app.store.getState().mail).to.eql(["bye"]);
    });
  }

  for (const how of ["fromApi", "reducer and middleware"]) {
    it(`leaves RTK Query working, added by ${how}`, async () => {
      const answers: any[] = [];
      const api = createApi({
        baseQuery: () => answers[answers.push(gate()) - 1].promise,
        endpoints: (build) => ({
          me: build.query<string, void>({ query: () => "" }),
          save: build.mutation<string, void>({ query: () => "" }),
        }),
      });
      const app = await start(
        how === "fromApi"
          ? { modules: [fromApi(api)] }
          : {
              reducer: { api: api.reducer },
              middleware: (getDefault) => getDefault().concat(api.middleware),
            },
      );
      const { dispatch, getState } = app.store as any;
      dispatch(api.endpoints.me.initiate());
      dispatch(api.endpoints.save.initiate());
      await flush();
      expect(dispatch(api.util.getRunningQueriesThunk())).to.have.length(1);
      expect(dispatch(api.util.getRunningMutationsThunk())).to.have.length(1);
      await app.restart();
      for (const each of answers.splice(0)) each.open({ data: "old user" });
      await flush();
      expect(JSON.stringify(getState())).not.to.include("old user");
      const request = dispatch(api.endpoints.me.initiate());
      await flush();
      answers[0].open({ data: "new user" });
      expect((await request).data).to.equal("new user");
      dispatch(api.util.resetApiState());
    });
  }
});

describe("appOf", () => {
  const { start } = useApps();

  it("gives the app of a thunk, a middleware and the store, also in a child app", async () => {
    let seen;
    const spy =
      ({ getState }) =>
      (next) =>
      (action) => ((seen = getState), next(action));
    const app = await start({
      modules: [counter("a")],
      middleware: (getDefault) => getDefault().concat(spy),
    });
    const child = app.child();
    const own = (_dispatch, getState) => appOf(getState);
    for (const each of [appOf(seen), appOf(app.store.getState), app.store.dispatch(own)])
      expect(each).to.equal(app);
    expect(child.store.dispatch(own)).to.equal(child);
  });

  it("refuses any other function", async () => {
    for (const given of [() => ({}), undefined])
      expect((await failure(() => appOf(given as never))).code).to.equal("BAD_ARGUMENT");
  });
});
