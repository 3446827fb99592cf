import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import * as React from "react";
import { startTransition, Suspense, useLayoutEffect, useState } from "react";
import { connect, useSelector } from "react-redux";
import {
  AppScope,
  Hydrate,
  keyed,
  lazy,
  ModuleLoader,
  Modulist,
  useActions,
  useModule,
  useValues,
} from "redux-modulist";
import { Boundary, click, Count, counter, flaky, gate, holders, up } from "./parts.js";
import { modes, useStage } from "./stage.js";

const snapshotOf = (counts, loaded = [], initialized = []) => ({
  version: 1,
  state: Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, { count }])),
  loaded,
  initialized,
});

const Show = ({ of }) => <Count Module={useModule(of)} />;

/** Pages have different keys, as they have under a router. */
const page = (key, snapshot, children) => (
  <Hydrate key={key} snapshot={snapshot}>
    {children}
  </Hydrate>
);

for (const mode of modes) {
  describe(`<Hydrate>, ${mode.title}`, () => {
    const { start, mount, shows, step, until, errors, expectCaught } = useStage(mode);
    const [Main, Other] = [counter("main"), counter("other")];
    const told = [];
    const lifecycle = () => ({ init: ({ hydrated }) => void told.push(hydrated) });
    const Late = lazy("late", async () => counter("late", { lifecycle }));
    const modules = [Main, Other, Late];
    afterEach(() => void (told.length = 0));

    /** Mounts a page, and gives a function that goes to another in a transition. */
    async function browse(app, first) {
      let show;
      function Router() {
        const [content, setContent] = useState(first);
        show = setContent;
        return content;
      }
      await mount(
        app,
        <Suspense fallback="wait">
          <Router />
        </Suspense>,
      );
      return (next) => step(() => startTransition(() => show(next)));
    }

    it("has every kind of reader first render with the snapshot's state, and then follow the store", async () => {
      const seen = new Set();
      const select = (state) => state.main.count;
      const Connected = connect((state) => ({ count: select(state) }))(
        ({ count }) => (seen.add(count), null),
      );
      function Readers() {
        seen.add(useSelector(select)).add(useValues(useModule(Main)).count);
        return <Connected />;
      }
      const app = await start({ modules });
      const render = await mount(app, null);
      await render(
        page(
          "a",
          snapshotOf({ main: 5 }),
          <>
            <Readers />
            <Show of={Main} />
          </>,
        ),
      );
      await shows("main=5");
      expect([...seen]).to.eql([5]);
      await step(() => up(app, Main));
      await shows("main=6");
      expect([...seen]).to.eql([5, 6]);
    });

    it("updates components outside it, and leaves other state alone", async () => {
      const app = await start({ modules });
      up(app, Other);
      const header = (
        <>
          <Show of={Main} />
          <Show of={Other} />
        </>
      );
      const render = await mount(
        app,
        <>
          {header}
          {null}
        </>,
      );
      await render(
        <>
          {header}
          {page("a", snapshotOf({ main: 5 }), null)}
        </>,
      );
      await shows("main=5other=1");
    });

    it("has set the state when its children's effects run", async () => {
      const app = await start({ modules });
      const seen = new Set();
      function Child() {
        useLayoutEffect(() => void seen.add(app.bind(Main).values.count), []);
        return "shown";
      }
      await mount(app, page("a", snapshotOf({ main: 5 }), <Child />));
      await shows("shown");
      expect([...seen]).to.eql([5]);
    });

    it("suspends for lazy code, starts that module once as hydrated, and holds it while mounted", async () => {
      const code = gate();
      const Slow = lazy("late", () => code.promise.then(() => counter("late", { lifecycle })));
      const Plain = () => useSelector((state) => state.late.count);
      const app = await start({ modules: [Slow] });
      const render = await mount(
        app,
        <Suspense fallback="wait">
          {page("a", snapshotOf({ late: 3 }, ["late"], ["late"]), <Plain />)}
        </Suspense>,
      );
      await shows("wait");
      await step(code.open);
      await shows("3");
      expect([told, holders(app)]).to.eql([[true], ["late:react"]]);
      await render(null);
      await until(() => !app.has(Slow));
    });

    it("tells a module that a child loads that it is hydrated", async () => {
      const Loose = counter("loose", { lifecycle });
      await mount(await start(), page("a", snapshotOf({ loose: 3 }, [], ["loose"]), <Show of={Loose} />));
      await shows("loose=3");
      expect(told).to.eql([true]);
    });

    it("does not apply it again in a later render, even as a new object", async () => {
      const app = await start({ modules });
      const snapshot = snapshotOf({ main: 5 });
      snapshot.state.main.more = [null, { a: "b" }];
      const render = await mount(app, page("a", snapshot, <Show of={Main} />));
      await step(() => up(app, Main));
      for (const next of [snapshot, structuredClone(snapshot)]) {
        await render(page("a", next, <Show of={Main} />));
        await shows("main=6");
        expect(app.bind(Main).values.count).to.equal(6);
      }
    });

    it("applies what has changed in a new snapshot, and keeps its children mounted", async () => {
      const app = await start({ modules });
      const actions = new Set();
      const Acting = () => (actions.add(useActions(useModule(Main))), null);
      const children = (
        <>
          <Show of={Main} />
          <Show of={Other} />
          <Acting />
        </>
      );
      const render = await mount(app, page("a", snapshotOf({ main: 5, other: 5 }), children));
      await step(() => up(app, Other));
      const [element, count] = [document.querySelector("p"), actions.size];
      await render(page("a", snapshotOf({ main: 8, other: 5 }), children));
      await shows("main=8other=6");
      expect([element.isConnected, actions.size]).to.eql([true, count]);
    });

    it("tells dates, maps and sets that have changed from those that have not", async () => {
      const app = await start({ middleware: () => [], reducer: { plain: (state = 0) => state } });
      const values = (n) => [new Date(n), new Map([["a", n]]), new Set([n]), [n], { [n]: undefined }];
      const render = await mount(app, null);
      async function stateAfter(plain) {
        await render(page("a", { version: 1, state: { plain }, loaded: [] }, null));
        return app.store.getState().plain;
      }
      for (const [at, value] of values(1).entries()) {
        expect(await stateAfter(value)).to.equal(value);
        expect(await stateAfter(values(1)[at])).to.equal(value);
        expect(await stateAfter(values(2)[at])).to.eql(values(2)[at]);
      }
    });

    it("lets an inner one win", async () => {
      const app = await start({ modules });
      const inner = page(
        "b",
        snapshotOf({ main: 2 }),
        <>
          <Show of={Main} />
          <Show of={Other} />
        </>,
      );
      await mount(app, page("a", snapshotOf({ main: 1, other: 1 }), inner));
      await shows("main=2other=1");
    });

    it("has a scope first render with the snapshot's state of its parent's module", async () => {
      const seen = new Set();
      const Reader = () => (seen.add(useValues(useModule(Main)).count), (<Show of={Main} />));
      const app = await start({ modules });
      await mount(
        app,
        page(
          "a",
          snapshotOf({ main: 5 }),
          <AppScope>
            <Reader />
          </AppScope>,
        ),
      );
      await shows("main=5");
      expect([...seen]).to.eql([5]);
      await step(() => up(app, Main));
      await shows("main=6");
    });

    describe("in a transition", () => {
      for (const [name, ref] of [
        ["main", Main],
        ["late", Late],
      ]) {
        it(`leaves the old page its state of ${name} until the new one commits`, async () => {
          const { Wait, open } = gate();
          const app = await start({ modules });
          const go = await browse(app, page("a", snapshotOf({ [name]: 1 }, ["late"]), <Show of={ref} />));
          await shows(`${name}=1`);
          await go(
            page(
              "b",
              snapshotOf({ [name]: 2 }, ["late"]),
              <Wait>
                new <Show of={ref} />
              </Wait>,
            ),
          );
          await step();
          expect([document.body.textContent, app.bind(ref).values.count]).to.eql([`${name}=1`, 1]);
          await step(open);
          await shows(`new ${name}=2`);
          expect([app.bind(ref).values.count, told.length]).to.eql([2, 1]);
        });
      }

      it("changes no loaded module if that is abandoned, and gives up the lazy ones", async () => {
        const { Wait } = gate();
        const app = await start({ modules });
        const first = page("a", snapshotOf({ main: 1 }), <Show of={Main} />);
        const go = await browse(app, first);
        await step(() => up(app, Main));
        await go(page("b", snapshotOf({ main: 9, late: 9 }, ["late"]), <Wait />));
        await until(() => app.has(Late));
        await go(first);
        await until(() => !app.has(Late));
        await shows("main=2");
      });
    });

    describe("on going back", () => {
      const both = (
        <>
          <Show of={Main} />
          <Show of={Late} />
        </>
      );

      async function leaveChanged() {
        const app = await start({ modules });
        const first = page("a", snapshotOf({ main: 1, late: 1 }, ["late"], ["late"]), both);
        const go = await browse(app, first);
        await shows("main=1late=1");
        await step(() => [Main, Late].forEach((ref) => up(app, ref)));
        await go("away");
        await until(() => !app.has(Late));
        return { app, go, back: () => go(first) };
      }

      it("keeps the client's changes, and has no module fetch again", async () => {
        const { back } = await leaveChanged();
        await back();
        await shows("main=2late=2");
        expect(told).to.eql([true, true]);
      });

      it("sets again just what another page has overwritten", async () => {
        const { go, back } = await leaveChanged();
        await go(page("b", snapshotOf({ late: 7 }, ["late"]), both));
        await shows("main=2late=7");
        await back();
        await shows("main=2late=1");
      });

      it("sets again what app.hydrate has overwritten", async () => {
        const { app, back } = await leaveChanged();
        await app.hydrate(snapshotOf({ main: 7 }));
        await back();
        await shows("main=1late=2");
      });

      it("does not bring back what a reset has removed, but a new snapshot does", async () => {
        const { app, go, back } = await leaveChanged();
        app.reset();
        await back();
        await shows("main=0late=0");
        expect(told).to.eql([true, false]);
        await go(page("a", snapshotOf({ main: 1, late: 1 }, ["late"]), both));
        await shows("main=1late=1");
      });

      it("sets again the state that left with a keyed instance", async () => {
        const app = await start({ modules });
        const snapshot = { version: 1, state: { "late#": { x: { count: 4 } } }, loaded: ["late#x"] };
        const first = page("a", snapshot, <ModuleLoader module={keyed(Late, "x")} />);
        const go = await browse(app, first);
        await shows("late#x=4");
        await go("away");
        await until(() => !app.store.getState()["late#"]);
        await go(first);
        await shows("late#x=4");
      });

      // React 18 has no Activity.
      if (React.Activity) {
        it("sets again what was overwritten while Activity hid it", async () => {
          const app = await start({ modules });
          const pages = [1, 2].map((main) => page("a", snapshotOf({ main }), <Show of={Main} />));
          const showing = (at) =>
            pages.map((each, key) => (
              <React.Activity key={key} mode={key === at ? "visible" : "hidden"}>
                {each}
              </React.Activity>
            ));
          const render = await mount(app, showing(0));
          for (const at of [0, 1, 0]) {
            await render(showing(at));
            await shows(`main=${at + 1}`);
            expect(app.bind(Main).values.count).to.equal(at + 1);
          }
        });
      }
    });

    describe("throws to an error boundary", () => {
      const choking = (state = { count: 0 }) => (state.count.toFixed(), state);
      const Choking = () => Modulist({ name: "choking", reducers: Modulist.reducer(choking) });

      for (const [title, snapshot] of [
        ["no snapshot", undefined],
        ["a later version", { ...snapshotOf({ main: 1 }), version: 2 }],
        ["state that a module's reducer throws on", snapshotOf({ main: 1, loose: 1, choking: null })],
        ["state that a plain reducer throws on", snapshotOf({ main: 1, plain: null })],
      ]) {
        it(`for ${title}, and changes nothing`, async () => {
          expectCaught(/snapshot/);
          const app = await start({ modules: [Main, Choking], reducer: { plain: choking } });
          const before = app.store.getState();
          await mount(app, <Boundary>{page("a", snapshot, "shown")}</Boundary>);
          await shows("BAD_SNAPSHOT");
          expect(app.store.getState()).to.eql(before);
        });
      }

      it("for an import that fails, and tries again when that is reset", async () => {
        expectCaught("offline");
        const { ref } = flaky(counter("flaky"));
        const app = await start({ modules: [Main, ref] });
        const content = page("a", snapshotOf({ main: 1, flaky: 2 }, ["flaky"]), <Show of={ref} />);
        await mount(
          app,
          <Boundary>
            <Suspense>{content}</Suspense>
          </Boundary>,
        );
        await shows("IMPORT_FAILED");
        expect([app.bind(Main).values.count, errors.length]).to.eql([0, 1]);
        await step(() => sleep(300));
        await step(click);
        await shows("flaky=2");
      });
    });
  });
}
