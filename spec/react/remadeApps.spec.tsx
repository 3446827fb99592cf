import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { Suspense, useEffect, useState } from "react";
import { AppProvider, createApp, Hydrate, inject, lazy, useModule } from "redux-modulist";
import { Boundary, click, Count, counter, flaky, gate, up } from "./parts.js";
import { modes, useStage } from "./stage.js";

const Show = ({ of }) => <Count Module={useModule(of)} />;

for (const mode of modes) {
  describe(`a component that makes the app, with no Suspense below it, ${mode.title}`, () => {
    const { mount, shows, step, until, expectCaught } = useStage(mode);
    const apps = [];
    let running;
    afterEach(async () => {
      for (const app of apps.splice(0)) await step(app.dispose);
    });

    function Providers({ modules = [], startsAtOnce = false, children }) {
      const [app] = useState(() => {
        const made = createApp({ modules, hot: true, onError: () => {} });
        if (startsAtOnce) void made.start().catch(() => {});
        apps.push(made);
        return made;
      });
      useEffect(() => void (running = app).start(), [app]);
      return <AppProvider app={app}>{children}</AppProvider>;
    }

    const slow = (name, factory = counter(name)) => lazy(name, () => sleep(10, factory));

    it("renders a lazy module, which then runs", async () => {
      const Late = slow("late");
      await mount(
        undefined,
        <Providers modules={[Late]}>
          <Show of={Late} />
        </Providers>,
      );
      await shows("late=0");
      await until(() => running?.has(Late));
      await step(() => up(running, Late));
      await shows("late=1");
    });

    it("renders lazy modules that come one after another, and their lazy dependencies", async () => {
      const One = slow("one", inject([slow("below")], counter("one")));
      const Two = slow("two");
      const Both = () => (useModule(One), (<Show of={Two} />));
      await mount(
        undefined,
        <Providers>
          <Both />
        </Providers>,
      );
      await shows("two=0");
    });

    it("renders a snapshot's lazy module", async () => {
      const Late = slow("late");
      const snapshot = { version: 1, state: { late: { count: 3 } }, loaded: ["late"] };
      await mount(
        undefined,
        <Providers modules={[Late]}>
          <Hydrate snapshot={snapshot}>
            <Show of={Late} />
          </Hydrate>
        </Providers>,
      );
      await shows("late=3");
    });

    it("renders a lazy module although another app was made while the first one waited", async () => {
      const { promise, open } = gate();
      const factory = counter("late");
      let isFirst = true;
      // Every import but the first is still under way when the next app is made.
      const Late = lazy("late", () => (isFirst ? promise.then(() => factory) : new Promise(() => {})));
      const page = () => (
        <Providers modules={[Late]}>
          <Show of={Late} />
        </Providers>
      );
      const render = await mount(undefined, page());
      isFirst = false;
      await render(page());
      await step(open);
      await shows("late=0");
    });

    it("leaves the fallback to a Suspense above it", async () => {
      const { promise, open } = gate();
      const Late = lazy("late", () => promise.then(() => counter("late")));
      await mount(
        undefined,
        <Suspense fallback="wait">
          <Providers>
            page <Show of={Late} />
          </Providers>
        </Suspense>,
      );
      await shows("wait");
      await step(open);
      await shows("page late=0");
    });

    it("throws a failed import to a boundary above it, whose reset tries again", async () => {
      expectCaught("offline");
      const network = { isUp: false };
      const Late = lazy("late", async () =>
        network.isUp ? counter("late") : Promise.reject(new Error("offline")),
      );
      await mount(
        undefined,
        <Boundary>
          <Suspense>
            <Providers>
              <Show of={Late} />
            </Providers>
          </Suspense>
        </Boundary>,
      );
      await shows("IMPORT_FAILED");
      network.isUp = true;
      await step(() => sleep(300));
      await step(click);
      await shows("late=0");
    });

    it("throws, and does not go on for ever, if each new app starts at once and has an init to wait for", async () => {
      expectCaught("Call app.start() in an effect");
      const Late = slow("late", counter("late", { lifecycle: () => ({ init: () => sleep(1) }) }));
      await mount(
        undefined,
        <Boundary>
          <Providers startsAtOnce>
            <Show of={Late} />
          </Providers>
        </Boundary>,
      );
      await shows("BAD_ARGUMENT");
    });

    it("hands nothing from a mounted app to the next", async () => {
      const { ref, calls } = flaky(counter("flaky"), 0);
      const page = (
        <Providers>
          <Suspense>
            <Show of={ref} />
          </Suspense>
        </Providers>
      );
      await mount(undefined, page);
      await shows("flaky=0");
      await mount(undefined, page);
      await shows("flaky=0flaky=0");
      expect(calls.imports).to.equal(2);
    });
  });
}
