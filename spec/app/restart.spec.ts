import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { createApp, inject, instanceKey, keyed, lazy, Modulist, own, service } from "redux-modulist";
import { add, counter, countOf, failure, flush, gate, labels, throwing, useApps } from "./support.js";

describe("app.restart", () => {
  const { create, start, logged, log, ran, faults } = useApps();

  it("stops dependents first with the old state, resets, and starts again", async () => {
    const seen: unknown[] = [];
    const note = ({ getState, hydrated }) => void seen.push([getState().a.count, hydrated]);
    const A = logged("a", [], { init: note, stop: note });
    const B = logged("b", [A]);
    const snapshot = { version: 1, state: { a: { count: 7 } }, loaded: [], initialized: ["a"] };
    const app = await start({ modules: [B], snapshot });
    const [instance, graph] = [app.get(B), app.graph().instances.map(({ holders }) => holders)];
    log.length = 0;
    await app.restart();
    expect(log.slice(0, 2)).to.eql(["b stop", "a stop"]);
    expect([ran("init"), ran("didStart")]).to.eql([
      ["a", "b"],
      ["a", "b"],
    ]);
    expect(seen).to.eql([
      [7, true],
      [7, true],
      [0, false],
    ]);
    expect(app.get(B)).to.equal(instance);
    expect(app.graph().instances.map(({ holders }) => holders)).to.eql(graph);
  });

  it("keeps a spared module's state, and stops it only if it depends on one that stops", async () => {
    const Session = logged("session");
    const Theme = logged("theme", [() => ({ plain: "service" })]);
    const Drafts = logged("drafts", [Session]);
    const app = await start({ modules: [Theme, Drafts] });
    for (const each of [Session, Theme, Drafts]) add(app, each);
    await app.restart({ except: [Theme, "drafts"] });
    expect(ran("stop")).to.eql(["drafts", "session"]);
    expect([Session, Theme, Drafts].map((each) => countOf(app, each))).to.eql([0, 1, 1]);
  });

  it("covers services: all but the listed ones, or only those", async () => {
    const loud = (name) => service(() => ({}), { stop: () => void log.push(`${name} stop`) });
    const [Socket, Clock, Private] = [loud("socket"), loud("clock"), loud("private")];
    const Chat = logged("chat", [Socket]);
    const Theme = logged("theme", [own(Private)]);
    const app = await start({ modules: [Chat, Clock, Theme] });
    await app.restart({ except: [Clock, Theme] });
    expect(ran("stop")).to.eql(["chat", "socket"]);
    log.length = 0;
    add(app, Chat);
    await app.restart({ only: [Socket] });
    expect([ran("stop"), countOf(app, Chat)]).to.eql([["chat", "socket"], 1]);
  });

  it("ends with the start", async () => {
    let init = gate();
    init.open();
    const A = logged("a", [], { init: () => init.promise });
    const app = await start({ modules: [A] });
    init = gate();
    let hasEnded = false;
    const restart = app.restart().then(() => (hasEnded = true));
    await flush();
    expect([hasEnded, app.status(A)]).to.eql([false, "loading"]);
    init.open();
    await restart;
    expect(app.status(A)).to.equal("ready");
  });

  it("names the slow stop hook, and still calls the ones after it", async () => {
    let hangs = true;
    const stop = () => hangs && gate().promise;
    const Slow = logged("slow", [logged("below", [], { stop })], { stop });
    const app = await start({ modules: [Slow] });
    add(app, Slow);
    await app.restart({ timeout: 5 });
    hangs = false;
    expect(faults().map(({ error, module }) => [error.code, module])).to.eql([["TIMED_OUT", "slow"]]);
    expect([ran("stop"), countOf(app, Slow), app.status(Slow)]).to.eql([["slow", "below"], 0, "ready"]);
  });

  it("is not held up by a stop that hung before it", async () => {
    const Base = logged("base");
    const app = await start({ modules: [Base] });
    (await app.load(logged("page", [Base], { stop: gate().wait }))).release();
    await app.restart({ timeout: 5 });
    expect(faults().map(({ module }) => module)).to.eql(["page"]);
    expect(labels(app)).to.eql(["base"]);
  });

  it("lets nothing start on the old state while it waits for a stop hook", async () => {
    const stop = gate();
    const Session = logged("session", [], { stop: stop.wait });
    const Page = logged("page", [], { init: ({ getState }) => log.push(`saw ${getState().session.count}`) });
    const app = await start({ modules: [Session] });
    add(app, Session);
    const [restart, load] = [app.restart(), app.load(Page)];
    await flush();
    stop.open();
    await Promise.all([restart, load]);
    expect(log.filter((line) => line.startsWith("saw"))).to.eql(["saw 0"]);
  });

  it("lets a load that was starting end, and a module that is released meanwhile leave", async () => {
    const [inits, stop] = [[gate(), gate()], gate()];
    let count = 0;
    const app = await start();
    const leaving = await app.load(logged("leaving", [], { stop: stop.wait }));
    const load = app.load(logged("page", [], { init: () => inits[count++].promise }));
    const restart = app.restart();
    leaving.release();
    stop.open();
    inits[1].open();
    await Promise.all([restart, load]);
    expect([labels(app), count]).to.eql([["page"], 2]);
  });

  it("rejects if a module cannot start again, starts the others, and can be repeated", async () => {
    let isDown = false;
    const A = logged("a", [], { init: () => isDown && throwing("offline")() });
    const B = logged("b");
    const app = await start({ modules: [A, B] });
    add(app, A);
    isDown = true;
    expect(await failure(app.restart())).to.include({ code: "START_FAILED", module: "a" });
    expect([faults().length, countOf(app, A), app.status(A), app.status(B)]).to.eql([
      1,
      0,
      "failed",
      "ready",
    ]);
    isDown = false;
    await app.restart();
    expect(app.status(A)).to.equal("ready");
  });

  it("waits for the modules that can start before it rejects", async () => {
    let isAgain = false;
    const slow = gate();
    const A = logged("a", [], { init: () => isAgain && throwing("offline")() });
    const B = logged("b", [], { init: () => isAgain && slow.promise });
    const app = await start({ modules: [A, B] });
    isAgain = true;
    const statusAtTheEnd = app.restart().catch(() => app.status(B));
    await flush();
    slow.open();
    expect([await statusAtTheEnd, faults().length]).to.eql(["ready", 1]);
  });

  it("gives the stop hooks their whole time after an import that hangs", async () => {
    const app = await start({ modules: [logged("a", [], { stop: () => sleep(1) })] });
    await app.restart({ except: [lazy("theme", () => gate().promise)], timeout: 50 });
    expect(faults().map(({ error }) => error.code)).to.eql(["NOT_LOADED"]);
  });

  it("takes two calls in turn", async () => {
    const A = logged("a", [], { stop: flush, init: flush });
    const app = await start({ modules: [A] });
    await Promise.all([app.restart(), app.restart()]);
    expect([app.status(A), ran("stop").length + 1]).to.eql(["ready", ran("willStart").length]);
  });

  it("can be asked for by an init hook, during app.start", async () => {
    let isExpired = true;
    const init = async ({ app }) => isExpired && ((isExpired = false), await app.restart());
    await start({ modules: [logged("a", [], { init })] });
    expect(ran("init")).to.eql(["a", "a"]);
  });

  it("only resets an app that has not started", async () => {
    const A = logged("a");
    const app = create({ modules: [A] });
    add(app, A);
    await app.restart();
    expect([log, countOf(app, A)]).to.eql([[], 0]);
  });

  it("restarts child apps around their parent, and a child alone", async () => {
    const Session = logged("session");
    const [Panel, Clock] = [logged("panel", [Session]), logged("clock")];
    const app = await start({ modules: [Session] });
    const child = app.child({ modules: [Panel, Clock] });
    await child.start();
    for (const each of [Panel, Clock]) add(child, each);
    log.length = 0;
    await app.restart({ except: [Panel, Clock] });
    expect([ran("stop"), ran("init")]).to.eql([
      ["panel", "session"],
      ["session", "panel"],
    ]);
    expect(countOf(child, Panel)).to.equal(1);
    add(app, Session);
    log.length = 0;
    await child.restart();
    expect([ran("stop"), countOf(child, Panel), countOf(app, Session)]).to.eql([["panel", "clock"], 0, 1]);
  });

  it("fetches a lazy module to learn the name that it must spare", async () => {
    const Theme = lazy("theme-code", async () => counter("theme"));
    const app = await start({ preloadedState: { theme: { count: 3 }, mail: { count: 1 } } });
    await app.restart({ except: [Theme] });
    expect(app.store.getState()).to.eql({ theme: { count: 3 } });
  });

  it("settles if the app is disposed meanwhile, and refuses afterwards", async () => {
    const app = await start({ modules: [logged("a", [], { stop: flush })] });
    const restart = app.restart();
    await app.dispose();
    expect((await failure(restart)).code).to.equal("APP_DISPOSED");
    expect((await failure(app.restart())).code).to.equal("APP_DISPOSED");
  });

  it("refuses bad options before anything stops", async () => {
    const app = await start({ modules: [logged("a")] });
    for (const options of [
      null,
      "a",
      { except: "a" },
      { only: [], except: [] },
      { timeout: -1 },
      { exept: [] },
    ])
      expect((await failure(app.restart(options as never))).code).to.equal("BAD_ARGUMENT");
    expect(ran("stop")).to.eql([]);
  });
});

for (const how of ["reset", "restart"]) {
  describe(`app.${how} fails closed`, () => {
    const { start, faults } = useApps();
    const Session = counter("session");
    const choking = (state = { count: 0 }, { type }) =>
      type === "@modulist/reset" ? throwing("no")() : type === "up" ? { count: 1 } : state;

    async function signOut(options, lists?) {
      const app = await start({ ...options, modules: [...(options.modules ?? []), Session] });
      add(app, Session);
      app.store.dispatch({ type: "up" });
      await (lists ? app[how](lists) : app[how]());
      expect(countOf(app, Session)).to.equal(0);
      return app;
    }

    it("past a reducer that throws, which keeps nothing unless it is spared", async () => {
      const modules = ["bad", "spared"].map((name) => () => Modulist({ name, reducers: choking }));
      const app = await signOut({ modules, reducer: { plain: choking } }, { except: ["spared"] });
      expect(app.store.getState()).to.deep.include({
        bad: { count: 0 },
        plain: { count: 0 },
        spared: { count: 1 },
      });
      expect(faults().map(({ module }) => module)).to.have.members(["bad", "spared", "reducer.plain"]);
    });

    it("past an initialState() that throws, until it works again", async () => {
      let isBroken = false;
      const initialState = () => (isBroken ? throwing("no storage")() : { token: null });
      const Auth = () => Modulist({ name: "auth", model: Modulist.model({ initialState }) });
      const app = await start({ modules: [Auth, Session] });
      app.bind(Auth).actions.setToken("secret");
      isBroken = true;
      await app[how]();
      add(app, Session);
      expect(app.store.getState()).to.eql({ session: { count: 1 } });
      expect(faults().map(({ module }) => module)).to.eql(["auth"]);
      isBroken = false;
      add(app, Session);
      expect(app.store.getState().auth).to.eql({ token: null });
    });

    const isReset = ({ type }) => type === "@modulist/reset" && throwing("no")();
    for (const [what, options] of Object.entries({
      "a root reducer": { reducer: (state = {}, action) => isReset(action) || state },
      wrapReducer: { wrapReducer: (reducer) => (state, action) => isReset(action) || reducer(state, action) },
      "a middleware": { middleware: () => [() => (next) => (action) => isReset(action) || next(action)] },
    })) {
      it(`past ${what} that throws`, async () => {
        await signOut(options);
        expect(faults().map(({ error }) => error.message)).to.eql(["no"]);
      });
    }

    it("past a spared factory that refuses a made-up key", async () => {
      const Table = inject([instanceKey], (key) =>
        Modulist({ name: "table", enabled: { users: { on: true } }[key]!.on }),
      );
      await signOut({}, { except: [Table] });
      expect(faults().map(({ error }) => error.code)).to.eql(["BAD_FACTORY"]);
    });

    it("and spares such a factory's state once it has run in this app", async () => {
      const Table = inject([instanceKey], (key) =>
        Modulist({
          name: "table",
          retain: true,
          model: Modulist.model({ initialState: { ...{ users: { a: { rows: 1 } } }[key]!.a } }),
        }),
      );
      const app = await start();
      (await app.load(keyed(Table, "users"))).release();
      await app[how]({ except: [Table] });
      expect(app.store.getState()).to.eql({ "table#": { users: { rows: 1 } } });
    });

    it("and never takes a key for an owner", async () => {
      const preloadedState = { "editor#": { "settings.json": 1, settings: 2 }, settings: 3 };
      const [spared, cleared] = [createApp({ preloadedState }), createApp({ preloadedState })];
      await spared[how]({ except: ["settings"] });
      await cleared[how]({ only: ["settings"] });
      expect(spared.store.getState()).to.eql({ settings: 3 });
      expect(cleared.store.getState()).to.eql({ "editor#": preloadedState["editor#"] });
    });
  });
}
