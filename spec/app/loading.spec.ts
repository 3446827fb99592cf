import { expect } from "chai";
import { inject, lazy, optional } from "redux-modulist";
import { sagas } from "redux-modulist/saga";
import { takeEvery } from "redux-saga/effects";
import {
  add,
  counter,
  countOf,
  failure,
  flush,
  gate,
  labels,
  slowImport,
  throwing,
  useApps,
} from "./support.js";

describe("loading", () => {
  const { create, start, log, logged, ran, faults } = useApps();
  function* listen() {
    yield takeEvery("ping", () => log.push("pong"));
  }
  const ping = (app) => (app.store.dispatch({ type: "ping" }), log.splice(0));

  it("installs code that is at hand before load returns, with its state", async () => {
    const app = await start();
    const A = counter("a");
    app.load(A);
    expect([app.has(A), app.status(A), app.store.getState()]).to.eql([true, "ready", { a: { count: 0 } }]);
  });

  it("only installs before start()", async () => {
    const app = create();
    await app.load(logged("a"));
    expect(log).to.eql([]);
    await app.start();
    expect(log).to.eql(["a willStart", "a init", "a didStart"]);
  });

  it("registers a lazy module without fetching it, and tells its status on the way", async () => {
    const slow = gate();
    const admin = slowImport("admin", logged("admin", [], { init: slow.wait }));
    const app = await start({ modules: [admin.ref] });
    expect([admin.calls.length, app.status(admin.ref)]).to.eql([0, "idle"]);
    const loading = app.load(admin.ref);
    expect(app.status(admin.ref)).to.equal("loading");
    await admin.arrive();
    expect(app.status(admin.ref)).to.equal("loading");
    slow.open();
    expect((await loading).module).to.equal(app.get(admin.ref));
    expect(app.status(admin.ref)).to.equal("ready");
    loading.release();
    expect(app.status(admin.ref)).to.equal("idle");
  });

  it("makes one import, one instance and one saga for three loads at once", async () => {
    let made = 0;
    const admin = slowImport(
      "admin",
      counter("admin", [], () => (made++, { sagas: listen }), [sagas]),
    );
    const app = await start();
    const loads = [1, 2, 3].map(() => app.load(admin.ref));
    await admin.arrive();
    const modules = new Set((await Promise.all(loads)).map(({ module }) => module));
    expect([admin.calls.length, made, modules.size, ping(app)]).to.eql([1, 1, 1, ["pong"]]);
  });

  it("runs a saga until the last holder leaves, however often another releases", async () => {
    const A = counter("a", [], { sagas: listen }, [sagas]);
    const app = await start();
    const [first, second] = [await app.load(A), await app.load(A)];
    first.release();
    first.release();
    expect(ping(app)).to.eql(["pong"]);
    second.release();
    expect(ping(app)).to.eql([]);
  });

  it("counts holds through dependencies", async () => {
    const Shared = logged("shared");
    const app = await start();
    const [a, b] = [await app.load(logged("a", [Shared])), await app.load(logged("b", [Shared]))];
    a.release();
    expect(labels(app)).to.eql(["shared", "b"]);
    b.release();
    expect([labels(app), ran("stop")]).to.eql([[], ["a", "b", "shared"]]);
  });

  it("shows subscribers one change for a load, and one for a release", async () => {
    const init = ({ dispatch }) => dispatch({ type: "a/add" });
    const app = await start();
    const seen = [];
    app.store.subscribe(() => seen.push(labels(app)));
    (await app.load(logged("a", [counter("b")], { init }))).release();
    expect(seen).to.eql([["b", "a"], []]);
  });

  it("fetches independent lazy dependencies in parallel, and what they reveal at once", async () => {
    const deep = slowImport("deep", counter("deep"));
    const [left, right] = [
      slowImport("left", counter("left", [deep.ref])),
      slowImport("right", counter("right")),
    ];
    const app = await start();
    const loading = app.load(counter("page", [left.ref, right.ref]));
    await left.arrive();
    expect([right.calls.length, deep.calls.length, labels(app)]).to.eql([1, 1, []]);
    await Promise.all([right.arrive(), deep.arrive(), loading]);
    expect(labels(app)).to.have.members(["deep", "left", "right", "page"]);
  });

  it("registers nothing when an import fails, and tries again on the next load", async () => {
    const admin = slowImport("admin", counter("admin"));
    const app = await start();
    const loads = [app.load(admin.ref), app.load(admin.ref)];
    await admin.fail();
    for (const load of loads)
      expect(await failure(load)).to.include({ code: "IMPORT_FAILED", module: "admin" });
    expect([app.status(admin.ref), labels(app), faults().length]).to.eql(["failed", [], 1]);
    await Promise.all([app.load(admin.ref), admin.arrive()]);
    expect(app.status(admin.ref)).to.equal("ready");
  });

  it("reports an import that fails after its load has failed", async () => {
    const [left, right] = [slowImport("left", counter("left")), slowImport("right", counter("right"))];
    (await start()).load(counter("page", [left.ref, right.ref]));
    await left.fail();
    await right.fail();
    expect(faults().map(({ module }) => module)).to.eql(["left", "right"]);
  });

  const broken = {
    BAD_FACTORY: (needs) => inject(needs, throwing("oops")),
    UNKNOWN_FEATURE: (needs) => counter("bad", needs, { reducer: {} }),
    DUPLICATE_NAME: (needs) => counter("kept", needs),
    DISABLED: (needs) => counter("bad", needs, { enabled: false }),
    START_FAILED: (needs) => logged("bad", needs, { init: async () => throwing("oops")() }),
  };
  for (const [code, make] of Object.entries(broken)) {
    it(`undoes everything after ${code}, and spares what others hold`, async () => {
      const Kept = logged("kept");
      const app = await start({ modules: [Kept] });
      const Fresh = logged("fresh", [], { init: ({ dispatch }) => dispatch({ type: "fresh/add" }) });
      const error = await failure(app.load(make([Kept, Fresh])));
      expect([error.code, faults().map((fault) => fault.error)]).to.eql([code, [error]]);
      expect([labels(app), app.store.getState()]).to.eql([["kept"], { kept: { count: 0 } }]);
      expect(ran("stop")).to.eql(ran("willStart").slice(1).reverse());
    });
  }

  it("can be released while it fetches", async () => {
    const admin = slowImport("admin", logged("admin"));
    const app = await start();
    const loading = app.load(admin.ref);
    loading.release();
    await admin.arrive();
    expect([(await failure(loading)).code, app.status(admin.ref), log]).to.eql(["CANCELLED", "idle", []]);
  });

  it("can be released while init runs", async () => {
    const app = await start();
    const loading = app.load(logged("a", [], { init: gate().wait }));
    loading.release();
    expect((await failure(loading)).code).to.equal("CANCELLED");
    expect([log, app.store.getState()]).to.eql([["a willStart", "a init", "a stop"], {}]);
  });

  it("fails a load that is fetching when the app is disposed", async () => {
    const app = await start();
    const loading = app.load(lazy("never", gate().wait));
    await app.dispose();
    expect((await failure(loading)).code).to.equal("APP_DISPOSED");
  });

  it("starts a module again only when its slow stop has ended", async () => {
    const slow = gate();
    const A = logged("a", [], { stop: slow.wait });
    const app = await start();
    (await app.load(A)).release();
    add(app, A);
    const again = app.load(A);
    await flush();
    expect(ran("willStart")).to.eql(["a"]);
    slow.open();
    await again;
    expect([ran("willStart"), countOf(app, A)]).to.eql([["a", "a"], 1]);
  });

  it("refuses a listed module that needs a lazy one, and two lazy references with one id", async () => {
    const make = () => lazy("admin", async () => counter("admin"));
    expect((await failure(() => create({ modules: [counter("a", [make()])] }))).code).to.equal(
      "LAZY_DEPENDENCY",
    );
    expect((await failure(() => create({ modules: [make(), make()] }))).code).to.equal("DUPLICATE_NAME");
  });

  describe("an optional dependency", () => {
    const Extra = counter("extra");
    const User = inject([optional(Extra)], (extra) => ({ extra }));

    it("stays undefined when its module arrives later, until the dependent is made again", async () => {
      const app = await start();
      const first = await app.load(User);
      await app.load(Extra);
      expect(app.get(User).extra).to.equal(undefined);
      first.release();
      expect((await app.load(User)).module.extra).to.equal(app.get(Extra));
    });

    it("is held by a dependent that got it", async () => {
      const app = await start();
      const [extra, user] = [await app.load(Extra), await app.load(User)];
      extra.release();
      expect(app.has(Extra)).to.equal(true);
      user.release();
      expect(app.has(Extra)).to.equal(false);
    });
  });
});
