import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { startTransition, Suspense, useEffect, useState } from "react";
import { AppScope, inject, keyed, lazy, ModuleLoader, Modulist, useModule } from "redux-modulist";
import { Boundary, counter, flaky, gate, holders } from "./parts.js";
import { useStage } from "./stage.js";

/** Longer than anything is kept for a render that has not committed. */
const outwait = () => sleep(2300);

function Use({ module: ref, children = null }) {
  const { view: View } = useModule(ref);
  return (
    <>
      <View />
      {children}
    </>
  );
}

const counted = (log, name = "c") =>
  counter(name, { lifecycle: () => ({ init: () => log.push("init"), stop: () => log.push("stop") }) });

function block(milliseconds) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

describe("renders that are slow or never commit", () => {
  const { start, mount, shows, step, until, expectCaught } = useStage({ strict: true });

  it("releases the module when a child suspends and the render is abandoned", async () => {
    const log = [];
    const { Wait } = gate();
    const app = await start();
    const render = await mount(
      app,
      <Suspense fallback="wait">
        <Use module={counted(log)}>
          <Wait />
        </Use>
      </Suspense>,
    );
    await shows("wait");
    expect(holders(app)).to.eql(["c:react"]);
    await render(null);
    await until(() => !holders(app).length);
    expect(log).to.eql(["init", "stop"]);
  });

  it("disposes the scope of an abandoned render, and so lets go of what it borrowed", async () => {
    const { Wait } = gate();
    const Shared = counter("shared");
    const Local = inject([Shared], () => Modulist({ name: "local" }));
    const app = await start({ modules: [Shared] });
    const render = await mount(
      app,
      <Suspense fallback="wait">
        <AppScope modules={[Local]} />
        <Wait />
      </Suspense>,
    );
    await shows("wait");
    expect(holders(app)).to.include("shared:child");
    await render(null);
    await until(() => !holders(app).includes("shared:child"));
  });

  it("keeps a loader's module running however long its children wait", async () => {
    const log = [];
    const { Wait, open } = gate();
    await mount(
      await start(),
      <ModuleLoader module={counted(log)} fallback="wait">
        <Wait>done</Wait>
      </ModuleLoader>,
    );
    await outwait();
    await step(open);
    await shows("done");
    expect(log).to.eql(["init"]);
  });

  it("keeps what a render has while it waits for a slow import", async () => {
    const log = [];
    const slow = lazy("slow", () => outwait().then(() => counter("slow")));
    await mount(
      await start(),
      <Suspense>
        <Use module={counted(log)}>
          <Use module={slow} />
        </Use>
      </Suspense>,
    );
    await shows("c=0slow=0");
    expect(log).to.eql(["init"]);
  });

  it("loads again for a transition that commits after its module and scope were released", async () => {
    const [ref, Local] = [keyed(counter("c"), "a"), counter("local")];
    const Slow = () => (block(30), null);
    function Page() {
      const [isOn, setOn] = useState(false);
      useEffect(() => startTransition(() => setOn(true)), []);
      // StrictMode renders each twice, and React yields to timers between them.
      const slow = Array.from({ length: 42 }, (_, at) => <Slow key={at} />);
      return (
        isOn && (
          <>
            <ModuleLoader module={ref} />
            <AppScope modules={[Local]}>
              <Use module={Local} />
            </AppScope>
            {slow}
          </>
        )
      );
    }
    const app = await start();
    await mount(app, <Page />);
    await shows("c#a=0local=0");
    await outwait();
    expect(holders(app)).to.eql(["c#a:react"]);
    await shows("c#a=0local=0");
  });

  it("reaches the error boundary even if React is slow to render again after the error", async () => {
    expectCaught("IMPORT_FAILED");
    const { ref, calls } = flaky(counter("c"), Infinity);
    const Slow = () => (block(150), null);
    await mount(
      await start(),
      <Boundary>
        <Suspense>
          <Slow />
          <Use module={ref} />
        </Suspense>
      </Boundary>,
    );
    await shows("IMPORT_FAILED");
    expect(calls.imports).to.be.below(6);
  });
});
