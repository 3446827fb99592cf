import { createAsyncThunk } from "@reduxjs/toolkit";
import { expect } from "chai";
import { Modulist } from "redux-modulist";
import { counter, failure, flush, gate, labels, throwing, useApps } from "./support.js";

describe("starting and stopping", () => {
  const { create, start, log, logged, ran, faults } = useApps();

  it("starts nothing before start(), then runs every willStart, the kinds, every init and every didStart", async () => {
    const job = {
      feature: "job",
      assemble: () => ({ start: () => (log.push("kind start"), () => log.push("kind undo")) }),
    };
    const A = logged("a");
    const app = create({ modules: [logged("b", [A]), counter("c", [], { job: true }, [job])] });
    expect(log).to.eql([]);
    await app.start();
    await app.dispose();
    expect(log).to.eql([
      ...["a willStart", "b willStart", "kind start", "a init", "b init", "a didStart", "b didStart"],
      ...["kind undo", "b stop", "a stop"],
    ]);
  });

  it("makes a dependent wait for a slow init, while independent ones overlap", async () => {
    const slow = gate();
    const Db = logged("db", [], { init: slow.wait });
    const User = logged("user", [Db]);
    const app = create({ modules: [User, logged("other")] });
    const starting = app.start();
    await flush();
    expect([ran("init"), ran("didStart"), app.status(User)]).to.eql([["db", "other"], [], "loading"]);
    slow.open();
    await starting;
    expect([ran("init"), app.status(User)]).to.eql([["db", "other", "user"], "ready"]);
  });

  it("stops in reverse, and waits for each slow stop", async () => {
    const slow = gate();
    const Db = logged("db");
    const app = await start({ modules: [logged("first"), logged("user", [Db], { stop: slow.wait })] });
    const disposing = app.dispose();
    await flush();
    expect(ran("stop")).to.eql(["user"]);
    slow.open();
    await disposing;
    expect(ran("stop")).to.eql(["user", "db", "first"]);
  });

  it("starts and disposes once, however often it is asked", async () => {
    const app = create({ modules: [logged("a")] });
    await Promise.all([app.start(), app.start()]);
    await app.start();
    await Promise.all([app.dispose(), app.dispose()]);
    expect(log).to.eql(["a willStart", "a init", "a didStart", "a stop"]);
  });

  it("gives hooks the app, the store and a signal that is aborted when the module stops", async () => {
    let given;
    const A = logged("a", [], { init: (params) => void (given = params) });
    const app = await start({ modules: [A] });
    given.dispatch(app.get(A).actions.add(2));
    expect(given.app).to.equal(app);
    expect([given.getState().a, given.signal.aborted]).to.eql([{ count: 2 }, false]);
    await app.dispose();
    expect(given.signal.aborted).to.equal(true);
  });

  for (const hook of ["willStart", "init"]) {
    it(`stops what it started when ${hook} fails, keeps the modules, and can be retried`, async () => {
      let broken = true;
      const Bad = logged("bad", [logged("db")], { [hook]: async () => broken && throwing("no disk")() });
      const app = create({ modules: [Bad] });
      const error = await failure(app.start());
      expect(error).to.include({ code: "START_FAILED", module: "bad", feature: "lifecycle" });
      expect(error.cause.message).to.equal("no disk");
      expect(faults().map((fault) => fault.error)).to.eql([error]);
      expect([ran("stop"), ran("didStart"), labels(app)]).to.eql([["bad", "db"], [], ["db", "bad"]]);
      expect(app.status(Bad)).to.equal("failed");
      broken = false;
      await app.start();
      expect([ran("didStart"), app.status(Bad)]).to.eql([["db", "bad"], "ready"]);
    });
  }

  it("reports a fault in didStart or stop, and goes on with the others", async () => {
    const hooks = { didStart: throwing("late"), stop: async () => throwing("stuck")() };
    const app = await start({ modules: [logged("a"), logged("bad", [], hooks), logged("z")] });
    await app.dispose();
    expect(faults().map(({ error, module }) => `${module} ${error.message}`)).to.eql([
      "bad late",
      "bad stuck",
    ]);
    expect([ran("didStart"), ran("stop")]).to.eql([
      ["a", "bad", "z"],
      ["z", "bad", "a"],
    ]);
  });

  it("can be disposed during start, and takes an AbortError for obedience", async () => {
    const init = ({ signal }) => new Promise((_, fail) => (signal.onabort = () => fail(signal.reason)));
    const app = create({ modules: [logged("user", [logged("db", [], { init })])] });
    const starting = app.start();
    await app.dispose();
    expect((await failure(starting)).code).to.equal("APP_DISPOSED");
    expect([ran("init"), ran("stop")]).to.eql([["db"], ["user", "db"]]);
  });

  it("refuses work after dispose, and keeps the state readable", async () => {
    const A = counter("a");
    const app = await start({ modules: [A] });
    await app.dispose();
    const kind = { feature: "late", assemble: () => ({}) };
    const calls = [app.start, app.child, () => app.load(A), () => app.get(A), () => app.feature(kind)];
    for (const call of [...calls, () => app.replace(A, counter("a"))]) {
      expect((await failure(call)).code).to.equal("APP_DISPOSED");
    }
    expect([app.has(A), app.status(A), app.store.getState()]).to.eql([false, "idle", { a: { count: 0 } }]);
  });

  it("says why an async thunk failed that init unwrapped", async () => {
    const thunk = createAsyncThunk("fetch", throwing("offline"));
    const app = create({
      modules: [logged("a", [], { init: ({ dispatch }) => dispatch(thunk()).unwrap() })],
    });
    expect([(await failure(app.start())).problem, faults().length]).to.eql(["init failed: offline", 1]);
  });

  it("refuses a misspelt hook", async () => {
    const Typo = () => Modulist({ name: "typo", lifecycle: () => ({ onInit() {} }) });
    expect((await failure(() => create({ modules: [Typo] }))).message).to.include('"onInit"');
  });

  describe("onStatus", () => {
    it("tells a splash screen the progress and the hooks' messages", async () => {
      const seen = [];
      const Db = logged("db", [], { init: async ({ showStatus }) => showStatus("Opening") });
      await start({ modules: [logged("user", [Db])], onStatus: (status) => seen.push(status) });
      expect(seen).to.eql([
        { phase: "starting", done: 0, total: 2 },
        { phase: "starting", done: 0, total: 2, module: "db", message: "Opening" },
        { phase: "starting", done: 1, total: 2, module: "db" },
        { phase: "starting", done: 2, total: 2, module: "user" },
        { phase: "ready", done: 2, total: 2 },
      ]);
    });

    it("tells which module failed", async () => {
      let last;
      const app = create({
        modules: [logged("db", [], { init: throwing("x") })],
        onStatus: (s) => (last = s),
      });
      const error = await failure(app.start());
      expect(last).to.eql({ phase: "failed", done: 0, total: 1, module: "db", error });
      expect(faults()).to.have.length(1);
    });

    it("passes on a later module's messages, until that module stops", async () => {
      const messages = [];
      let show;
      const app = await start({
        onStatus: ({ phase, message }) => message && messages.push([phase, message]),
      });
      const { release } = await app.load(logged("a", [], { init: ({ showStatus }) => (show = showStatus) }));
      show("here");
      release();
      show("gone");
      expect(messages).to.eql([["ready", "here"]]);
    });

    it("cannot fail a start by throwing", async () => {
      await start({ onStatus: throwing("splash") });
      expect(faults().map(({ error }) => error.message)).to.eql(["splash", "splash"]);
    });
  });
});
