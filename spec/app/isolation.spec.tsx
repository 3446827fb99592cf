import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { Component } from "react";
import { renderToString } from "react-dom/server";
import {
  AppProvider,
  AppScope,
  assets,
  inject,
  isolated,
  keyed,
  lazy,
  listeners,
  middleware,
  ModuleLoader,
  Modulist,
  param,
  provide,
  providers,
  service,
  Slot,
  token,
  useModule,
  useValues,
  watch,
  watchers,
} from "redux-modulist";
import { logic } from "redux-modulist/logic";
import { persist } from "redux-modulist/persist";
import { ModuleRoutes, routes } from "redux-modulist/router";
import { sagas } from "redux-modulist/saga";
import { takeEvery } from "redux-saga/effects";
import { createLogic } from "redux-logic";
import { createDisk, entry } from "../persist/support.js";
import { modes } from "../react/stage.js";
import { useRouterStage } from "../router/support.js";
import { useCleanConsole } from "../support/console.js";
import { add, counter, countOf, failure, flush, labels, throwing, useApps } from "./support.js";

const FAULTS = {
  throws: throwing("Broken"),
  rejects: () => Promise.reject(new Error("Broken")),
  hangs: () => new Promise(() => {}),
};
const ALL = Object.keys(FAULTS);
const onAdd = (run) => (action) => action.type === "host/add" && run();

const plugin = (config, kinds = [], needs = []) => counter("plugin", needs, config, kinds);
const hook = (name) => (run) => plugin({ lifecycle: { [name]: run } });

/** Each place where a module's code runs: how it can go wrong there, and what then becomes of the module. */
const PLACES: Record<
  string,
  [faults: string[], fate: "refused" | "ejected" | "stays", make: (run) => unknown]
> = {
  import: [ALL, "refused", (run) => lazy("plugin", async () => (await run(), plugin({})))],
  factory: [["throws"], "refused", (run) => plugin(() => (run(), {}))],
  willStart: [ALL, "refused", hook("willStart")],
  init: [ALL, "refused", hook("init")],
  "a service's init": [
    ALL,
    "refused",
    (run) => plugin({}, [], [service(() => ({}), { name: "plugin", init: run })]),
  ],
  migrate: [
    ["hangs"],
    "refused",
    (run) => plugin({ persist: { version: 2, migrate: async () => (await run(), {}) } }, [persist]),
  ],
  reducer: [
    ["throws"],
    "ejected",
    (run) => () => Modulist({ name: "plugin", reducers: (state = 0, action) => (onAdd(run)(action), state) }),
  ],
  "middleware, before next": [
    ["throws"],
    "ejected",
    (run) =>
      plugin({ middleware: () => [() => (next) => (action) => (onAdd(run)(action), next(action))] }, [
        middleware,
      ]),
  ],
  "middleware, after next": [
    ["throws"],
    "ejected",
    (run) =>
      plugin({ middleware: () => [() => (next) => (action) => [next(action), onAdd(run)(action)][0]] }, [
        middleware,
      ]),
  ],
  "async middleware": [
    ["throws", "rejects"],
    "ejected",
    (run) =>
      plugin(
        {
          middleware: () => [
            () => (next) => (action) =>
              action.type === "host/add" ? (async () => (await run(), next(action)))() : next(action),
          ],
        },
        [middleware],
      ),
  ],
  didStart: [["throws", "rejects"], "stays", hook("didStart")],
  saga: [
    ["throws", "rejects"],
    "stays",
    (run) =>
      plugin(
        {
          sagas: function* () {
            yield takeEvery("host/add", run);
          },
        },
        [sagas],
      ),
  ],
  listener: [
    ["throws", "rejects"],
    "stays",
    (run) => plugin({ listeners: () => (listen) => listen({ type: "host/add", effect: run }) }, [listeners]),
  ],
  logic: [
    ["throws"],
    "stays",
    (run) => plugin({ logic: [createLogic({ type: "host/add", process: () => void run() })] }, [logic]),
  ],
  watcher: [
    ["throws", "rejects"],
    "stays",
    (run) => plugin({ watchers: () => ({ count: watch((root: any) => root.host.count, run) }) }, [watchers]),
  ],
};

const asLazy = (factory) => lazy("extra", async () => factory);
const WAYS = { listed: (ref) => ref, loaded: (ref) => ref, "loaded lazily": asLazy };

describe("an isolated module", () => {
  const { expectConsole } = useCleanConsole();
  const { start, create, faults } = useApps();
  const Host = counter("host");

  for (const [place, [names, fate, make]] of Object.entries(PLACES)) {
    for (const name of names) {
      for (const [way, wrap] of Object.entries(WAYS)) {
        it(`that is ${way} and ${name} in ${place} leaves the host alone, and comes back`, async () => {
          let isBroken = true;
          const made = make(() => (isBroken ? FAULTS[name]() : undefined));
          const ref = isolated((place === "import" ? made : wrap(made)) as any, { timeout: 30 });
          const features = [persist.with({ storage: createDisk({ "modulist#plugin": entry({}) }) })];
          const app = await start({ modules: [Host, way === "listed" && ref], features });
          if (way !== "listed" || place === "import") {
            const outcome = await app.load(ref).then(
              () => "ready",
              () => "refused",
            );
            expect(outcome).to.equal(fate === "refused" ? fate : "ready");
          }
          add(app, Host);
          await flush();

          expect(countOf(app, Host)).to.equal(1);
          const [fault, ...others] = faults();
          expect(others).to.eql([]);
          expect(fault.error.message).to.include(name === "hangs" ? "TIMED_OUT" : "Broken");
          if (place !== "factory") expect(fault.module).to.equal("plugin");
          if (fate === "stays") return expect(app.status(ref)).to.equal("ready");
          expect([app.status(ref), app.error(ref)?.message, labels(app)]).to.eql([
            "failed",
            fault.error.message,
            ["host"],
          ]);

          isBroken = false;
          await app.load(ref);
          add(app, Host);
          await flush();
          expect([app.status(ref), app.error(ref), countOf(app, Host)]).to.eql(["ready", undefined, 2]);
        });
      }
    }
  }

  const Fragile = (name = "plugin", needs = []) =>
    inject(needs, () =>
      Modulist({
        name,
        reducers: (state = 0, { type, payload }) =>
          type !== "host/add" ? state : payload > 1 ? FAULTS.throws() : state + 1,
      }),
    );

  it("keeps its state as it was before the fault, even with a key, and can be asked for by name", async () => {
    const app = await start({ modules: [Host] });
    await app.load(isolated(keyed(Fragile(), "a")));
    for (const amount of [1, 2, 1]) add(app, Host, amount);
    expect([app.store.getState()["plugin#"], app.status("plugin#a"), faults().length]).to.eql([
      { a: 1 },
      "failed",
      1,
    ]);
    await app.load("plugin#a");
    add(app, Host, 2);
    expect([app.error("plugin#a").code, faults().length, countOf(app, Host)]).to.eql(["MODULE_FAILED", 1, 6]);
  });

  const Tool = token<any>("tool");
  for (const [what, make] of Object.entries({
    "a token": () => [Tool, "plugin"],
    "a lazy reference": (Plugin) => [asLazy(Plugin), "plugin", "extra"],
    "a keyed lazy reference": (Plugin) => [keyed(asLazy(Plugin), "a"), "plugin#a", "extra#a"],
    "a lazy reference with params": () => [
      keyed(asLazy(Fragile("plugin", [param("ws"), param("id")])), { ws: "a", id: "1", spare: "" }),
      "plugin#id=1&ws=a",
    ],
  })) {
    it(`has failed by every name if it was loaded through ${what}`, async () => {
      const Plugin = Fragile();
      const [ref, ...names] = make(Plugin) as any[];
      const app = await start({ modules: [Host], bindings: [provide(Tool, Plugin)] });
      const statuses = () => new Set([ref, isolated(ref), ...names].map(app.status));
      await app.load(isolated(ref));
      add(app, Host, 2);
      expect([statuses(), app.error(ref)]).to.eql([new Set(["failed"]), faults()[0].error]);
      const { release } = await app.load(isolated(ref));
      expect(statuses()).to.eql(new Set(["ready"]));
      release();
      expect(app.status(ref)).to.equal("idle");
    });
  }

  it("is idle once it has come back and been released", async () => {
    const [app, Plugin] = [await start({ modules: [Host] }), Fragile()];
    await app.load(isolated(Plugin));
    add(app, Host, 2);
    (await app.load(isolated(Plugin))).release();
    await app.settle();
    expect([app.status(Plugin), faults().length]).to.eql(["idle", 1]);
  });

  it("covers what only it brought, and not what the host needs too", async () => {
    const Helper = Fragile("helper");
    const app = await start({ modules: [Host] });
    const ref = isolated(plugin({}, [], [Helper]));
    await app.load(ref);
    add(app, Host, 2);
    expect([faults().map(({ module }) => module), labels(app), app.status(ref)]).to.eql([
      ["helper"],
      ["host"],
      "failed",
    ]);
  });

  it("is no excuse for a module that the host holds", async () => {
    expectConsole("Its reducer threw");
    const Helper = Fragile("helper");
    const app = await start({ modules: [Host, Helper, isolated(plugin({}, [], [Helper]))] });
    expect(() => app.store.dispatch({ type: "host/add", payload: 2 })).to.throw("Broken");
    expect([countOf(app, Host), app.status("plugin")]).to.eql([0, "ready"]);
  });

  for (const how of ["passes on", "dispatches"]) {
    it(`is not blamed for the host's reducer when its middleware ${how} the action`, async () => {
      expectConsole("Its reducer threw");
      const bad = { type: "host/add", payload: 2 };
      const relay = (api) => (next) => (action) =>
        action.type === "relay" ? api.dispatch(bad) : next(action);
      const app = await start({
        modules: [Fragile(`host ${how}`), isolated(plugin({ middleware: () => relay }, [middleware]))],
      });
      expect(() => app.store.dispatch(how === "passes on" ? bad : { type: "relay" })).to.throw(/^Broken$/);
      expect(app.status("plugin")).to.equal("ready");
    });
  }

  it("that hangs in stop lets its workspace close and open again", async () => {
    const Workspace = counter("workspace", [param("ws")]);
    const Plugin = plugin({ lifecycle: { stop: FAULTS.hangs } }, [], [Workspace]);
    const app = await start();
    const open = () => [
      app.load(keyed(Workspace, "a")),
      app.load(isolated(keyed(Plugin, { ws: "a" }), { timeout: 20 })),
    ];
    for (let round = 0; round < 2; round++) for (const load of await Promise.all(open())) load.release();
    await app.settle();
    expect([labels(app), faults().map(({ error, module }) => [error.code, module])]).to.eql([
      [],
      Array(2).fill(["TIMED_OUT", "plugin#a"]),
    ]);
  });

  it("does not hold up the host's init while it hangs", async () => {
    const app = create({ modules: [isolated(hook("willStart")(FAULTS.hangs), { timeout: 50 }), Host] });
    const started = app.start();
    expect(app.status(Host)).to.equal("ready");
    await started;
    expect(faults()).to.have.length(1);
  });

  it("sets no time limit for the import of another module in its list", async () => {
    const app = await start();
    const slowHost = lazy("host", () => sleep(30, { default: Host }));
    const quick = lazy("quick", async () => ({ default: () => Modulist({ name: "quick" }) }));
    await app.load([slowHost, isolated(quick, { timeout: 5 })]);
    expect(labels(app)).to.have.members(["host", "quick"]);
  });

  it("does not fail a restart or a hydrate", async () => {
    let runs = 0;
    const Picky = () =>
      Modulist({ name: "picky", reducers: (state = { list: [] }) => (state.list.length, state) });
    const app = await start({
      modules: [Host, isolated(Picky), isolated(hook("init")(() => runs++ && FAULTS.throws()))],
    });
    await app.restart();
    await app.hydrate({ version: 1, state: { host: { count: 5 }, picky: {} }, loaded: [] });
    expect([countOf(app, Host), labels(app), app.store.getState().picky]).to.eql([5, ["host"], { list: [] }]);
    expect(faults().map(({ module }) => module)).to.eql(["plugin", "picky"]);
  });

  for (const [what, ref] of Object.entries({
    "has a key that names no params": keyed(counter("widget", [param("ws"), param("id")]), "%"),
    "lacks a param": keyed(counter("widget", [param("ws"), param("id")]), { id: "1" }),
  })) {
    it(`that ${what} leaves later loads alone`, async () => {
      const app = await start();
      await failure(app.load(isolated(ref as any)));
      await app.load(Host);
      expect([app.status(Host), app.status(counter("other")), faults().length]).to.eql(["ready", "idle", 1]);
    });
  }

  it("refuses bad options, and to be injected", async () => {
    expect((await failure(() => isolated(Host, { timeout: "1" as any }))).message).to.include('"timeout"');
    const error = await failure(() => create({ modules: [counter("a", [isolated(Host)])] }));
    expect(error.message).to.include("cannot be injected");
  });
});

for (const mode of modes) {
  describe(`an isolated module's components ${mode.title}`, () => {
    const { start, mount, shows, step, errors, allowConsole, at } = useRouterStage(mode);
    let isBroken;
    beforeEach(() => {
      isBroken = true;
      allowConsole("Broken", "The above error occurred");
    });
    const Fragile = ({ children = "plugin" }) => (isBroken ? FAULTS.throws() : children);
    const again = ({ retry }) => <button onClick={retry}>failed</button>;
    const retry = () => step(() => ((isBroken = false), document.querySelector("button").click()));

    class Catcher extends Component<any> {
      state = { error: undefined };
      static getDerivedStateFromError = (error) => ({ error });
      render = () => (this.state.error ? `host caught ${this.state.error.message}` : this.props.children);
    }

    const Inner = counter("inner", [], { views: Fragile });
    const UsesInner = () => {
      const { view: View } = useModule<any>(Inner);
      return <View />;
    };
    for (const [place, Plugin] of Object.entries({
      view: plugin({ views: Fragile }),
      provider: plugin({ views: () => "plugin", providers: Fragile }, [providers]),
    })) {
      it(`give way to the loader's error when ${place} throws, until retry`, async () => {
        await mount(
          await start(),
          <>
            host <ModuleLoader module={isolated(Plugin)} error={again} />
          </>,
        );
        await shows("host failed");
        expect(errors.map(({ module }) => module)).to.eql(["plugin"]);
        await retry();
        await shows("host plugin");
      });
    }

    const InScope = () => (
      <AppScope modules={[Inner]}>
        <UsesInner />
      </AppScope>
    );
    for (const [what, config] of Object.entries({
      "a module in its scope throws": { views: InScope },
      "it has no view": {},
    })) {
      it(`give way to the loader's error when ${what}`, async () => {
        allowConsole("It has no view");
        await mount(await start(), <ModuleLoader module={isolated(plugin(config))} error={again} />);
        await shows("failed");
        expect(errors.map(({ module }) => module)).to.eql(["plugin"]);
      });
    }

    it("come back when other code loads the module again", async () => {
      const [app, Plugin] = [await start(), isolated(plugin({ views: Fragile }))];
      await mount(app, <ModuleLoader module={Plugin} error={again} />);
      await shows("failed");
      isBroken = false;
      await step(() => app.load(Plugin));
      await shows("plugin");
    });

    it("get their module's params in a <Slot>, as those of other modules do", async () => {
      const Space = counter("space", [param("ws")]);
      const Where = () => useModule<any>(Space).key;
      const Entry = (name) =>
        counter(name, [Space], { assets: { define: { [`bar.${name}`]: Where } } }, [assets]);
      const modules = [keyed(Entry("plain"), { ws: "a" }), isolated(keyed(Entry("plugin"), { ws: "b" }))];
      await mount(await start({ modules }), <Slot name="bar.*" />);
      await shows("ab");
    });

    it("let a string through that the host has thrown", async () => {
      // React 18 logs the string's `stack`.
      allowConsole(/^undefined$/);
      const Throws = () => {
        throw "Broken";
      };
      await mount(
        await start(),
        <Catcher>
          <ModuleLoader module={isolated(plugin({}))} error={again}>
            <Throws />
          </ModuleLoader>
        </Catcher>,
      );
      await shows("host caught undefined");
      expect(errors).to.eql([]);
    });

    it("cover a module that only they load", async () => {
      await mount(
        await start(),
        <>
          host <ModuleLoader module={isolated(plugin({ views: UsesInner }))} />
        </>,
      );
      await shows("host ");
      await step();
      expect(errors.map(({ module }) => module)).to.eql(["inner"]);
    });

    it("give way to nothing where there is no error view, also in a <Slot>", async () => {
      const Entry = (name, View) =>
        counter(name, [], { assets: { define: { [`bar.${name}`]: View } } }, [assets]);
      const app = await start({ modules: [isolated(Entry("bad", Fragile)), Entry("good", () => "good")] });
      await mount(
        app,
        <>
          host <Slot name="bar.*" />
          <ModuleLoader module={isolated(plugin({ views: Fragile }))} />
        </>,
      );
      await shows("host good");
      await step();
      expect(errors.map(({ module }) => module)).to.have.members(["bad", "plugin"]);
    });

    it("have their provider around their own views, and never around the app", async () => {
      const app = await start({ modules: [isolated(plugin({ providers: Fragile }, [providers]))] });
      await mount(app, "host");
      await shows("host");
      expect(errors).to.eql([]);
    });

    it("give way to the route's error, as do the routes that it lists", async () => {
      const Plugin = plugin({ routes: [{ path: "/plugin/page", element: <Fragile /> }] }, [routes]);
      const Site = counter(
        "site",
        [],
        { routes: [{ path: "/plugin/*", module: isolated(Plugin), error: again }] },
        [routes],
      );
      await mount(
        await start({ modules: [Site] }),
        at(
          "/plugin/page",
          <>
            host <ModuleRoutes />
          </>,
        ),
      );
      await shows("host failed");
      await retry();
      await shows("host plugin");
      expect(errors).to.have.length(1);
    });

    it("leave the page when its reducer throws, and useModule gives undefined", async () => {
      const Plugin = () =>
        Modulist({
          name: "plugin",
          reducers: (state = 0, { type }) => (type === "bad" ? FAULTS.throws() : state),
          views: () => "plugin",
        });
      const Uses = () => (useModule(isolated(Plugin)) ? " there" : " gone");
      const app = await start();
      await mount(
        app,
        <>
          <ModuleLoader module={isolated(Plugin)} error={again} />
          <Uses />
        </>,
      );
      await shows("plugin there");
      await step(() => void app.store.dispatch({ type: "bad" }));
      await shows("failed gone");
      await retry();
      await shows("plugin there");
    });

    const HostPart = counter("part", [], { assets: { define: { part: Fragile } } }, [assets]);
    const Frame = isolated(plugin({ views: ({ children }) => children ?? <Slot name="part" /> }, [assets]));
    for (const [what, children] of Object.entries({
      "a slot entry": undefined,
      "the loader's children": <Fragile />,
      "the view's children": ({ view: View }) => (
        <View>
          <Fragile />
        </View>
      ),
    })) {
      it(`let the host's own fault through, from ${what}`, async () => {
        const app = await start({ modules: [HostPart] });
        await mount(
          app,
          <Catcher>
            <ModuleLoader module={Frame} error={again}>
              {children}
            </ModuleLoader>
          </Catcher>,
        );
        await shows("host caught Broken");
        expect(errors).to.eql([]);
      });
    }

    it("that suspend for ever hold nothing else up, and one that throws does not fail a server's render", async () => {
      const never = sleep(2 ** 30, undefined, { ref: false });
      const Stuck = counter("stuck", [], {
        views: () => {
          throw never;
        },
      });
      const Plugin = plugin({ views: Fragile });
      const app = await start({ modules: [isolated(Stuck), isolated(Plugin)] });
      const Page = ({ of }) => {
        const { view: View } = useModule<any>(of);
        return (
          <>
            host {useValues(useModule<any>(Count)).count}
            <View />
          </>
        );
      };
      const Count = counter("count");
      await app.load(Count);
      expect(
        renderToString(
          <AppProvider app={app}>
            <Page of={Plugin} />
          </AppProvider>,
        ),
      ).to.match(/^host/);
      await mount(app, <Page of={Stuck} />);
      await shows("host 0");
    });
  });
}
