import { createSlice } from "@reduxjs/toolkit";
import { createApi, fetchBaseQuery } from "@reduxjs/toolkit/query/react";
import { act, render, screen } from "@testing-library/react";
import { expect } from "chai";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { AppProvider, fromApi, fromReducer, fromSlice, lazy, ModuleLoader } from "redux-modulist";
import { useDom } from "../support/dom.js";
import { observedApp, refusal, sleep, startedApp, timerCount } from "./optIn.js";

describe("adapters", () => {
  useDom();
  const sliceAt = (reducerPath: string) =>
    createSlice({
      name: "counter",
      reducerPath,
      initialState: { n: 1 },
      reducers: { up: ({ n }) => ({ n: n + 1 }) },
      selectors: { n: ({ n }) => n, times: ({ n }, factor: number) => n * factor },
    });

  it("keeps a slice's action types, its place and its selectors", () => {
    const slice = sliceAt("tally");
    const Counter = fromSlice(slice);
    const { app, types } = observedApp({ modules: [Counter] });
    app.bind(Counter).actions.up();
    const state = app.store.getState() as never;
    const { selectors } = app.get(Counter);
    expect(types).to.eql(["counter/up"]);
    expect([slice.selectors.n(state), selectors.n(state), selectors.times(state, 3)]).to.eql([2, 2, 6]);
    expect(app.bind(Counter).values.times(3)).to.equal(6);
  });

  it("moves a slice to a name that is given", () => {
    const Counter = fromSlice(sliceAt("a.b"), "shop.tally");
    const { app } = observedApp({ modules: [Counter] });
    expect(app.store.getState().shop).to.eql({ tally: { n: 1 } });
    expect(app.bind(Counter).values.n).to.equal(1);
  });

  it("mounts a plain reducer at a dotted path, for all actions or for those listed", () => {
    const reduce = (state = 0, { type }, step = 1) => (type.startsWith("UP") ? state + step : state);
    const { app, send } = observedApp({
      modules: [fromReducer("n.all", reduce), fromReducer("n.some", reduce, ["UP"])],
    });
    send("UP");
    send("UP AGAIN");
    expect(app.store.getState().n).to.eql({ all: 2, some: 1 });
  });

  it("refuses the wrong thing, and a reducerPath whose dot would move the state", async () => {
    const calls = [
      () => fromSlice(sliceAt("a").reducer as never),
      () => fromReducer("a", {} as never),
      () => fromApi(undefined as never),
    ];
    for (const call of calls) expect(await refusal(call)).to.include({ code: "BAD_ARGUMENT" });
    expect(await refusal(() => fromSlice(sliceAt("a.b")))).to.include({ code: "BAD_NAME" });
  });

  describe("fromApi", () => {
    let requests = 0;
    const server = createServer((request, response) => {
      response.setHeader("connection", "close").end(JSON.stringify(`${request.url} ${++requests}`));
    });
    before(() => once(server.listen(0, "127.0.0.1"), "listening"));
    after(() => void server.close());
    beforeEach(() => (requests = 0));

    function setUp(
      baseQuery = fetchBaseQuery({ baseUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}` }),
    ) {
      const api = createApi({
        baseQuery,
        tagTypes: ["Post"],
        endpoints: (build) => ({
          post: build.query<string, string>({ query: (id) => id, providesTags: ["Post"] }),
          save: build.mutation<string, void>({ query: () => "save", invalidatesTags: ["Post"] }),
        }),
      });
      return { api, Api: fromApi(api), ...api.endpoints };
    }

    it("serves hooks from one cache in a lazy module, and again after it has been unloaded", async () => {
      const { api, Api } = setUp();
      const Lazy = lazy("api", () => Promise.resolve(Api));
      const Post = () => <p>{api.usePostQuery("a").data}</p>;
      const { app, faults } = await startedApp();
      for (const text of ["/a 1", "/a 2"]) {
        const { unmount } = render(
          <AppProvider app={app}>
            <ModuleLoader module={Lazy}>
              <Post />
              <Post />
            </ModuleLoader>
          </AppProvider>,
        );
        expect(await screen.findAllByText(text)).to.have.length(2);
        unmount();
        await act(() => sleep(20));
        expect(app.store.getState()).not.to.have.property("api");
      }
      await app.dispose();
      expect(faults).to.eql([]);
    });

    it("makes settle wait for queries, mutations and the refetches that those cause", async () => {
      const { Api, post, save } = setUp();
      const { app } = await startedApp({ modules: [Api] });
      void app.store.dispatch(post.initiate("a"));
      await app.settle();
      void app.store.dispatch(save.initiate());
      await app.settle();
      await app.dispose();
      expect(post.select("a")(app.store.getState() as never).data).to.equal("/a 3");
    });

    it("leaves no timer of polling or collection when the app is disposed", async () => {
      const { Api, post } = setUp(() => ({ data: "x" }));
      const { app } = await startedApp({ modules: [Api] });
      const timers = timerCount();
      void app.store.dispatch(post.initiate("a", { subscriptionOptions: { pollingInterval: 60_000 } }));
      await app.store.dispatch(post.initiate("b", { subscribe: false }));
      await sleep(150);
      expect(timerCount()).to.be.above(timers);
      await app.dispose();
      expect(timerCount()).to.be.at.most(timers);
    });

    it("drops a response that arrives after a reset, and works on", async () => {
      const { Api, post } = setUp(() => sleep(10, { data: "x" }));
      const { app } = await startedApp({ modules: [Api] });
      void app.store.dispatch(post.initiate("a"));
      await sleep(1);
      app.reset();
      await sleep(20);
      expect(post.select("a")(app.store.getState() as never).data).to.equal(undefined);
      expect((await app.store.dispatch(post.initiate("a"))).data).to.equal("x");
      await app.dispose();
    });
  });
});
