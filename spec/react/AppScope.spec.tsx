import { expect } from "chai";
import { useLayoutEffect } from "react";
import {
  AppProvider,
  AppScope,
  keyed,
  lazy,
  ModuleLoader,
  useActions,
  useApp,
  useModule,
} from "redux-modulist";
import { Boundary, click, counter, gate, recording, up } from "./parts.js";
import { modes, useStage } from "./stage.js";

const Local = counter("local");

function Clicker({ module: ref = Local }) {
  const module = useModule(ref);
  const actions = useActions(module);
  return (
    <button onClick={() => actions.up()}>
      <module.view />
    </button>
  );
}

for (const mode of modes) {
  describe(`<AppScope> ${mode.title}`, () => {
    const { start, mount, shows, step, until, expectCaught, errors } = useStage(mode);

    it("gives each place a store of its own, even for one element used twice", async () => {
      const scope = (
        <AppScope modules={[Local]}>
          <Clicker />
        </AppScope>
      );
      const app = await start();
      await mount(
        app,
        <>
          {scope}
          {scope}
        </>,
      );
      await shows("local=0local=0");
      await step();
      await step(click);
      await shows("local=1local=0");
      expect(app.store.getState()).to.eql({});
    });

    it("starts once, before its children's layout effects, and stops on unmounting", async () => {
      const log = [];
      const C = counter("c", {
        lifecycle: () => ({ init: () => log.push("init"), stop: () => log.push("stop") }),
      });
      function Child() {
        useLayoutEffect(() => void log.push("effect"), []);
        return "child";
      }
      const page = () => (
        <AppScope modules={[C]}>
          <Child />
        </AppScope>
      );
      const render = await mount(await start(), page());
      await shows("child");
      await render(page());
      await render(null);
      await until(() => log.includes("stop"));
      expect(log.join(" ")).to.match(/^init (effect ){1,2}stop$/);
    });

    it("follows tracked parent state, and sends up only what no child module owns", async () => {
      const actions = [];
      const Shared = counter("shared");
      const app = await start({ modules: [Shared], ...recording(actions) });
      await mount(
        app,
        <AppScope modules={[Local]} bridge={{ track: [Shared] }}>
          <Clicker module={Shared} />
          <Clicker />
        </AppScope>,
      );
      await shows("shared=0local=0");
      actions.length = 0;
      await step(() => document.querySelectorAll("button").forEach((button) => button.click()));
      await step(() => up(app, Shared));
      await shows("shared=2local=1");
      expect(actions.map(({ type }) => type)).to.eql(["shared/up", "shared/up"]);
    });

    it("lets bridge.forward choose what goes up", async () => {
      const actions = [];
      const app = await start(recording(actions));
      await mount(
        app,
        <AppScope modules={[Local]} bridge={{ forward: (_, owned) => owned }}>
          <Clicker />
        </AppScope>,
      );
      await shows("local=0");
      await step(click);
      expect(actions.map(({ type }) => type)).to.eql(["local/up"]);
    });

    it("tracks a parent's module that a component in it uses", async () => {
      const app = await start({ modules: [Local] });
      await mount(
        app,
        <Boundary>
          <AppScope>
            <Clicker />
          </AppScope>
        </Boundary>,
      );
      await shows("local=0");
      await step(click);
      await shows("local=1");
    });

    it("starts anew when the id changes", async () => {
      const page = (id) => (
        <AppScope id={id} modules={[Local]}>
          <Clicker />
        </AppScope>
      );
      const render = await mount(await start(), page("a"));
      await shows("local=0");
      await step(click);
      await shows("local=1");
      await render(page("b"));
      await shows("local=0");
    });

    it("keeps the state of each id with persist, over unmounting and over a move in one commit", async () => {
      const page = (id, key?) => (
        <AppScope key={key} id={id} persist>
          {key}
          <Clicker module={keyed(Local, "k")} />
        </AppScope>
      );
      const render = await mount(await start(), page("__proto__"));
      await shows("local#k=0");
      await step(click);
      await render(page(""));
      await shows("local#k=0");
      await render(null);
      await shows("");
      await render(page("__proto__"));
      await shows("local#k=1");
      await step(click);
      await render(page("__proto__", "moved "));
      await shows("moved local#k=2");
    });

    it("keeps the state of a persisted scope inside a persisted one", async () => {
      const page = (key) => (
        <AppScope key={key} id="outer" persist>
          {key}
          <AppScope id="inner" persist modules={[Local]}>
            <Clicker />
          </AppScope>
        </AppScope>
      );
      const render = await mount(await start(), page("first "));
      await shows("first local=0");
      await step(click);
      await render(null);
      await shows("");
      await render(page("again "));
      await shows("again local=1");
      await step(click);
      await render(page("moved "));
      await shows("moved local=2");
    });

    it("shows a loader's error view when one of its modules fails to start, and starts again on retry", async () => {
      let isOffline = true;
      const init = async () => {
        if (isOffline) throw new Error("offline");
      };
      const C = counter("c", { lifecycle: () => ({ init }) });
      await mount(
        await start(),
        <AppScope modules={[C]}>
          <ModuleLoader
            module={C}
            error={({ error, retry }) => <button onClick={retry}>{error.code}</button>}
          />
        </AppScope>,
      );
      await shows("START_FAILED");
      isOffline = false;
      await step(click);
      await shows("c=0");
      expect(errors.map(({ code }) => code)).to.eql(["START_FAILED"]);
    });

    it("outlives its children's waiting", async () => {
      const code = gate();
      const ref = lazy("local", () => code.promise.then(() => Local));
      const app = await start();
      await mount(
        app,
        <AppScope fallback="wait">
          <Clicker module={ref} />
        </AppScope>,
      );
      await shows("wait");
      await step(code.open);
      await shows("local=0");
      expect(app.has(ref)).to.equal(false);
    });

    it("moves to another parent app", async () => {
      const Shared = counter("shared");
      const [one, two] = [await start({ modules: [Shared] }), await start({ modules: [Shared] })];
      up(two, Shared);
      const scope = (
        <AppScope bridge={{ track: [Shared] }}>
          <ModuleLoader module={Shared} />
        </AppScope>
      );
      const render = await mount(undefined, <AppProvider app={one}>{scope}</AppProvider>);
      await shows("shared=0");
      await render(<AppProvider app={two}>{scope}</AppProvider>);
      await shows("shared=1");
    });

    it("reports a failed start to onError, and gives the child app to useApp", async () => {
      const C = counter("c", { lifecycle: () => ({ init: () => Promise.reject(new Error("no")) }) });
      const Has = () => String(useApp().has(C));
      await mount(
        await start(),
        <>
          <Has />
          <AppScope modules={[C]}>
            <Has />
          </AppScope>
        </>,
      );
      await shows("falsetrue");
      await until(() => errors.length);
      expect(errors.map(({ code }) => code)).to.eql(["START_FAILED"]);
    });

    it("refuses persist without an id", async () => {
      expectCaught("needs an `id`");
      await mount(
        await start(),
        <Boundary>
          <AppScope persist />
        </Boundary>,
      );
      await shows("BAD_ARGUMENT");
    });
  });
}
