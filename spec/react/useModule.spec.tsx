import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import React, { startTransition, Suspense, useState } from "react";
import { useDispatch, useSelector } from "react-redux";
import { AppScope, keyed, lazy, ModuleLoader, useModule } from "redux-modulist";
import { Boundary, click, counter, flaky, gate, holders, recording, up } from "./parts.js";
import { modes, useStage } from "./stage.js";

function Use({ module: ref }) {
  const { view: View } = useModule(ref);
  return <View />;
}

for (const mode of modes) {
  describe(`useModule ${mode.title}`, () => {
    const { start, mount, shows, step, until, expectCaught } = useStage(mode);

    it("imports once for several components, and holds the module until the last one leaves", async () => {
      const { ref, calls } = flaky(counter("c"), 0);
      const page = (...keys) => (
        <Suspense>
          {keys.map((key) => (
            <Use key={key} module={ref} />
          ))}
        </Suspense>
      );
      const app = await start();
      const render = await mount(app, page(1, 2));
      await shows("c=0c=0");
      await render(page(2));
      await shows("c=0");
      expect([calls.imports, app.has(ref)]).to.eql([1, true]);
      await render(page());
      await until(() => !app.has(ref));
    });

    it("keeps the old instance on screen and alive through a transition", async () => {
      const code = gate();
      const [first, second] = [
        keyed(counter("a"), "k"),
        lazy("b", () => code.promise.then(() => counter("b"))),
      ];
      function Page() {
        const [ref, setRef] = useState(first);
        return (
          <Suspense fallback="wait">
            <button onClick={() => startTransition(() => setRef(second))} />
            <Use module={ref} />
          </Suspense>
        );
      }
      const app = await start();
      await mount(app, <Page />);
      await shows("a#k=0");
      await step(click);
      await until(() => app.status(second) === "loading");
      await step(() => up(app, first));
      await shows("a#k=1");
      await step(code.open);
      await shows("b=0");
      await until(() => !app.has(first));
    });

    it("updates no other component during the render in which an init dispatches", async () => {
      const C = counter("c", { lifecycle: () => ({ init: ({ dispatch }) => dispatch({ type: "seen" }) }) });
      const Seen = () => `${useSelector((state) => state.seen)} `;
      const page = (child) => (
        <>
          <Seen />
          {child}
        </>
      );
      const app = await start({
        reducer: { seen: (count = 0, { type }) => count + Number(type === "seen") },
      });
      const render = await mount(app, page(null));
      await shows("0 ");
      await render(page(<Use module={C} />));
      await shows("1 c=0");
      await render(page(<AppScope>scope</AppScope>));
      await shows("1 scope");
      await until(() => !app.has(C));
      await render(
        page(
          <AppScope>
            <Use module={C} />
          </AppScope>,
        ),
      );
      await shows("2 c=0");
    });

    it("mounts many keyed instances in one action, and removes them in one", async () => {
      const actions = [];
      const C = counter("c");
      const keys = Array.from({ length: 200 }, (_, at) => String(at));
      const app = await start(recording(actions));
      const render = await mount(
        app,
        keys.map((key) => <ModuleLoader key={key} module={keyed(C, key)} />),
      );
      await shows(keys.map((key) => `c#${key}=0`).join(""));
      expect(Object.keys(app.store.getState()["c#"])).to.eql(keys);
      await render(null);
      await until(() => !app.store.getState()["c#"]);
      expect(actions.map(({ type, payload }) => `${type} ${payload.instances.length}`)).to.eql([
        "@modulist/load 200",
        "@modulist/unload 200",
      ]);
    });

    it("throws a failure to the error boundary, and loads again when that resets", async () => {
      expectCaught("IMPORT_FAILED");
      const { ref, calls } = flaky(counter("c"));
      await mount(
        await start(),
        <Boundary>
          <Suspense>
            <Use module={ref} />
          </Suspense>
        </Boundary>,
      );
      await shows("IMPORT_FAILED");
      await step(() => sleep(300));
      await step(click);
      await shows("c=0");
      expect(calls.imports).to.equal(2);
    });

    it("forgets a failure once something else has loaded the module", async () => {
      expectCaught("IMPORT_FAILED");
      const { ref } = flaky(counter("c"));
      const app = await start();
      await mount(
        app,
        <Boundary>
          <Suspense>
            <Use module={ref} />
          </Suspense>
        </Boundary>,
      );
      await shows("IMPORT_FAILED");
      await step(() => app.load(ref));
      await step(click);
      await shows("c=0");
    });

    it("releases a module that unmounts while Suspense hides it, and not before", async () => {
      const { Wait } = gate();
      const ref = keyed(counter("c"), "a");
      const page = (child) => (
        <Suspense fallback="wait">
          <Use module={ref} />
          {child}
        </Suspense>
      );
      const app = await start();
      const render = await mount(app, page(null));
      await shows("c#a=0");
      await render(page(<Wait />));
      await shows("wait");
      expect(holders(app)).to.eql(["c#a:react"]);
      await render(null);
      await until(() => !app.has(ref));
    });

    // React 18 has no Activity.
    const { Activity } = React;
    if (!Activity) return;

    it("keeps keyed instances and scopes, with their state, while Activity hides them", async () => {
      const [ref, Local] = [keyed(counter("c"), "a"), counter("local")];
      function Clicker() {
        const { view: View, actions } = useModule(Local);
        const dispatch = useDispatch();
        return (
          <button onClick={() => dispatch(actions.up())}>
            <View />
          </button>
        );
      }
      const page = (mode) => (
        <Activity mode={mode}>
          <Use module={ref} />
          <AppScope>
            <Clicker />
          </AppScope>
        </Activity>
      );
      const app = await start();
      const render = await mount(app, page("visible"));
      await shows("c#a=0local=0");
      await step(() => (up(app, ref), click()));
      await render(page("hidden"));
      await shows("");
      await step();
      await render(page("visible"));
      await shows("c#a=1local=1");
      await render(page("hidden"));
      await shows("");
      await render(null);
      await until(() => !app.has(ref));
    });
  });
}
