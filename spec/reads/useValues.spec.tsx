import { ActionCreators, instrument } from "@redux-devtools/instrument";
import { configureStore, SHOULD_AUTOBATCH } from "@reduxjs/toolkit";
import { expect } from "chai";
import { memo, startTransition, Suspense, useEffect, useLayoutEffect, useReducer, useState } from "react";
import { flushSync } from "react-dom";
import { renderToString } from "react-dom/server";
import { Provider } from "react-redux";
import { AppProvider, AppScope, keyed, Modulist, useModule, useValues } from "redux-modulist";
import { Boundary, gate, recording } from "../react/parts.js";
import { modes, useStage } from "../react/stage.js";
import { createShop, numbered, set } from "./shop.js";

for (const mode of modes) {
  describe(`useValues ${mode.title}`, () => {
    const { start, mount, shows, step, expectCaught } = useStage(mode);

    async function open(options = {}) {
      const shop = createShop();
      const app = await start({ ...shop.options, ...options });
      const Show = ({ read }) => {
        shop.runs.push("render");
        return JSON.stringify(read(useValues(app.get(shop.Sums))));
      };
      /** What runs and renders because of `work`. StrictMode renders twice, which counts as once. */
      async function runsOf(work) {
        await step();
        shop.runs.length = 0;
        await step(work);
        await step();
        return shop.runs.filter((run, at) => run !== "render" || shop.runs[at - 1] !== run);
      }
      return { ...shop, app, Show, runsOf };
    }

    it("runs only the selectors that read what changed, and renders only for a new value", async () => {
      const { app, A, B, C, Show, runsOf } = await open();
      await mount(app, <Show read={({ pair, plain }) => [pair, plain]} />);
      expect(await runsOf(() => set(app, C, 1))).to.eql([]);
      expect(await runsOf(() => app.bind(A).actions.setNote("x"))).to.eql(["pair"]);
      expect(await runsOf(() => set(app, B, 2))).to.eql(["pair", "render"]);
      expect(await runsOf(() => app.store.dispatch({ type: "click" }))).to.eql(["plain", "render"]);
      await shows("[[0,2],1]");
    });

    it("follows a memoised selector that someone else has already run on this state", async () => {
      const { app, A, Sums, Show } = await open();
      app.store.subscribe(() => app.bind(Sums).values.pair);
      expect(app.bind(Sums).values.pair).to.eql([0, 0]);
      await mount(app, <Show read={({ pair }) => pair} />);
      for (const n of [1, 2]) {
        await step(() => set(app, A, n));
        await shows(`[${n},0]`);
      }
    });

    it("moves to the other branch of a selector, even if the value stays the same", async () => {
      const { app, A, B, C, Show, runsOf } = await open();
      await mount(app, <Show read={({ branch }) => branch} />);
      expect(await runsOf(() => set(app, A, 1))).to.eql(["branch"]);
      expect(await runsOf(() => set(app, C, 5))).to.eql([]);
      expect(await runsOf(() => set(app, B, 7))).to.eql(["branch", "render"]);
      await shows("7");
    });

    it("follows each call of a selector with arguments, and only those of the last render", async () => {
      const { app, A, B, C, Show, runsOf } = await open();
      const render = await mount(app, <Show read={({ pick, plus }) => [pick(0), pick(1), plus(10)]} />);
      expect(await runsOf(() => set(app, B, 2))).to.eql(["pick 1", "render"]);
      await step(() => set(app, C, 3));
      await shows("[0,2,13]");
      expect(await runsOf(() => render(<Show read={({ pick }) => pick(1)} />))).to.eql(["render"]);
      expect(await runsOf(() => set(app, A, 1))).to.eql([]);
    });

    it("follows each of many calls in one render, and runs none again for a render", async () => {
      const { app, B, C, Show, runsOf } = await open();
      const sums = (plus) => Array.from({ length: 30 }, (_, at) => plus(at)).reduce((sum, n) => sum + n);
      await mount(app, <Show read={({ pick, plus }) => [pick(0), sums(plus), pick(1), pick(0)]} />);
      expect(await runsOf(() => set(app, B, 2))).to.eql(["pick 1", "render"]);
      await step(() => set(app, C, 1));
      await shows("[0,465,2,0]");
    });

    it("keeps a value that a selector built until what it read changes", async () => {
      const { app, A, B, Show } = await open();
      const seen = [];
      await mount(app, <Show read={({ fresh, sum }) => (seen.push(fresh), sum)} />);
      const first = seen.at(-1);
      await step(() => set(app, B, 1));
      await shows("1");
      expect(seen.at(-1)).to.equal(first);
      await step(() => set(app, A, 1));
      await shows("2");
      expect(seen.at(-1)).to.eql({ n: 1 });
    });

    it("has the keys of app.bind, with dependency entries nested", async () => {
      const { app, A, Sums, Show } = await open();
      const keys = JSON.stringify(Object.keys(app.bind(Sums).values));
      await mount(app, [<Show key="a" read={Object.keys} />, <Show key="b" read={({ a }) => ({ ...a })} />]);
      await step(() => set(app, A, 4));
      await shows(`${keys}{"n":4,"note":""}`);
    });

    it("nests selectors that are declared in groups", async () => {
      const Grouped = () =>
        Modulist({
          name: "grouped",
          model: Modulist.model({ initialState: { n: 0 } }),
          selectors: (state) => ({ math: { of: { times: (root, by) => state(root).n * by } } }),
        });
      const app = await start({ modules: [Grouped] });
      const Show = () => useValues(app.get(Grouped)).math.of.times(3);
      await mount(app, <Show />);
      await step(() => set(app, Grouped, 2));
      await shows("6");
    });

    it("gives handlers and effects the state as it is by then", async () => {
      const { app, A, Sums } = await open();
      const seen = new Set();
      function Early() {
        const values = useValues(app.get(Sums));
        useLayoutEffect(() => (set(app, A, 3), void seen.add(values.sum)));
        return values.sum;
      }
      await mount(app, <Early />);
      await shows("3");
      expect([...seen]).to.eql([3]);
    });

    it("follows what a child reads of the values, also in a render of its own", async () => {
      const { app, A, B, Sums } = await open();
      const Child = memo(function Child({ values }) {
        const [at, setAt] = useState(0);
        useEffect(() => setAt(1), []);
        return values.pick(at);
      });
      const Parent = () => <Child values={useValues(app.get(Sums))} />;
      set(app, A, 9);
      await mount(app, <Parent />);
      await shows("0");
      await step(() => set(app, B, 2));
      await shows("2");
    });

    it("throws a selector's error in the render, but not if the parent removes the component", async () => {
      expectCaught("one");
      const { app, A, Sums, Show } = await open();
      const fragile = <Show read={(values) => values.fragile} />;
      const Guarded = () => (useValues(app.get(Sums)).a.n === 1 ? "gone" : fragile);
      await mount(app, [<Guarded key="a" />, <Boundary key="b">{fragile}</Boundary>]);
      await step(() => set(app, A, 1));
      await shows("goneone");
    });

    it("can be given as a prop while a selector that nobody reads would throw", async () => {
      const { app, A, B, Sums } = await open();
      let given;
      const Child = ({ values }) => (given = values).sum;
      const Parent = () => <Child values={useValues(app.get(Sums))} />;
      await mount(app, <Parent />);
      await step(() => set(app, A, 1));
      await step(() => set(app, B, 2));
      await shows("3");
      expect(() => given.fragile).to.throw("one");
    });

    it("follows time travel and a reset", async () => {
      const { app, A, B, Show } = await open({
        devTools: false,
        enhancers: (all) => all().concat(instrument()),
      });
      const { liftedStore } = app.store;
      await mount(app, <Show read={({ sum }) => sum} />);
      await step(() => (set(app, A, 1), set(app, B, 2)));
      const last = liftedStore.getState().currentStateIndex;
      await step(() => liftedStore.dispatch(ActionCreators.jumpToState(last - 1)));
      await shows("1");
      await step(() => liftedStore.dispatch(ActionCreators.jumpToState(last)));
      await shows("3");
      await step(() => app.reset(A));
      await shows("2");
    });

    it("follows a value that is rendered, and changed back, before subscribers are told", async () => {
      const wrapReducer = (reducer) => (state, action) => action.before ?? reducer(state, action);
      const { app, A, Show } = await open({ wrapReducer });
      const batched = (n) =>
        app.store.dispatch({ ...app.get(A).actions.setN(n), meta: { [SHOULD_AUTOBATCH]: true } });
      let renderAgain;
      function Page() {
        renderAgain = useReducer((count) => count + 1, 0)[1];
        return <Show read={({ sum }) => sum} />;
      }
      await mount(app, <Page />);
      await shows("0");
      const before = app.store.getState();
      await step(() => {
        batched(1);
        flushSync(renderAgain);
        expect(document.body.textContent).to.equal("1");
        app.store.dispatch({ type: "restore", before });
      });
      await shows("0");
    });

    it("does not select again from a change that it has rendered before subscribers are told", async () => {
      const { app, A, B, Show, runsOf } = await open();
      let renderAgain;
      function Page() {
        renderAgain = useReducer((count) => count + 1, 0)[1];
        return <Show read={({ fresh }) => fresh} />;
      }
      await mount(app, <Page />);
      const runs = await runsOf(() => {
        app.store.dispatch({ ...app.get(A).actions.setN(1), meta: { [SHOULD_AUTOBATCH]: true } });
        flushSync(renderAgain);
        set(app, B, 1);
      });
      expect(runs.filter((run) => run !== "render")).to.eql(["fresh"]);
      await shows('{"n":1}');
    });

    it("reads a scope's own modules and those that it tracks", async () => {
      const { A, B, C, Sums } = createShop();
      const app = await start({ modules: [A, B] });
      let scoped;
      function Show() {
        scoped = useModule(Sums);
        return useValues(scoped).sum;
      }
      await mount(
        app,
        <AppScope modules={[Sums, C]} bridge={{ track: [A, B] }}>
          <Show />
        </AppScope>,
      );
      await step(() => set(app, B, 2));
      await shows("2");
    });

    it("hydrates with the server's state, and then shows what has changed since", async () => {
      const server = await open();
      set(server.app, server.A, 1);
      const tree = (Show) => <Show read={({ sum }) => sum} />;
      const html = renderToString(<AppProvider app={server.app}>{tree(server.Show)}</AppProvider>);
      const { app, B, Show } = await open({ snapshot: server.app.snapshot() });
      set(app, B, 2);
      expect(html).to.equal("1");
      await mount(app, tree(Show), html);
      await shows("3");
    });

    it("keeps following what is on screen while a transition that reads something else is suspended", async () => {
      const { app, A, B, Sums } = await open();
      const { Wait, open: resume } = gate();
      let choose;
      function Show() {
        const [at, setAt] = useState(0);
        choose = setAt;
        const n = useValues(app.get(Sums)).pick(at);
        return <Suspense>{at ? <Wait>b{n}</Wait> : `a${n}`}</Suspense>;
      }
      await mount(app, <Show />);
      await shows("a0");
      await step(() => startTransition(() => choose(1)));
      await step(() => set(app, A, 1));
      await shows("a1");
      await step(() => set(app, B, 2));
      await step(resume);
      await shows("b2");
    });

    it("follows another module given as a prop, and gives initial values once that has left", async () => {
      const Row = numbered("row");
      const app = await start({ modules: [Row] });
      const { module, release } = await app.load(keyed(Row, "a"));
      const Show = ({ module }) => useValues(module).n;
      const render = await mount(app, <Show module={app.get(Row)} />);
      await render(<Show module={module} />);
      await step(() => set(app, keyed(Row, "a"), 1));
      await shows("1");
      await step(release);
      await shows("0");
    });

    for (const key of ["constructor", "__proto__"]) {
      it(`takes "${key}" for a key like any other, also once its state has left`, async () => {
        const Row = numbered("row");
        const app = await start({ modules: [keyed(Row, "other")] });
        const { module, release } = await app.load(keyed(Row, key));
        const Show = () => useValues(module).n;
        await mount(app, <Show />);
        await step(() => set(app, keyed(Row, key), 1));
        await shows("1");
        await step(release);
        await shows("0");
      });
    }

    it("lets instances that mount together arrive in one action", async () => {
      const actions = [];
      const Row = numbered("row");
      const app = await start(recording(actions));
      const Show = ({ id }) => useValues(useModule(keyed(Row, id))).n;
      await mount(
        app,
        ["a", "b", "c"].map((id) => <Show key={id} id={id} />),
      );
      await step(() => set(app, keyed(Row, "b"), 1));
      await shows("010");
      const loads = actions.filter(({ type }) => type === "@modulist/load");
      expect(loads.map(({ payload }) => payload.instances)).to.eql([["row#a", "row#b", "row#c"]]);
    });

    it("gives a selector that reads the root by hand the state of a module that this render has loaded", async () => {
      const ByHand = () =>
        Modulist({
          name: "shop.hand",
          model: Modulist.model({ initialState: { n: 7 } }),
          selectors: (state) => ({ twice: (root) => state(root).n + root.shop.hand.n }),
        });
      const app = await start();
      const Show = () => useValues(useModule(ByHand)).twice;
      await mount(app, <Show />);
      await shows("14");
      await step(() => set(app, ByHand, 1));
      await shows("2");
    });

    it("works under a plain Provider, for a module wired by hand", async () => {
      const module = numbered("hand")();
      const store = configureStore({ reducer: { deep: module.reducer } });
      const Show = () => useValues(module).n;
      await mount(undefined, <Provider store={store} children={<Show />} />);
      for (const n of [1, 2]) {
        await step(() => store.dispatch(module.actions.setN(n)));
        await shows(`${n}`);
      }
    });

    for (const [title, given] of Object.entries({ "a factory": numbered("a"), undefined })) {
      it(`refuses ${title} in place of the module`, async () => {
        expectCaught("BAD_ARGUMENT");
        const Show = () => useValues(given).n;
        await mount(await start(), <Boundary children={<Show />} />);
        await shows("BAD_ARGUMENT");
      });
    }
  });
}

describe("useValues in a render that React interrupts", () => {
  const { start, mount, shows, step } = useStage();

  it("never commits values from two states", async () => {
    const { A, Sums, options } = createShop();
    const app = await start(options);
    const commits = new Set();
    let changes = 0;
    function Slow() {
      const { sum } = useValues(app.get(Sums));
      // Longer than React works without yielding, so the timer fires in the middle of the render.
      if (!changes++) setTimeout(() => set(app, A, 1));
      for (const end = performance.now() + 6; performance.now() < end;);
      return sum;
    }
    let reveal;
    function Page() {
      const [isShown, setShown] = useState(false);
      reveal = setShown;
      useLayoutEffect(() => void commits.add(document.body.textContent));
      return isShown ? [1, 2, 3, 4, 5].map((key) => <Slow key={key} />) : "-";
    }
    await mount(app, <Page />);
    await shows("-");
    await step(() => startTransition(() => reveal(true)));
    await shows("11111");
    expect([...commits]).to.eql(["-", "11111"]);
  });
});
