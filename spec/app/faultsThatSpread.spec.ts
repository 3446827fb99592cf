import { mock } from "node:test";
import { applyMiddleware, combineSlices, createSlice } from "@reduxjs/toolkit";
import { createApi } from "@reduxjs/toolkit/query";
import { expect } from "chai";
import { createApp, defineFeature, fromApi, keyed, listeners, Modulist } from "redux-modulist";
import { sagas } from "redux-modulist/saga";
import { useCleanConsole } from "../support/console.js";
import { add, counter, countOf, failure, flush, gate, slowImport, throwing, useApps } from "./support.js";

describe("the options of configureStore", () => {
  const { start } = useApps();
  const { expectConsole } = useCleanConsole();

  it("take (state) => state as the reducer, until reducers are injected", async () => {
    const app = await start({ reducer: (state) => state, modules: [counter("a")] });
    app.reset();
    app.store.replaceReducer(combineSlices(createSlice({ name: "b", initialState: 1, reducers: {} })));
    expect(app.store.getState()).to.eql({ a: { count: 0 }, b: 1 });
  });

  const seen: string[] = [];
  const spy = (name) => () => (next) => (action) => (action.type === "ping" && seen.push(name), next(action));
  const Ears = () =>
    Modulist(
      {
        name: "ears",
        listeners: () => (listen) => void listen({ type: "ping", effect: () => void seen.push("module") }),
      },
      [listeners],
    );

  it("take enhancers that apply the app's middleware themselves, in silence", async () => {
    const app = await start({
      modules: [Ears],
      middleware: () => [],
      enhancers: () => [applyMiddleware(spy("own"))],
    });
    app.store.dispatch({ type: "ping" });
    expect(seen.splice(0)).to.eql(["own", "module"]);
  });

  it("still run the modules' middleware if the enhancers leave the app's out, with Redux Toolkit's warning", async () => {
    expectConsole("middleware enhancer was not included");
    const app = await start({ modules: [Ears], middleware: () => [spy("own")], enhancers: () => [] });
    app.store.dispatch({ type: "ping" });
    expect(seen.splice(0)).to.eql(["module"]);
  });
});

describe("a guard that protects data", () => {
  it("refuses a list that is no array, so a snapshot never sends what was meant to be left out", async () => {
    const app = createApp({ modules: [counter("secrets")] });
    for (const lists of [{ except: "secrets" }, { exclude: ["secrets"] }, ["secrets"], "secrets"])
      expect((await failure(() => app.snapshot(lists as never))).code).to.equal("BAD_ARGUMENT");
  });

  it("refuses a setting that is no boolean, and a misspelt bridge", async () => {
    expect(
      (await failure(() => createApp({ modules: [counter("a", [], { enabled: "false" })] }))).code,
    ).to.equal("BAD_DECLARATION");
    expect(
      (await failure(() => createApp().child({ bridge: { foward: () => false } as never }))).code,
    ).to.equal("BAD_ARGUMENT");
  });
});

describe("mergeSnapshot", () => {
  const { start, faults } = useApps();
  const snapshotOf = (state, loaded: string[] = []) => ({ version: 1 as const, state, loaded });
  const Shared = counter("shared", [], {
    mergeSnapshot: (current, incoming) => ({ count: current.count + incoming.count }),
  });

  it("decides what a module keeps of a snapshot", async () => {
    const app = await start({ modules: [Shared] });
    add(app, Shared, 2);
    await app.hydrate(snapshotOf({ shared: { count: 5 } }));
    expect(countOf(app, Shared)).to.equal(7);
  });

  it("is undone exactly if the snapshot's load fails", async () => {
    const page = slowImport("page", counter("page", [], { lifecycle: { init: throwing("no") } }));
    const app = await start({ modules: [Shared, page.ref] });
    add(app, Shared, 2);
    const hydrating = app.hydrate(snapshotOf({ shared: { count: 5 } }, ["page"]));
    await page.arrive();
    await failure(hydrating);
    expect([countOf(app, Shared), faults().length]).to.eql([2, 1]);
  });

  it("keeps the queries of an RTK Query cache beside those of a page, with their tags", async () => {
    const asked: string[] = [];
    const api = createApi({
      baseQuery: (what: string) => (asked.push(what), what === "slow" ? gate().promise : { data: what }),
      tagTypes: ["Thing"],
      endpoints: (build) => ({
        get: build.query<string, string>({ query: (what) => what, providesTags: ["Thing"] }),
      }),
    });
    const [server, client] = [
      await start({ modules: [fromApi(api)] }),
      await start({ modules: [fromApi(api)] }),
    ];
    await server.store.dispatch(api.endpoints.get.initiate("page"));
    void server.store.dispatch(api.endpoints.get.initiate("slow"));
    await client.store.dispatch(api.endpoints.get.initiate("header"));
    await client.hydrate(JSON.parse(JSON.stringify(server.snapshot())));
    const statusOf = (what) => api.endpoints.get.select(what)(client.store.getState() as never).status;
    expect(["header", "page", "slow"].map(statusOf)).to.eql(["fulfilled", "fulfilled", "uninitialized"]);
    const tagged = api.util.selectInvalidatedBy(client.store.getState() as never, ["Thing"]);
    expect(tagged.map(({ originalArgs }) => originalArgs)).to.have.members(["header", "page"]);
  });
});

describe("a fault", () => {
  const { start, faults, log } = useApps();
  const { expectConsole, allowConsole } = useCleanConsole();

  it("is logged if an async onError rejects", async () => {
    expectConsole("onError threw", "first");
    await start({
      modules: [counter("a", [], { lifecycle: { didStart: throwing("first") } })],
      onError: async () => throwing("second")(),
    });
    await flush();
  });

  it("is heard once when a hook returns a failing effect's promise", async () => {
    const model = Modulist.model({ initialState: {}, effects: { load: async () => throwing("offline")() } });
    const A = () =>
      Modulist({
        name: "a",
        model,
        lifecycle: ({ actions }) => ({ didStart: ({ dispatch }) => dispatch(actions.load()) }),
      });
    await (await start({ modules: [A] })).settle();
    expect(faults().map(({ feature }) => feature)).to.eql(["model"]);
  });

  for (const hook of ["init", "stop"]) {
    it(`in a ${hook} that never ends is named by a timeout`, async () => {
      const hang = gate();
      const app = await start();
      const load = app.load(counter("stuck", [], { lifecycle: { [hook]: hang.wait } }));
      if (hook === "stop") load.release();
      expect((await failure(app.settle({ timeout: 5 }))).message).to.include(`stuck ${hook}`);
      hang.open();
    });

    it(`in a ${hook} that never ends gets a warning after 5 s`, async () => {
      allowConsole("MockTimers");
      expectConsole(`module "hung", feature "lifecycle": Its ${hook} hook has not ended after 5 s`);
      const hang = gate();
      const app = await start();
      mock.timers.enable({ apis: ["setTimeout"] });
      try {
        const load = app.load(counter("hung", [], { lifecycle: { [hook]: hang.wait } }));
        if (hook === "stop") load.release();
        mock.timers.tick(5000);
        hang.open();
      } finally {
        mock.timers.reset();
      }
    });
  }

  it("in a willStart that never ends holds no other load up once its own is released", async () => {
    const Below = counter("below");
    const app = await start();
    const stuck = app.load(counter("stuck", [Below], { lifecycle: { willStart: gate().wait } }));
    const other = app.load(Below);
    stuck.release();
    await other;
    expect(app.status(Below)).to.equal("ready");
  });

  it("is not made of a listener that is added twice", async () => {
    const effect = () => void log.push("heard");
    const setUp = (listen) => {
      listen({ type: "ping", effect });
      listen({ type: "ping", effect });
      listen({ type: "pong", effect })();
      listen({ type: "pong", effect });
    };
    const app = await start({
      modules: [counter("a", [], { listeners: () => setUp }, [listeners] as never)],
    });
    for (const type of ["ping", "pong"]) app.store.dispatch({ type });
    expect(log).to.eql(["heard", "heard"]);
  });
});

describe("a warning names", () => {
  const { start, create } = useApps();
  const { expectConsole } = useCleanConsole();

  it("a hook that returns a clean-up function, also through a promise", async () => {
    expectConsole(
      'module "socket", feature "lifecycle": Its init hook returned a function',
      'module "timer"',
    );
    const cleanUp = () => undefined;
    await start({
      modules: [
        counter("socket", [], { lifecycle: { init: () => cleanUp } }),
        counter("timer", [], { lifecycle: { didStart: async () => cleanUp } }),
      ],
    });
    await flush();
  });

  const withSaga = (name, kind) => counter(name, [], { *sagas() {} }, [kind] as never);

  it("the options of a module's kind that the app's kind displaces", () => {
    expectConsole('module "own", feature "sagas": Its options (restarts) are dropped');
    const modules = [
      withSaga("own", sagas.with({ restarts: 3 })),
      withSaga("bare", sagas),
      withSaga("same", sagas.with({ restarts: 1 })),
    ];
    create({ features: [sagas.with({ restarts: 1 })], modules });
  });

  it("the options of a kind that arrives second", () => {
    expectConsole("Its options (context) are dropped");
    create({ modules: [withSaga("first", sagas), withSaga("second", sagas.with({ context: { api: 1 } }))] });
  });

  it("two different kinds with one name in features, but not a child's own", () => {
    expectConsole('feature "twin": Two different kinds in `features`');
    const [one, other] = [
      defineFeature({ feature: "twin", assemble: () => ({ api: 1 }) }),
      defineFeature({ feature: "twin", assemble: () => ({ api: 2 }) }),
    ];
    create({ features: [one, other, listeners, listeners] });
    create({ features: [{ ...one, feature: "kin" }] }).child({ features: [{ ...other, feature: "kin" }] });
  });

  it("an action for an instance that has left", async () => {
    expectConsole('module "row": "row#key/add" was dispatched after this instance had left');
    const app = await start();
    const { module, release } = await app.load(keyed(counter("row"), "1"));
    release();
    app.store.dispatch(module.actions.add(1));
  });

  it("the module and the action when a reducer throws, whose error reaches the caller unchanged", async () => {
    expectConsole('module "fragile", feature "reducers": Its reducer threw on "crash"');
    const error = new Error("no");
    const reducers = (state = 0, { type }) => {
      if (type === "crash") throw error;
      return state;
    };
    const app = await start({ modules: [() => Modulist({ name: "fragile", reducers })] });
    expect(() => app.store.dispatch({ type: "crash" })).to.throw(error);
  });
});
