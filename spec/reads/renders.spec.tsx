import { SHOULD_AUTOBATCH } from "@reduxjs/toolkit";
import { expect } from "chai";
import fc from "fast-check";
import * as React from "react";
import { memo, startTransition, Suspense, useEffect, useLayoutEffect, useReducer, useState } from "react";
import { flushSync } from "react-dom";
import { renderToString } from "react-dom/server";
import { Provider } from "react-redux";
import { AppProvider, inject, Modulist, useValues } from "redux-modulist";
import { gate } from "../react/parts.js";
import { modes, useStage } from "../react/stage.js";
import { createShop, numbered, set } from "./shop.js";

// React 18 has neither.
const { Activity, use } = React;

for (const mode of modes) {
  describe(`useValues across renders ${mode.title}`, () => {
    const { start, mount, shows, step } = useStage(mode);

    async function open(options = {}) {
      const shop = createShop();
      const app = await start({ ...shop.options, ...options });
      return { ...shop, app, sums: app.get(shop.Sums) };
    }

    /** The server has 1 for the sum, and the client has moved on to 3. */
    async function hydrateLate(pageOf) {
      const server = await open();
      set(server.app, server.A, 1);
      const client = await open({ snapshot: server.app.snapshot() });
      set(client.app, client.B, 2);
      const html = renderToString(<AppProvider app={server.app}>{pageOf(server)}</AppProvider>);
      return mount(undefined, <AppProvider app={client.app}>{pageOf(client)}</AppProvider>, html);
    }

    it("gives the effects of a commit that hydrates the state as it is by then", async () => {
      const seen = new Set();
      function Child({ values }) {
        useEffect(() => void seen.add(values.sum));
        return null;
      }
      function Show({ sums }) {
        const values = useValues(sums);
        return [values.sum, <Child key="child" values={values} />];
      }
      await hydrateLate(({ sums }) => <Show sums={sums} />);
      await shows("3");
      expect([...seen]).to.eql([3]);
    });

    it("moves to another store, also after it has hydrated", async () => {
      const Show = ({ sums }) => useValues(sums).sum;
      const render = await hydrateLate(({ sums }) => <Show sums={sums} />);
      await shows("3");
      const { app, sums, C } = await open();
      await render(<AppProvider app={app} children={<Show sums={sums} />} />);
      await shows("0");
      await step(() => set(app, C, 7));
      await shows("7");
    });

    it("stays with its store when a transition to another is abandoned", async () => {
      const { app, sums, B, options } = await open();
      const other = await start(options);
      const { Wait } = gate();
      let choose, setStore;
      function Show() {
        const [at, setAt] = useReducer((_, next) => next, 0);
        choose = setAt;
        return useValues(sums).pick(at);
      }
      function Page({ children }) {
        const [store, change] = useState(app.store);
        setStore = change;
        return (
          <Provider store={store}>
            {children}
            <Suspense>{store === other.store && <Wait />}</Suspense>
          </Provider>
        );
      }
      await mount(undefined, <Page children={<Show />} />);
      await step(() => startTransition(() => setStore(other.store)));
      await step(() => setStore(app.store));
      // React runs the component for the first of these, and then drops that render's effects.
      for (const at of [0, 1]) await step(() => choose(at));
      await step(() => set(app, B, 7));
      await shows("7");
    });

    it("keeps a built value for a component that sets state from it in its first render", async () => {
      const { app, sums, A } = await open();
      function Show() {
        const { fresh } = useValues(sums);
        const [known, setKnown] = useState();
        if (known !== fresh) setKnown(fresh);
        return fresh.n;
      }
      await mount(app, <Show />);
      await step(() => set(app, A, 2));
      await shows("2");
    });

    it("follows what a child reads late while a transition of its parent is suspended", async () => {
      const { app, sums, B } = await open();
      const { Wait } = gate();
      let choose, suspend;
      const Child = memo(function Child({ pick }) {
        const [at, setAt] = useState(0);
        choose = setAt;
        return `${at}:${pick(at)}`;
      });
      function Parent() {
        const [isWaiting, setWaiting] = useState(false);
        suspend = () => setWaiting(true);
        const values = useValues(sums);
        return (
          <Suspense>{isWaiting ? <Wait>{values.pick(0)}</Wait> : <Child pick={values.pick} />}</Suspense>
        );
      }
      await mount(app, <Parent />);
      await step(() => startTransition(suspend));
      await step(() => choose(1));
      await shows("1:0");
      await step(() => set(app, B, 2));
      await shows("1:2");
    });

    it("follows a render that reads something else, from a change in its own commit", async () => {
      const { app, sums, B } = await open();
      function Show({ at }) {
        useLayoutEffect(() => void (at && set(app, B, 4)), [at]);
        return useValues(sums).pick(at);
      }
      const render = await mount(app, <Show at={0} />);
      await render(<Show at={1} />);
      await shows("4");
      await step(() => set(app, B, 5));
      await shows("5");
    });

    it("follows a selector whose reads grow, shrink and change their order", async () => {
      const rows = ["a", "b", "c"].map(numbered);
      const Chosen = inject(rows, (...modules) =>
        Modulist({
          name: "chosen",
          model: Modulist.model({ initialState: { order: [0] } }),
          selectors: (state) => ({
            text: (root) => `(${state(root).order.map((at) => modules[at].selectors.n(root))})`,
          }),
        }),
      );
      const app = await start({ modules: [Chosen] });
      const Show = () => useValues(app.get(Chosen)).text;
      await mount(app, <Show />);
      const counts = [0, 0, 0];
      for (const order of [[0, 1, 2], [2, 0], [1, 1, 0, 1], [], [2]]) {
        await step(() => app.bind(Chosen).actions.setOrder(order));
        for (const at of [0, 1, 2]) {
          await step(() => set(app, rows[at], ++counts[at]));
          expect(document.body.textContent).to.equal(`(${order.map((each) => counts[each])})`);
        }
      }
    });

    it("shows the later state if a selector dispatches", async () => {
      const [A, B] = ["a", "b"].map(numbered);
      const Rude = inject([A, B], (a, b) =>
        Modulist({
          name: "rude",
          selectors: () => ({
            sum(root) {
              const n = a.selectors.n(root);
              if (n === 1) set(app, A, 10);
              return n + b.selectors.n(root);
            },
          }),
        }),
      );
      const app = await start({ modules: [Rude] });
      const Show = () => useValues(app.get(Rude)).sum;
      await mount(app, <Show />);
      await step(() => set(app, A, 1));
      await shows("10");
      await step(() => set(app, B, 2));
      await shows("12");
    });

    if (use) {
      it("gives effects a state that changed while hydration waited for a promise", async () => {
        const { app, sums, A } = await open();
        const seen = new Set();
        let promise;
        function Show() {
          const values = useValues(sums);
          use((promise ??= Promise.resolve().then(() => set(app, A, 5))));
          useLayoutEffect(() => void seen.add(values.sum));
          return <p>{values.sum}</p>;
        }
        const page = (
          <Provider store={app.store} serverState={app.store.getState()}>
            <Suspense children={<Show />} />
          </Provider>
        );
        await mount(undefined, page, "<!--$--><p>0</p><!--/$-->");
        await shows("5");
        expect([...seen]).to.eql([5]);
      });
    }

    if (Activity) {
      it("keeps values in a hidden tree, and follows its last render once it is shown", async () => {
        const { app, sums, B, runs } = await open();
        const Show = ({ at }) => useValues(sums).pick(at);
        const page = (visibility, at) => <Activity mode={visibility} children={<Show at={at} />} />;
        const render = await mount(app, page("visible", 0));
        for (let turn = 0; turn < 3; turn++) await render(page("hidden", 1));
        expect(runs.filter((run) => run === "pick 1")).to.have.length(1);
        await step(() => set(app, B, 2));
        await render(page("visible", 1));
        await shows("2");
        await step(() => set(app, B, 3));
        await shows("3");
      });
    }
  });
}

describe("useValues, whichever renders React commits", () => {
  const { start, mount, step } = useStage({ acts: true });
  const move = fc.oneof(
    { weight: 3, arbitrary: fc.tuple(fc.constantFrom("set", "setBatched"), fc.nat(2)) },
    fc.tuple(fc.constantFrom("choose", "chooseNow", "chooseSlowly", "chooseInChild"), fc.nat(2)),
    fc.tuple(fc.constantFrom("resume", "toggle")),
  );
  const rounds = fc.array(fc.array(move, { minLength: 1, maxLength: 3 }), { maxLength: 8, size: "max" });

  it("shows the store's values", async () => {
    const property = fc.asyncProperty(rounds, async (all) => {
      const { A, B, C, Sums, options } = createShop();
      const app = await start({
        ...options,
        enhancers: (standard) => standard({ autoBatch: { type: "tick" } }),
      });
      const counts = [0, 0, 0];
      let choose, chooseInChild, setShown;
      let isShown = true;
      let waiting = gate();
      const Child = memo(function Child({ pick }) {
        const [at, setAt] = useState(0);
        chooseInChild = setAt;
        return <p title={at}>{pick(at)}</p>;
      });
      const Parent = memo(function Parent() {
        const [{ at, Wait }, setChoice] = useState({ at: 0 });
        choose = setChoice;
        const values = useValues(app.get(Sums));
        return (
          <>
            <p title={at}>{values.pick(at)}</p>
            <Child pick={values.pick} />
            <Suspense>{Wait && <Wait />}</Suspense>
          </>
        );
      });
      function Page() {
        const [isVisible, setVisible] = useState(true);
        setShown = setVisible;
        return Activity ? (
          <Activity mode={isVisible ? "visible" : "hidden"} children={<Parent />} />
        ) : (
          <Parent />
        );
      }
      const count = (at) => app.get([A, B, C][at]).actions.setN(++counts[at]);
      const moves = {
        set: (at) => app.store.dispatch(count(at)),
        setBatched: (at) => app.store.dispatch({ ...count(at), meta: { [SHOULD_AUTOBATCH]: true } }),
        choose: (at) => choose({ at }),
        chooseNow: (at) => flushSync(() => choose({ at })),
        chooseSlowly: (at) => startTransition(() => choose({ at, Wait: waiting.Wait })),
        chooseInChild: (at) => chooseInChild(at),
        resume: () => (waiting.open(), (waiting = gate())),
        toggle: () => setShown((isShown = !isShown)),
      };
      const render = await mount(app, <Page />);
      try {
        // The last rounds show whether each module is still followed.
        for (const round of [...all, ...counts.map((_, at) => [["set", at]])]) {
          await step(() => round.forEach(([name, at]) => moves[name](at)));
          if (!isShown) continue;
          const lines = [...document.querySelectorAll("p")];
          expect(lines).to.have.length(2);
          for (const { title, textContent } of lines) expect(textContent).to.equal(`${counts[title]}`);
        }
      } finally {
        await render(null);
      }
    });
    await fc.assert(property, { seed: 4_711, numRuns: 100 });
  }).timeout(120_000);
});
