import { expect } from "chai";
import { keyed, own } from "redux-modulist";
import { sagas } from "redux-modulist/saga";
import { take } from "redux-saga/effects";
import { add, counter, countOf, failure, flush, gate, labels, throwing, useApps } from "./support.js";

describe("calling the app from within the app", () => {
  const { create, start, log, logged, ran, faults } = useApps();
  const once = (work) => {
    let calls = 0;
    return (...args) => void (calls++ || work(...args));
  };
  /** Store middleware that calls back the first time that it sees this type. */
  const on = (type, work) => {
    const call = once(work);
    return (getDefault) =>
      getDefault().concat(() => (next) => (action) => (action.type === type && call(), next(action)));
  };

  it("lets init wait for another load, and stop release it", async () => {
    let extra;
    const hooks = {
      init: async ({ app }) => void (extra = await app.load(logged("extra"))),
      stop: () => extra.release(),
    };
    const app = await start();
    (await app.load(logged("a", [], hooks))).release();
    await app.settle();
    expect([ran("stop"), labels(app)]).to.eql([["a", "extra"], []]);
  });

  it("keeps a dependency running through the slow stop that releases it", async () => {
    const slow = gate();
    const Db = logged("db");
    const app = await start();
    const db = await app.load(Db);
    (await app.load(logged("user", [Db], { stop: () => (db.release(), slow.promise) }))).release();
    await flush();
    expect(ran("stop")).to.eql(["user"]);
    slow.open();
    await app.settle();
    expect([ran("stop"), labels(app)]).to.eql([["user", "db"], []]);
  });

  it("finishes a stop hook that disposes the app before its dependency stops", async () => {
    const stop = ({ app }) => void (app.dispose(), log.push("end stop"));
    const Db = logged("db");
    const app = await start({ modules: [Db] });
    (await app.load(logged("user", [Db], { stop }))).release();
    await app.dispose();
    expect(ran("stop")).to.eql(["user", "end", "db"]);
  });

  it("starts a module that willStart loads after the dependency that they share", async () => {
    const Db = logged("db");
    const willStart = ({ app }) => void app.load(logged("extra", [Db]));
    const app = await start({ modules: [logged("first", [], { willStart }), Db] });
    await app.settle();
    expect(ran("willStart")).to.eql(["first", "db", "extra"]);
  });

  it("answers a load that the stop hook of a failing module makes of that module", async () => {
    let again;
    const A = logged("a", [], { init: throwing("no"), stop: once(({ app }) => (again = app.load(A))) });
    const app = await start();
    await failure(app.load(A));
    await failure(again);
    expect([labels(app), faults().length]).to.eql([[], 2]);
  });

  it("fails a start that onStatus answers by disposing", async () => {
    const app = create({ modules: [logged("a")], onStatus: () => void app.dispose() });
    expect([(await failure(app.start())).code, log]).to.eql(["APP_DISPOSED", []]);
  });

  it("lets middleware swap a module while it is being swapped", async () => {
    const A = logged("a");
    const middleware = on("@modulist/replace", () => app.replace(A, logged("a", [], {}, "3")));
    const app = await start({ modules: [A], middleware });
    await app.replace(A, logged("a", [], {}, "2"));
    await app.settle();
    expect([ran("didStart").at(-1), ran("stop"), labels(app)]).to.eql(["a3", ["a", "a2"], ["a"]]);
  });

  it("lets a subscriber load again what has just left", async () => {
    const ref = keyed(logged("a"), "k");
    const app = await start();
    const { release } = await app.load(ref);
    app.store.subscribe(once(() => app.load(ref)));
    release();
    expect([app.status(ref), app.store.getState()]).to.eql(["ready", { "a#": { k: { count: 0 } } }]);
  });

  it("lets middleware load again what is leaving, and keeps what the new instance does", async () => {
    const Panel = keyed(logged("panel", [], { init: ({ app }) => add(app, Panel) }), "a");
    const reload = () => (next) => (action) => (
      action.type === "@modulist/unload" && app.load(Panel),
      next(action)
    );
    const app = await start({ middleware: (getDefault) => getDefault().concat(reload) });
    (await app.load(Panel)).release();
    await app.settle();
    expect(countOf(app, Panel)).to.equal(1);
  });

  it("lets a kind's undo load the module that it is being taken from", async () => {
    const again = once((app) => app.load(A));
    const job = { feature: "job", assemble: (app) => ({ add: () => () => again(app) }) };
    const A = counter("a", [], { job: true }, [job]);
    const app = await start({ modules: [A] });
    await app.replace(A, counter("a"));
    await app.settle();
    expect(app.graph().instances.map(({ holders }) => holders)).to.eql([["modules", "load"]]);
  });

  it("lets a kind's undo start the app in the middle of a swap that fails", async () => {
    let starting;
    const assemble = (app) => ({ add: (work) => (work(), () => void (starting ??= app.start())) });
    const version = (work) => counter("a", [], { job: () => work }, [{ feature: "job", assemble }]);
    const A = version(() => {});
    const app = create({ modules: [A] });
    await failure(app.replace(A, version(throwing("typo"))));
    await starting;
    expect([app.status(A), faults().length]).to.eql(["ready", 1]);
  });

  it("lets a kind's add dispose the app", async () => {
    const job = { feature: "job", assemble: (app) => ({ add: () => void app.dispose() }) };
    const app = await start();
    const loading = app.load(logged("b", [counter("a", [], { job: true }, [job])]));
    expect([(await failure(loading)).code, log]).to.eql(["APP_DISPOSED", []]);
  });

  it("lets a saga release its own module and go on to a take", async () => {
    function* saga() {
      yield take("leave");
      loading.release();
      yield take("never");
    }
    const app = await start();
    const loading = app.load(counter("a", [], { sagas: saga }, [sagas]));
    app.store.dispatch({ type: "leave" });
    await flush();
    expect(labels(app)).to.eql([]);
  });

  it("lets onError release a module whose saga has thrown", async () => {
    function* saga() {
      yield take("crash");
      throw new Error("crashed");
    }
    const app = await start({ onError: (error) => (log.push(error.message), loading.release()) });
    const loading = app.load(counter("a", [], { sagas: saga }, [sagas]));
    app.store.dispatch({ type: "crash" });
    await flush();
    expect([log, labels(app)]).to.eql([["crashed"], []]);
  });

  it("keeps an owner until its own instance has stopped, so that a reload finds both", async () => {
    const [slow, sooner] = [gate(), gate()];
    const Shared = logged("shared", [], { stop: sooner.wait });
    const Owner = counter("owner", [own(logged("part", [], { stop: slow.wait }))]);
    const app = await start();
    const owner = await app.load(Owner);
    (await app.load(logged("page", [Owner, Shared], { stop: owner.release }))).release();
    await flush();
    sooner.open();
    await flush();
    const again = app.load(Owner);
    slow.open();
    expect((await again).module).to.equal(app.get(Owner));
    expect(labels(app)).to.eql(["part#owner", "owner"]);
  });
});
