import { expect } from "chai";
import { useEffect } from "react";
import { renderToString } from "react-dom/server";
import { AppProvider, assets, Hydrate, isolated, lazy, Slot, useModule, useValues } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { modes, useStage } from "../react/stage.js";
import { useCleanConsole } from "../support/console.js";
import { add, counter, countOf, failure, labels, throwing, useApps } from "./support.js";

const hang = () => new Promise(() => {});
const fetched = (id, factory) => lazy(id, async () => ({ default: factory }));
const plugin = (config, kinds = []) => fetched("plugin", counter("plugin", [], config, kinds));
const withEntry = (name) => ({ assets: { define: { [`bar.${name}`]: () => `${name} ` } } });
const entry = (name) => fetched(name, counter(name, [], withEntry(name), [assets]));

const BROKEN = {
  "fails to import": () => lazy("plugin", () => Promise.reject(new Error("Broken"))),
  "hangs in its import": () => lazy("plugin", hang),
  "throws in its factory": () => plugin(throwing("Broken")),
  "takes an asset's key": () => plugin(withEntry("first"), [assets]),
  "throws in init": () => plugin({ lifecycle: { init: throwing("Broken") } }),
  "rejects in init": () => plugin({ lifecycle: { init: () => Promise.reject(new Error("Broken")) } }),
  "hangs in willStart": () => plugin({ lifecycle: { willStart: hang } }),
};

/** The ways in which an app learns that a lazy id is a plug-in's. */
const WAYS = {
  modules: (ref) => ref,
  "a route": (ref) => counter("site", [], { routes: [{ path: "/plugin", module: ref }] }, [routes]),
};

const state = { first: { count: 1 }, plugin: { count: 2 }, last: { count: 3 } };
const snapshot = { version: 1 as const, state, loaded: ["first", "plugin", "last"] };

describe("a snapshot that lists an isolated module", () => {
  useCleanConsole();
  const { start, faults } = useApps();
  const [First, Last] = [entry("first"), entry("last")];
  const loaded = (app) => labels(app).filter((label) => label !== "site");

  for (const [way, list] of Object.entries(WAYS)) {
    for (const [what, make] of Object.entries(BROKEN)) {
      for (const when of ["createApp", "hydrate"]) {
        it(`gives ${when} all the rest when one in ${way} ${what}`, async () => {
          const ref = isolated(make() as any, { timeout: 20 });
          const modules = [First, list(ref), Last];
          const app = await start(when === "hydrate" ? { modules } : { modules, snapshot });
          if (when === "hydrate") await app.hydrate(snapshot);
          await app.settle();

          expect([loaded(app), countOf(app, First), countOf(app, Last)]).to.eql([["first", "last"], 1, 3]);
          expect([app.status(ref), app.store.getState().plugin]).to.eql(["failed", state.plugin]);
          expect(faults()).to.have.length(1);
        });
      }
    }

    it(`installs a sound one in ${way} in the server's order, and starts it with its state`, async () => {
      const seen = [];
      const init = async ({ getState }) => void seen.push(await getState().plugin);
      const app = await start({ modules: [Last, list(isolated(plugin({ lifecycle: { init } }))), First] });
      await app.hydrate(snapshot);
      expect([loaded(app), seen, app.status("plugin")]).to.eql([snapshot.loaded, [state.plugin], "ready"]);
    });
  }

  for (const [what, make] of Object.entries(BROKEN).filter(([what]) => !what.includes("hangs"))) {
    it(`is still taken back whole when the host's module ${what}`, async () => {
      const modules = [First, make(), isolated(Last)];
      const app = await start({ modules });
      const before = app.store.getState();
      await failure(app.hydrate({ ...snapshot, loaded: ["first", "last", "plugin"] }));
      expect([labels(app), app.store.getState(), app.status("plugin")]).to.eql([[], before, "failed"]);
      expect(faults()).to.have.length(1);
    });
  }

  it("leaves a module the host's once the host loads it, if only a route has isolated it", async () => {
    const Plugin = plugin({ lifecycle: { init: throwing("Broken") } });
    const app = await start({ modules: [WAYS["a route"](isolated(Plugin))] });
    expect((await failure(app.load(Plugin))).code).to.equal("START_FAILED");
    expect(faults()).to.have.length(1);
  });

  it("does not set what a reset has cleared while the plug-in's code was on its way", async () => {
    const app = await start({ modules: [First, isolated(lazy<any>("plugin", hang), { timeout: 20 }), Last] });
    const hydrated = app.hydrate(snapshot);
    app.reset();
    await hydrated;
    add(app, Last);
    expect([countOf(app, First), countOf(app, Last), faults().length]).to.eql([0, 1, 1]);
  });
});

/** A server has no window. */
function renderOnServer(tree) {
  const { window } = globalThis;
  Object.assign(globalThis, { window: undefined });
  try {
    return renderToString(tree);
  } finally {
    Object.assign(globalThis, { window });
  }
}

for (const mode of modes) {
  describe(`<Hydrate> with an isolated module ${mode.title}`, () => {
    const { start, mount, shows, step, until, errors, allowConsole } = useStage(mode);
    const [First, Last] = [entry("first"), entry("last")];
    let isMounted;
    beforeEach(() => void (isMounted = false));
    function Count() {
      useEffect(() => void (isMounted = true), []);
      return useValues(useModule<any>(Last)).count;
    }
    const page = (given = snapshot) => (
      <Hydrate snapshot={given}>
        <Slot name="bar.*" />
        <Count />
      </Hydrate>
    );

    for (const [what, make] of Object.entries(BROKEN)) {
      it(`shows the page when that ${what}`, async () => {
        await mount(
          await start({ modules: [First, isolated(make() as any, { timeout: 20 }), Last] }),
          page(),
        );
        await shows("first last 3");
        expect(errors).to.have.length(1);
      });
    }

    /** The page as a server with a sound plug-in sends it. */
    async function serve(Plugin) {
      const server = await start({ modules: [Last, isolated(Plugin), First] });
      await server.hydrate(snapshot);
      const taken: any = server.snapshot();
      return { taken, html: renderOnServer(<AppProvider app={server}>{page(taken)}</AppProvider>) };
    }

    it("hydrates its slot entry between the host's, and keeps the page when it fails later", async () => {
      const reducers = (own = {}, { type }) => (type === "bad" ? throwing("Broken")() : own);
      const Plugin = plugin({ ...withEntry("plugin"), model: undefined, reducers }, [assets]);
      const { taken, html } = await serve(Plugin);
      const client = await start({ modules: [Last, isolated(Plugin), First] });

      const render = await mount(client, page(taken), html);
      await until(() => isMounted);
      await shows("first plugin last 3");
      await step(() => void client.store.dispatch({ type: "bad" }));
      await render(page(taken));
      await shows("first last 3");
      expect(errors).to.have.length(1);
    });

    it("renders the page anew when it fails in the browser alone, before hydration", async () => {
      allowConsole(/hydrat|server HTML|did not match|does not match/i);
      const { taken, html } = await serve(entry("plugin"));
      const client = await start({ modules: [Last, isolated(BROKEN["fails to import"]()), First] });

      await mount(client, page(taken), html);
      await shows("first last 3");
      expect(errors).to.have.length(1);
    });
  });
}
