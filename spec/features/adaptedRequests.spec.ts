import { createSlice } from "@reduxjs/toolkit";
import { createApi } from "@reduxjs/toolkit/query";
import { expect } from "chai";
import { fromApi, fromReducer, fromSlice } from "redux-modulist";
import { useCleanConsole } from "../support/console.js";
import { deferred, sleep, startedApp } from "./optIn.js";

/** An API whose requests the test answers, and a slice that copies each answer. */
function setUp() {
  const requests = [];
  const started = [];
  const onQueryStarted = (_arg, { queryFulfilled }) => {
    const at = started.push("pending") - 1;
    queryFulfilled.then(
      ({ data }) => (started[at] = data),
      () => (started[at] = "failed"),
    );
  };
  const api = createApi({
    baseQuery(_arg, { signal }) {
      const { promise, resolve } = deferred();
      requests.push({ signal, answer: (data) => resolve({ data }) });
      return promise;
    },
    tagTypes: ["Mail"],
    endpoints: (build) => ({
      mail: build.query({ query: () => "", providesTags: ["Mail"], onQueryStarted }),
      send: build.mutation({ query: () => "", onQueryStarted }),
    }),
  });
  const Copies = fromReducer("copies", (state = [], { type, payload }) =>
    type.endsWith("/fulfilled") ? [...state, payload] : state,
  );
  return { api, Api: fromApi(api), Copies, requests, started, ...api.endpoints };
}

describe("adapted code", () => {
  const guard = useCleanConsole();

  it("is one module, however often it is adapted", async () => {
    const slice = createSlice({
      name: "tally",
      initialState: 0,
      reducers: { up: (n) => n + 1 },
    });
    const { api } = setUp();
    const { app } = await startedApp();
    const adapters = [
      () => fromSlice(slice),
      () => fromSlice(slice, "other"),
      () => fromReducer("plain", slice.reducer, [slice.actions.up]),
      () => fromApi(api),
    ];
    for (const adapt of adapters) {
      expect((await app.load(adapt())).module).to.equal((await app.load(adapt())).module);
    }
    app.store.dispatch(slice.actions.up());
    expect(app.store.getState()).to.include({ tally: 1, other: 1, plain: 1 });
    expect(fromReducer("plain", slice.reducer)).not.to.equal(adapters[2]());
  });

  for (const isListed of [false, true]) {
    describe(`an API whose middleware the app ${isListed ? "lists too" : "leaves to the module"}`, () => {
      const start = (api, modules) =>
        startedApp({ modules, middleware: (all) => all().concat(isListed ? api.middleware : []) });

      it("runs that middleware once", async () => {
        const { api, Api, mail, requests, started } = setUp();
        const { app, types } = await start(api, [Api]);
        app.store.dispatch(mail.initiate());
        await sleep(1);
        requests[0].answer("a");
        await app.settle();
        expect(started).to.eql(["a"]);
        expect(types.join()).not.to.include("probe");
        await app.dispose();
      });

      it("aborts its requests when it leaves, and the next load can fetch", async () => {
        const { api, Api, Copies, mail, send, requests } = setUp();
        const { app, faults } = await start(api, [Copies]);
        const hold = await app.load(Api);
        app.store.dispatch(mail.initiate());
        app.store.dispatch(send.initiate());
        await sleep(1);
        hold.release();
        expect(requests.map(({ signal }) => signal.aborted)).to.eql([true, true]);
        await app.load(Api);
        const next = app.store.dispatch(mail.initiate());
        await sleep(1);
        requests[2].answer("new");
        expect((await next).data).to.equal("new");
        await app.settle({ timeout: 5000 });
        expect([app.store.getState().copies, faults]).to.eql([["new"], []]);
        await app.dispose();
      });

      it("lets no answer from before a reset reach the cache or any other reducer", async () => {
        const { api, Api, Copies, mail, send, requests, started } = setUp();
        const { app, faults } = await start(api, [Api, Copies]);
        app.store.dispatch(mail.initiate());
        await sleep(1);
        requests[0].answer("private");
        await app.settle();
        app.store.dispatch(api.util.invalidateTags(["Mail"]));
        app.store.dispatch(send.initiate());
        await sleep(1);
        app.reset();
        for (const { answer } of requests) answer("private");
        await app.settle({ timeout: 5000 });
        expect(requests).to.have.length(3);
        expect(JSON.stringify(app.store.getState())).not.to.include("private");
        if (!isListed) expect(started.slice(1)).not.to.include("private");
        expect(faults).to.eql([]);
        await app.dispose();
      });
    });
  }

  it("drops an answer that is on its way to the store at the reset, at whichever step", async () => {
    for (let steps = 0; steps < 20; steps++) {
      const { Api, Copies, mail, requests } = setUp();
      const { app } = await startedApp({ modules: [Api, Copies] });
      app.store.dispatch(mail.initiate());
      await sleep(1);
      requests[0].answer("private");
      for (let step = 0; step < steps; step++) await null;
      app.reset();
      await app.settle();
      expect(JSON.stringify(app.store.getState())).not.to.include("private");
      await app.dispose();
    }
  });

  it("aborts a request of an API that leaves for good", async () => {
    // Older versions of Redux Toolkit say this when a request ends after its cache has gone.
    guard.allowConsole(/No data found at `state.api`/);
    const { Api, mail, requests } = setUp();
    const { app, faults } = await startedApp();
    const hold = await app.load(Api);
    const request = app.store.dispatch(mail.initiate());
    await sleep(1);
    hold.release();
    await request;
    expect([requests[0].signal.aborted, faults]).to.eql([true, []]);
    expect(app.store.getState()).not.to.have.property("api");
  });
});
