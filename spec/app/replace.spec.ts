import { expect } from "chai";
import { inject, keyed, own, provideValue, token } from "redux-modulist";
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

describe("app.replace", () => {
  const { start, log, logged, ran, faults } = useApps();
  const job = {
    feature: "job",
    assemble: () => ({ add: (work) => work.add?.(), start: (work) => work.start?.() }),
  };
  const listening = (version, config = {}) => {
    function* saga() {
      yield takeEvery("ping", () => log.push(version));
    }
    return counter("a", [], { sagas: saga, ...config }, [sagas, job]);
  };
  const ping = (app) => (app.store.dispatch({ type: "ping" }), log.splice(0));

  it("keeps the state, and runs only the newest saga, after ten swaps", async () => {
    const A = listening(0);
    const app = await start({ modules: [A] });
    for (let version = 1; version <= 10; version++) {
      add(app, A);
      await app.replace(A, listening(version));
    }
    expect([ping(app), countOf(app, A), labels(app)]).to.eql([[10], 10, ["a"]]);
  });

  it("rebuilds every instance and every dependent, and nothing else", async () => {
    const [A, Other] = [logged("a"), logged("other")];
    const User = inject([keyed(A, "k"), own(A)], (...given) => given);
    const app = await start({ modules: [Other, User] });
    add(app, keyed(A, "k"), 4);
    const before = app.get(User);
    await app.replace(A, logged("a", [Other], {}, "2"));
    expect(app.get(User)[0])
      .to.equal(app.get(keyed(A, "k")))
      .and.not.equal(before[0]);
    expect(app.get(User)[1]).not.to.equal(before[1]);
    expect([ran("stop").length, ran("init").length, countOf(app, keyed(A, "k"))]).to.eql([2, 5, 4]);
  });

  it("starts the new version only when the old has stopped, even over a second swap", async () => {
    const slow = gate();
    const A = logged("a", [], { stop: slow.wait });
    const app = await start({ modules: [A] });
    const swaps = [app.replace(A, logged("a", [], {}, "2")), app.replace(A, logged("a", [], {}, "3"))];
    await flush();
    expect(ran("willStart")).to.eql(["a"]);
    slow.open();
    await Promise.all(swaps);
    expect(ran("willStart")).to.eql(["a", "a3"]);
  });

  it("moves the holds, so that a release takes the new version away", async () => {
    const A = counter("a", [counter("old")]);
    const app = await start();
    const { release } = await app.load(A);
    await app.replace(A, counter("a", [counter("new")]));
    expect(labels(app)).to.eql(["new", "a"]);
    release();
    expect(labels(app)).to.eql([]);
  });

  it("lets the new factory stand for the same instance, and applies to later loads", async () => {
    const [A, Next] = [listening(1), listening(2)];
    const app = await start();
    await app.replace(A, Next);
    const { module } = await app.load(A);
    expect(app.get(Next)).to.equal(module);
    expect(ping(app)).to.eql([2]);
  });

  it("takes new factories of dependencies along, as a hot update of several files gives them", async () => {
    const update = (tag) => logged("page", [logged("list", [logged("row", [], {}, tag)], {}, tag)], {}, tag);
    const Page = update("1");
    const app = await start({ modules: [Page] });
    app.store.dispatch({ type: "row/add" });
    await app.replace(Page, update("2"));
    expect(ran("stop")).to.eql(["page1", "list1", "row1"]);
    expect(ran("init").slice(3)).to.eql(["row2", "list2", "page2"]);
    expect([labels(app), app.store.getState().row]).to.eql([["row", "list", "page"], { count: 1 }]);
  });

  it("does not take the name of a dependency that something else needs", async () => {
    const List = counter("list");
    const Page = counter("page", [List]);
    const app = await start({ modules: [Page, counter("other", [List])] });
    const error = await failure(app.replace(Page, counter("page", [counter("list")])));
    expect([error.code, faults().length, app.status(Page)]).to.eql(["DUPLICATE_NAME", 1, "ready"]);
  });

  it("swaps a bound value for a factory", async () => {
    const Api = token("Api");
    const User = inject([Api], (api) => ({ api }));
    const app = await start({ modules: [User], bindings: [provideValue(Api, "old")] });
    await app.replace(Api, () => "new");
    expect(app.get(User).api).to.equal("new");
  });

  it("fetches a new lazy dependency first, and gives way to a later swap", async () => {
    const extra = slowImport("extra", counter("extra"));
    const A = listening(1);
    const app = await start({ modules: [A] });
    const overtaken = app.replace(A, counter("a", [extra.ref]));
    expect(ping(app)).to.eql([1]);
    await app.replace(A, listening(3));
    await Promise.all([extra.arrive(), overtaken]);
    expect([ping(app), labels(app)]).to.eql([[3], ["a"]]);
  });

  it("turns all features of a module off together, custom kinds too, and on again", async () => {
    const work = { add: () => () => log.push("undo add"), start: () => () => log.push("undo start") };
    const A = listening(1, { job: work });
    const app = await start({ modules: [A] });
    add(app, A);
    await app.replace(A, listening(2, { job: work, enabled: false }));
    app.store.dispatch({ type: "a/add" });
    expect(ping(app)).to.have.members(["undo add", "undo start"]);
    expect([app.has(A), app.store.getState().a]).to.eql([false, { count: 1 }]);
    await app.replace(A, listening(3));
    expect([ping(app), countOf(app, A)]).to.eql([[3], 1]);
  });

  const broken = {
    "its factory": throwing("typo"),
    "a kind's add": listening(2, { job: { add: throwing("typo") } }),
    "its init": listening(2, { lifecycle: () => ({ init: async () => throwing("typo")() }) }),
  };
  for (const [where, Broken] of Object.entries(broken)) {
    it(`leaves the old version running when the new one fails in ${where}`, async () => {
      const A = listening(1);
      const User = counter("user", [A]);
      const app = await start({ modules: [User] });
      add(app, A);
      expect((await failure(app.replace(A, Broken))).cause.message).to.equal("typo");
      add(app, A);
      expect([ping(app), countOf(app, A), app.status(User), faults().length]).to.eql([[1], 2, "ready", 1]);
    });
  }

  it("leaves no state behind when it is refused during a load that then fails", async () => {
    const slow = gate();
    const A = listening(1, { lifecycle: () => ({ init: slow.wait }) });
    const app = await start();
    const loading = app.load(keyed(A, "k"));
    await failure(app.replace(A, broken["a kind's add"]));
    slow.fail(new Error("offline"));
    await failure(loading);
    expect([app.store.getState(), faults().length]).to.eql([{}, 2]);
  });

  it("gives the old version to a subscriber that loads when a swap is refused", async () => {
    const A = listening(1);
    const app = await start({ modules: [A] });
    const leave = app.store.subscribe(() => (leave(), app.load(keyed(A, "k"))));
    await failure(app.replace(A, broken["a kind's add"]));
    expect([ping(app), faults().length]).to.eql([[1, 1], 1]);
  });

  it("goes back to a version that worked, when a swap that overtook another fails for one instance", async () => {
    const [first, second] = [gate(), gate()];
    const A = listening(1);
    const app = await start({ modules: [A] });
    const overtaken = app.replace(A, listening(2, { lifecycle: () => ({ init: first.wait }) }));
    const loading = app.load(keyed(A, "k"));
    const lifecycle = ({ key }) => ({ init: () => key && second.promise });
    const swap = app.replace(A, listening(3, { lifecycle }));
    await overtaken;
    second.fail(new Error("typo"));
    await failure(swap);
    loading.release();
    expect([ping(app), faults().length]).to.eql([[1], 1]);
  });

  it("shows a dependent as failed when one swap rebuilt it on another that has no way back", async () => {
    const slow = gate();
    let made = 0;
    const A = () => (made++ ? throwing("gone")() : counter("a")());
    const B = counter("b");
    const User = counter("user", [A, B]);
    const app = await start({ modules: [User] });
    const first = app.replace(A, counter("a", [], { lifecycle: () => ({ init: slow.wait }) }));
    const second = app.replace(B, counter("b"));
    slow.fail(new Error("typo"));
    await Promise.all([failure(first), failure(second)]);
    expect([app.status(A), app.status(User), faults().length]).to.eql(["failed", "failed", 2]);
  });

  for (const [step, code] of [
    ["add", "ready"],
    ["start", "failed"],
  ]) {
    it(`reports both faults when the old version's ${step} fails on the way back`, async () => {
      let calls = 0;
      const work = { [step]: () => void (calls++ && throwing("refused")()) };
      const A = listening(1, { job: work });
      const app = await start({ modules: [A] });
      await failure(app.replace(A, listening(2, { job: work })));
      expect([faults().length, app.status(A)]).to.eql([2, code]);
    });
  }
});
