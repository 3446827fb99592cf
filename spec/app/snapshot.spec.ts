import { expect } from "chai";
import { keyed, lazy, optional, provide, serializeSnapshot, token } from "redux-modulist";
import { add, counter, countOf, failure, flush, labels, slowImport, throwing, useApps } from "./support.js";

describe("snapshots", () => {
  const { create, start, faults } = useApps();
  const Admin = lazy("admin", async () => counter("admin"));
  const Panel = lazy("panel", async () => counter("panel"));
  const withState = (state, loaded = []) => ({ version: 1, state, loaded });

  it("carry the state and the lazy modules to another app, which has loaded them when it has started", async () => {
    const server = await start({ modules: [Admin, Panel] });
    await Promise.all([server.load(Admin), server.load(keyed(Panel, "a#b"))]);
    add(server, keyed(Panel, "a#b"), 3);
    const snapshot = JSON.parse(serializeSnapshot(server.snapshot()));
    expect(snapshot.loaded).to.eql(["admin", "panel#a#b"]);
    const client = await start({ modules: [Admin, Panel], snapshot });
    expect([client.has(Admin), countOf(client, keyed(Panel, "a#b"))]).to.eql([true, 3]);
    expect(client.snapshot()).to.eql(snapshot);
  });

  it("fetch side by side, and install in the server's order whichever import ends first", async () => {
    const A = counter("a");
    const B = counter("b", [optional(A)], (a) => ({ selectors: () => ({ hasA: () => !!a }) }));
    const atHand = [lazy("b", async () => B), lazy("a", async () => A)];
    const server = await start({ modules: atHand });
    for (const ref of atHand.toReversed()) await server.load(ref);

    const [a, b] = [slowImport("a", A), slowImport("b", B)];
    const client = create({ modules: [b.ref, a.ref], snapshot: server.snapshot() });
    const starting = client.start();
    await b.arrive();
    expect([labels(client), client.status(b.ref)]).to.eql([[], "loading"]);
    await a.arrive();
    await starting;
    expect([labels(client), client.bind(B).values.hasA]).to.eql([["a", "b"], true]);
  });

  it("keep a lazy dependency in its place among the others", async () => {
    const Page = lazy("page", async () => counter("page", [counter("menu"), Admin]));
    const modules = [Admin, Page];
    const server = await start({ modules });
    await server.load(Page);
    const client = await start({ modules, snapshot: server.snapshot() });
    expect(labels(server)).to.eql(["menu", "admin", "page"]);
    expect(labels(client)).to.eql(labels(server));
  });

  it("load the modules that come after one whose import fails", async () => {
    const modules = [lazy("broken", throwing("offline")), Admin];
    const app = await start({ modules, snapshot: withState({}, ["broken", "admin"]) });
    expect([labels(app), faults().length]).to.eql([["admin"], 1]);
  });

  it("hold a module only until something else has loaded it", async () => {
    const app = await start({ modules: [Admin, Panel], snapshot: withState({}, ["admin", "panel"]) });
    (await app.load(counter("page", [Admin]))).release();
    expect(labels(app)).to.eql(["panel"]);
  });

  it("do not hold a module that was loaded before the start", async () => {
    const app = create({ modules: [Admin], snapshot: withState({}, ["admin"]) });
    const { release } = await app.load(Admin);
    await app.start();
    release();
    expect(labels(app)).to.eql([]);
  });

  it("keep the state of a module that is gone, or whose import fails", async () => {
    const snapshot = withState({ gone: 1, broken: 2 }, ["gone", "broken"]);
    const app = await start({ modules: [lazy("broken", throwing("offline"))], snapshot });
    expect(app.snapshot()).to.eql(withState({ gone: 1, broken: 2 }));
    expect(faults().map(({ module }) => module)).to.eql(["broken"]);
  });

  it("do not hold up a dispose while their modules are fetched", async () => {
    const app = create({ modules: [Admin], snapshot: withState({}, ["admin"]) });
    const starting = app.start();
    await app.dispose();
    expect((await failure(starting)).code).to.equal("APP_DISPOSED");
  });

  it("treat __proto__ and constructor as keys like any other", async () => {
    const state = `{"__proto__":{"bad":1},"constructor":{"count":4},"panel#":{"__proto__":{"count":2}}}`;
    const loaded = ["panel#__proto__", "__proto__", "constructor"];
    const modules = [Panel, counter("constructor")];
    const app = await start({ modules, snapshot: withState(JSON.parse(state), loaded) });
    add(app, keyed(Panel, "__proto__"));
    expect(JSON.stringify(JSON.parse(serializeSnapshot(app.snapshot())).state)).to.equal(
      state.replace("2", "3"),
    );
    expect([{}.bad, {}.count, app.store.getState().bad]).to.eql([undefined, undefined, undefined]);
  });

  for (const [snapshot, problem] of [
    [{ ...withState({}), version: 2 }, "has version 2, and this release reads version 1"],
    ["{}", "not an object"],
    [null, "is null"],
    [withState([]), "no `state` object"],
    [withState({}, [1]), "no `loaded` list"],
  ]) {
    it(`are refused as ${JSON.stringify(snapshot)}`, async () => {
      for (const use of [() => create({ snapshot }), () => serializeSnapshot(snapshot)]) {
        const error = await failure(use);
        expect(error.code).to.equal("BAD_SNAPSHOT");
        expect(error.message).to.include(problem);
      }
    });
  }

  it("stay text inside a script element", () => {
    const snapshot = withState({ "</script>": "</SCRIPT><!-- &amp; ]]> \u2028\u2029" });
    const text = serializeSnapshot(snapshot);
    expect(text).not.to.match(/[<>&\u2028\u2029]/);
    expect(JSON.parse(text)).to.eql(snapshot);
  });

  it("are not serialized with state that JSON would change", async () => {
    const refusal = async (value) =>
      (await failure(() => serializeSnapshot(withState({ a: { value } })))).message;
    for (const value of [new Map(), new Date(0), NaN])
      expect(await refusal(value)).to.include("state.a.value");
    expect(await refusal(1n)).to.include("BigInt");
  });

  it("of interleaved requests share no state, instance or service", async () => {
    const Session = token("Session");
    const bindings = [provide(Session, () => ({ visits: 0 }))];
    const Page = lazy("page", async () => counter("page", [Session]));
    async function request(amount) {
      const app = await start({ modules: [Page], bindings });
      const { module } = await app.load(Page);
      await flush();
      add(app, Page, amount);
      app.get(Session).visits++;
      await app.settle();
      return { module, result: [app.snapshot().state.page.count, app.get(Session).visits] };
    }
    const [one, two] = await Promise.all([request(1), request(2)]);
    expect([one.result, two.result]).to.eql([
      [1, 1],
      [2, 1],
    ]);
    expect(one.module).not.to.equal(two.module);
  });
});
