import { expect } from "chai";
import { useEffect, useLayoutEffect } from "react";
import { connect, useDispatch, useSelector } from "react-redux";
import { takeEvery } from "redux-saga/effects";
import { keyed, lazy, middleware, ModuleLoader, Modulist, useModuleStatus } from "redux-modulist";
import { sagas } from "redux-modulist/saga";
import { Boundary, click, counter, flaky, gate, holders, up } from "./parts.js";
import { modes, useStage } from "./stage.js";

const failure = ({ error, retry }) => <button onClick={retry}>{error.code}</button>;

/** A counter that logs what its saga and its middleware hear. */
const listener = (log) =>
  counter(
    "c",
    {
      *sagas() {
        yield takeEvery("c/up", () => log.push("saga"));
      },
      middleware: () => () => (next) => (action) => {
        if (action.type === "c/up") log.push("middleware");
        return next(action);
      },
    },
    [sagas, middleware],
  );

for (const mode of modes) {
  describe(`<ModuleLoader> ${mode.title}`, () => {
    const { start, mount, shows, step, until, errors, expectCaught, allowConsole } = useStage(mode);

    it("shows the fallback through the import and init, then the view, and reports each status", async () => {
      const [code, init] = [gate(), gate()];
      const C = counter("c", { lifecycle: () => ({ init: () => init.promise }) });
      const ref = lazy("c", () => code.promise.then(() => C));
      const Status = () => `${useModuleStatus(ref)} `;
      const render = await mount(await start(), <Status />);
      await shows("idle ");
      await render([<Status key="s" />, <ModuleLoader key="l" module={ref} fallback="wait" />]);
      await shows("loading wait");
      await step(code.open);
      await shows("loading wait");
      await step(init.open);
      await shows("ready c=0");
    });

    it("leaves no holder, saga or middleware after unmounting", async () => {
      allowConsole("after this instance had left");
      const log = [];
      const app = await start();
      const render = await mount(app, <ModuleLoader module={listener(log)} />);
      await shows("c=0");
      expect(holders(app)).to.eql(["c:react"]);
      await render(null);
      await shows("");
      await step();
      app.store.dispatch({ type: "c/up" });
      expect([app.graph().instances, log]).to.eql([[], []]);
    });

    it("gives a dispatch from a child's first layout effect to the reducer, saga and middleware once", async () => {
      const log = [];
      const ref = lazy("c", async () => listener(log));
      let sent = 0;
      function Child({ module }) {
        const dispatch = useDispatch();
        // StrictMode runs the effect twice.
        useLayoutEffect(() => void (sent++ || dispatch(module.actions.up())), [dispatch, module]);
        return <module.view />;
      }
      await mount(
        await start(),
        <ModuleLoader module={ref}>{(module) => <Child module={module} />}</ModuleLoader>,
      );
      await shows("c=1");
      expect(log.sort()).to.eql(["middleware", "saga"]);
    });

    it("still has the module when a child dispatches as it unmounts", async () => {
      const log = [];
      const app = await start();
      function Child() {
        useEffect(() => () => void app.store.dispatch({ type: "c/up" }), []);
        return "child";
      }
      const render = await mount(
        app,
        <ModuleLoader module={listener(log)}>
          <Child />
        </ModuleLoader>,
      );
      await shows("child");
      await step();
      log.length = 0;
      await render(null);
      await until(() => !holders(app).length);
      expect(log.sort()).to.eql(["middleware", "saga"]);
    });

    it("follows a changing key and then unmounts, while children select unguarded", async () => {
      const C = counter("c");
      const select = (state, id) => state["c#"][id].count;
      const Hooked = ({ id }) => `${id}${useSelector((state) => select(state, id))} `;
      const Connected = connect((state, { id }) => ({ count: select(state, id) }))(({ count }) => count);
      const page = (id) => (
        <ModuleLoader module={keyed(C, id)}>
          <Hooked id={id} />
          <Connected id={id} />
        </ModuleLoader>
      );
      const app = await start();
      const render = await mount(app, page("a"));
      await shows("a0 0");
      await step(() => up(app, keyed(C, "a")));
      await shows("a1 1");
      await render(page("b"));
      await shows("b0 0");
      await until(() => !app.has(keyed(C, "a")));
      expect(app.store.getState()).to.eql({ "c#": { b: { count: 0 } } });
      await render(null);
      await until(() => !app.store.getState()["c#"]);
      expect(errors).to.eql([]);
    });

    it("keeps an instance that passes from one loader to another in one commit", async () => {
      const ref = keyed(counter("c"), "a");
      const app = await start();
      const render = await mount(app, <ModuleLoader key="1" module={ref} />);
      await shows("c#a=0");
      await step(() => up(app, ref));
      await render(
        <ModuleLoader key="2" module={ref}>
          {(c) => (
            <>
              again <c.view />
            </>
          )}
        </ModuleLoader>,
      );
      await shows("again c#a=1");
    });

    it("never shows a fallback for a module that is loaded, or whose code is at hand", async () => {
      const ref = lazy("a", async () => counter("a", { lifecycle: () => ({ init: async () => {} }) }));
      const app = await start();
      await app.load(ref);
      let fallbacks = 0;
      const Fallback = () => ++fallbacks;
      await mount(
        app,
        [ref, counter("b")].map((each, at) => (
          <ModuleLoader key={at} module={each} fallback={<Fallback />} />
        )),
      );
      await shows("a=0b=0");
      expect(fallbacks).to.equal(0);
    });

    it("gives up a load when it unmounts before the import arrives", async () => {
      const code = gate();
      let inits = 0;
      const ref = lazy("c", () =>
        code.promise.then(() => counter("c", { lifecycle: () => ({ init: () => inits++ }) })),
      );
      const app = await start();
      const render = await mount(app, <ModuleLoader module={ref} fallback="wait" />);
      await shows("wait");
      await render("gone");
      await shows("gone");
      await step();
      await step(code.open);
      expect([inits, app.has(ref), errors]).to.eql([0, false, []]);
    });

    it("shows the error view with nothing registered, and a retry works", async () => {
      const { ref, calls } = flaky(counter("c"));
      const app = await start();
      await mount(app, <ModuleLoader module={ref} error={failure} />);
      await shows("IMPORT_FAILED");
      expect([app.graph().instances, app.store.getState(), app.status(ref)]).to.eql([[], {}, "failed"]);
      await step(() => (click(), document.querySelector("button")?.click()));
      await shows("c=0");
      expect([calls.imports, errors.length]).to.eql([2, 1]);
    });

    it("takes a plain node as the error view, and loads again when mounted again", async () => {
      const { ref } = flaky(counter("c"));
      const loader = <ModuleLoader module={ref} error="sorry" />;
      const render = await mount(await start(), loader);
      await shows("sorry");
      await render(null);
      await shows("");
      await step();
      await render(loader);
      await shows("c=0");
    });

    it("throws to an error boundary without an error view, and loads again when that resets", async () => {
      expectCaught("IMPORT_FAILED");
      const { ref, calls } = flaky(counter("c"));
      await mount(
        await start(),
        <Boundary>
          <ModuleLoader module={ref} />
        </Boundary>,
      );
      await shows("IMPORT_FAILED");
      await step();
      await step(click);
      await shows("c=0");
      expect(calls.imports).to.equal(2);
    });

    it("follows a hot swap with the state kept, and a swap that turns the module off and on", async () => {
      const C = counter("c");
      const app = await start();
      await mount(app, <ModuleLoader module={C} error={failure} />);
      await shows("c=0");
      await step(() => up(app, C));
      await step(() => app.replace(C, counter("c", { views: () => "new" })));
      await shows("new");
      await step(() => app.replace(C, counter("c", { enabled: false })));
      await shows("DISABLED");
      await step(() => app.replace(C, counter("c")));
      await shows("c=1");
    });

    it("says so when there is nothing to show", async () => {
      expectCaught("It has no view");
      await mount(
        await start(),
        <Boundary>
          <ModuleLoader module={() => Modulist({ name: "c" })} />
        </Boundary>,
      );
      await shows("BAD_ARGUMENT");
    });
  });
}
