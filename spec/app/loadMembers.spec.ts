import { expect } from "chai";
import { instanceKey, keyed, lazy, Modulist, own, statesOf } from "redux-modulist";
import { useCleanConsole } from "../support/console.js";
import { add, counter, failure, flush, gate, labels, slowImport, throwing, useApps } from "./support.js";

const history = (state = [], { type, payload }) =>
  type.startsWith("@modulist/") ? [...state, `${type} ${payload.instances.join()}`] : state;

describe("app.load of a list", () => {
  useCleanConsole();
  const { create, start, faults, logged, ran } = useApps();

  it("gives the modules in order, with one action each way", async () => {
    const [A, B] = [counter("a"), slowImport("b", counter("b"))];
    const app = await start({ reducer: { history } });
    const loading = app.load([B.ref, keyed(A, "1"), A, A]);
    expect([app.has(A), app.status(A)]).to.eql([false, "loading"]);
    await B.arrive();
    const { modules, release } = await loading;
    expect(modules.map(({ instance }) => instance)).to.eql(["b", "a#1", "a", "a"]);
    release();
    expect(app.store.getState().history).to.eql(["@modulist/load b,a#1,a", "@modulist/unload a,a#1,b"]);
    expect(labels(app)).to.eql([]);
  });

  it("takes an empty list", async () => {
    expect((await create().load([])).modules).to.eql([]);
  });

  it("is undone as a whole when one member fails, and leaves what others hold", async () => {
    const [Held, Good, Bad] = [logged("held"), logged("good"), logged("bad", [], { init: throwing("no") })];
    const app = await start();
    const { release } = await app.load(Held);
    const error = await failure(app.load([Held, Good, Bad]));
    expect([ran("stop"), labels(app), faults().length]).to.eql([["bad", "good"], ["held"], 1]);
    expect(app.error(Bad)).to.equal(error);
    release();
    expect(app.status(Held)).to.equal("idle");
  });

  it("can be given up while it loads", async () => {
    const Slow = slowImport("slow", counter("slow"));
    const app = await start();
    const loading = app.load([counter("a"), Slow.ref]);
    loading.release();
    await Slow.arrive();
    expect([(await failure(loading)).code, labels(app)]).to.eql(["CANCELLED", []]);
  });

  it("keeps its hold through a hot swap, and works in a child app", async () => {
    const [A, B] = [counter("a"), counter("b")];
    const app = await start({ modules: [A] });
    const child = app.child();
    const { modules, release } = await child.load([A, B]);
    expect(modules[0]).to.equal(app.get(A));
    await child.replace(B, counter("b"));
    expect(child.graph().instances.map(({ holders }) => holders)).to.eql([["load"], ["load"]]);
    release();
    expect(labels(child)).to.eql([]);
  });

  it("refuses a wrong member before it loads any", async () => {
    const app = create();
    expect((await failure(() => app.load([counter("a"), undefined]))).code).to.equal("UNDEFINED_DEPENDENCY");
    expect((await failure(() => app.load([counter("a"), own(counter("b"))]))).code).to.equal("BAD_ARGUMENT");
    expect(labels(app)).to.eql([]);
  });
});

describe("a name for a reference", () => {
  useCleanConsole();
  const { create, start } = useApps();

  it("stands for a plain, keyed or own instance", () => {
    const Field = counter("field");
    const Form = counter("ui.form", [own(Field)]);
    const app = create({ modules: [Form, keyed(Form, "a/b")] });
    for (const name of labels(app)) {
      expect([app.has(name), app.status(name), app.get(name).instance]).to.eql([true, "ready", name]);
      app.bind(name).actions.add(2);
      expect(app.bind(name).values.count).to.equal(2);
    }
    expect(labels(app)).to.have.length(4);
  });

  it("loads by a lazy id, with or without a key, and adds a hold by an instance's name", async () => {
    const app = await start({ modules: [lazy("chunk", async () => counter("admin"))] });
    expect([app.has("chunk"), app.status("chunk")]).to.eql([false, "idle"]);
    const first = await app.load(["chunk", "chunk#a"]);
    expect([app.get("chunk"), app.get("admin#a")]).to.have.ordered.members(first.modules);
    await app.load("admin");
    first.release();
    expect(labels(app)).to.eql(["admin"]);
  });

  it("means one instance, before and after its load, if its key has a slash", async () => {
    const Editor = lazy("editor", async () => counter("editor"));
    const app = await start({ modules: [Editor] });
    const { module, release } = await app.load(keyed(Editor, "src/a.ts"));
    release();
    expect((await app.load(module.instance)).module.key).to.equal("src/a.ts");
  });

  it("finds in a child app what the child shares with its parent", () => {
    const Theme = counter("theme");
    const app = create({ modules: [Theme] });
    const child = app.child({ modules: [counter("dialog", [Theme])] });
    expect([child.has(Theme), child.has("theme")]).to.eql([true, true]);
    expect(child.get("theme")).to.equal(app.get(Theme));
  });

  it("is absent or refused if the app does not know it", async () => {
    const app = create({ modules: [counter("form", [own(counter("field"))])] });
    expect([app.has("nope"), app.status("nope"), app.error("nope")]).to.eql([false, "idle", undefined]);
    for (const member of ["get", "bind", "load", "prefetch"]) {
      expect(await failure(() => app[member]("nope"))).to.include({ code: "NOT_LOADED", module: "nope" });
    }
    expect((await failure(() => app.load("field#form"))).message).to.include("without an owner");
  });
});

describe("app.prefetch", () => {
  useCleanConsole();
  const { create, start, faults, log } = useApps();

  it("fetches a module's code and its dependencies', runs no factory, and makes the load immediate", async () => {
    const Inner = lazy("inner", async () => () => (log.push("a factory ran"), {}));
    const Outer = lazy("outer", async () => counter("outer", [Inner]));
    const app = await start();
    await app.prefetch(Outer);
    expect([labels(app), log, app.status(Outer)]).to.eql([[], [], "idle"]);
    void app.load(Outer);
    expect(app.status(Outer)).to.equal("ready");
  });

  it("shares its import with a load", async () => {
    const Admin = slowImport("admin", counter("admin"));
    const app = create({ modules: [Admin.ref] });
    const both = Promise.all([app.prefetch("admin"), app.load(Admin.ref)]);
    await Admin.arrive();
    await both;
    expect(Admin.calls).to.have.length(1);
  });

  it("takes a module that is only ever loaded with a key", async () => {
    const Editor = lazy("editor", async () => counter("editor", [instanceKey]));
    const app = create();
    await app.prefetch(Editor);
    void app.load(keyed(Editor, "a"));
    expect(labels(app)).to.eql(["editor#a"]);
  });

  it("changes no status without telling onGraphChange", async () => {
    const Admin = slowImport("admin", counter("admin"));
    const app = create();
    let heard = "idle";
    app.onGraphChange(() => (heard = app.status(Admin.ref)));
    void app.prefetch(Admin.ref);
    await flush();
    const during = [heard, app.status(Admin.ref)];
    await Admin.arrive();
    expect(during[0]).to.equal(during[1]);
    expect(heard).to.equal("idle");
  });

  it("rejects and reports when the import fails, and the next load tries again", async () => {
    const Admin = slowImport("admin", counter("admin"));
    const app = create();
    const fetching = app.prefetch(Admin.ref);
    await Admin.fail();
    expect([(await failure(fetching)).code, faults().length]).to.eql(["IMPORT_FAILED", 1]);
    void app.load(Admin.ref);
    await Admin.arrive();
    expect(app.has(Admin.ref)).to.equal(true);
  });
});

describe("app.error", () => {
  useCleanConsole();
  const { create, faults } = useApps();

  it("tells why the last load failed, until the next begins", async () => {
    const Admin = slowImport("admin", counter("admin"));
    const app = create();
    const loading = app.load(Admin.ref);
    await Admin.fail();
    expect(app.error(Admin.ref))
      .to.equal(await failure(loading))
      .and.equal(app.error("admin"));
    expect(app.error(keyed(Admin.ref, "a"))).to.equal(undefined);
    app.load(Admin.ref).release();
    expect([app.error(Admin.ref), faults().length]).to.eql([undefined, 1]);
  });

  it("tells why a start failed, for the module and its dependents", async () => {
    const init = gate();
    const Db = counter("db", [], { lifecycle: () => ({ init: init.wait }) });
    const app = create({ modules: [counter("page", [own(Db)])] });
    const starting = app.start();
    init.fail(new Error("offline"));
    const error = await failure(starting);
    expect([app.error("db#page"), app.error("page")]).to.have.ordered.members([error, error]);
    expect(faults()).to.have.length(1);
  });
});

describe("statesOf", () => {
  const { expectConsole } = useCleanConsole();
  const { create } = useApps();

  it("gives the keyed instances' states by key, and changes only when one does", async () => {
    const [Doc, Other] = [counter("files.doc"), counter("files.other")];
    const app = create({ modules: [Doc, Other] });
    const read = (what = Doc) => statesOf(what, app.store.getState());
    expect(read()).to.eql({}).and.equal(read());
    await app.load([keyed(Doc, "a/b"), keyed(Doc, "__proto__")]);
    add(app, keyed(Doc, "a/b"));
    const before = read();
    expect(Object.entries(before)).to.eql([
      ["a/b", { count: 1 }],
      ["__proto__", { count: 0 }],
    ]);
    add(app, Other);
    expect(read("files.doc")).to.equal(before);
  });

  it("gives no states for a factory that has never run, and is silent about those of modules that have", async () => {
    const app = create({ modules: [keyed(counter("files.row"), "a")] });
    expect(statesOf(counter("doc"), app.store.getState())).to.eql({});
  });

  it("finds stored states by the literal name in a factory that has never run", () => {
    const Doc = () => Modulist({ name: "stored.literal" });
    expect(statesOf(Doc, { stored: { "literal#": { a: 1 } } })).to.eql({ a: 1 });
    expect(statesOf(Doc, { stored: { "another#": { a: 1 } } })).to.eql({});
  });

  it("asks for the name if stored states may be those of a factory that has never run", () => {
    expectConsole('statesOf("stored.hidden", root)');
    expect(statesOf(counter("stored.hidden"), { stored: { "hidden#": { a: 1 } } })).to.eql({});
  });

  it("refuses what is no factory", async () => {
    expect((await failure(() => statesOf(keyed(counter("doc"), "a"), {}))).code).to.equal("BAD_ARGUMENT");
  });
});
