import { expect } from "chai";
import { inject, keyed, lazy, own, provideValue, token } from "redux-modulist";
import { add, counter, countOf, failure, flush, gate, labels, throwing, useApps } from "./support.js";

describe("app.child", () => {
  const { create, start, log, logged, ran, faults } = useApps();
  const User = counter("user");
  const recording = (who) => (getDefault) =>
    getDefault().concat(() => (next) => (action) => {
      if (!action.type.startsWith("@modulist/")) log.push(`${who} ${action.type}`);
      return next(action);
    });

  it("has a store of its own, and shares the parent's instances unless it lists them", async () => {
    const Form = inject([User], (user) => ({ user }));
    const app = await start({ modules: [User] });
    expect(app.child({ modules: [Form] }).get(Form).user).to.equal(app.get(User));
    const child = app.child({ modules: [User] });
    add(child, User);
    expect([countOf(child, User), countOf(app, User)]).to.eql([1, 0]);
  });

  it("sees the modules of every app above it", async () => {
    const Form = inject([User], (user) => ({ user }));
    const app = await start({ modules: [User] });
    expect(
      app
        .child()
        .child({ modules: [Form] })
        .get(Form).user,
    ).to.equal(app.get(User));
  });

  it("inherits bindings and onError, and may override them", async () => {
    const Api = token("Api");
    const app = create({ bindings: [provideValue(Api, "real")] });
    expect(app.child().get(Api)).to.equal("real");
    expect(app.child({ bindings: [provideValue(Api, "fake")] }).get(Api)).to.equal("fake");
    await failure(app.child().load(throwing("oops")));
    expect(faults()).to.have.length(1);
  });

  it("makes tracked modules readable and reactive, with their own instances", async () => {
    const Page = counter("page", [own(User)], (user) => ({ selectors: { user: user.selectors } }));
    const app = await start({ modules: [Page] });
    const child = app.child({ bridge: { track: [Page] } });
    const { values } = child.bind(Page);
    child.store.subscribe(() => log.push([values.count, values.user.count]));
    for (const type of ["page/add", "unrelated", "user#page/add"]) app.store.dispatch({ type });
    expect(log).to.eql([
      [1, 0],
      [1, 1],
    ]);
  });

  it("tracks a module further up, with its own instances, whether or not the app between does", async () => {
    const Page = counter("page", [own(User)], (user) => ({ selectors: { user: user.selectors } }));
    const app = await start({ modules: [Page] });
    const bridge = { track: [Page] };
    const inner = [app.child(), app.child({ bridge })].map((middle) => middle.child({ bridge }).bind(Page));
    inner[0].actions.add(2);
    app.store.dispatch({ type: "user#page/add" });
    for (const { values } of inner) expect([values.count, values.user.count]).to.eql([2, 1]);
  });

  it("says what to do when a module is read that it does not track", async () => {
    const app = await start({ modules: [User] });
    const read = () => app.get(User).selectors.count(app.child().store.getState());
    expect((await failure(read)).message).to.include("bridge.track");
  });

  it("forwards the actions that none of its modules owns, with no echo", async () => {
    const Form = keyed(counter("form"), "a/b");
    const app = await start({ modules: [User], middleware: recording("parent") });
    const child = app.child({ modules: [Form], bridge: { track: [User] }, middleware: recording("child") });
    add(child, Form);
    add(child, User);
    expect(log).to.eql(["child form#a%2Fb/add", "child user/add", "parent user/add"]);
    expect(countOf(child, User)).to.equal(1);
  });

  it("lets bridge.forward decide", async () => {
    const app = await start({ middleware: recording("parent") });
    const child = app.child({ modules: [User], bridge: { forward: (_, owned) => owned } });
    child.store.dispatch({ type: "other" });
    add(child, User);
    expect(log).to.eql(["parent user/add"]);
  });

  it("holds what it uses or tracks until its own modules have stopped", async () => {
    const slow = gate();
    const [Used, Tracked] = [logged("used"), logged("tracked")];
    const app = await start();
    const loads = [await app.load(Used), await app.load(Tracked)];
    const Form = logged("form", [Used], { stop: slow.wait });
    const child = app.child({ modules: [Form], bridge: { track: [Tracked] } });
    await child.start();
    for (const { release } of loads) release();
    const disposing = child.dispose();
    await flush();
    expect(labels(app)).to.eql(["used", "tracked"]);
    slow.open();
    await disposing;
    expect(labels(app)).to.eql([]);
  });

  it("waits for the init of a parent's module, and is disposed before its parent", async () => {
    const slow = gate();
    const Db = logged("db", [], { init: slow.wait });
    const app = create({ modules: [Db] });
    const starts = [app.start(), app.child({ modules: [logged("form", [Db])] }).start()];
    await flush();
    expect(ran("init")).to.eql(["db"]);
    slow.open();
    await Promise.all(starts);
    await app.dispose();
    expect(ran("stop")).to.eql(["form", "db"]);
  });

  it("can be started again after the parent's module failed and then started", async () => {
    let broken = true;
    const Db = logged("db", [], { init: async () => broken && throwing("no disk")() });
    const app = create({ modules: [Db] });
    const starting = app.start();
    const child = app.child({ modules: [logged("form", [Db])] });
    await Promise.all([failure(child.start()), failure(starting)]);
    expect(faults()).to.have.length(2);
    broken = false;
    await app.start();
    await child.start();
    expect(ran("didStart")).to.eql(["db", "form"]);
    expect(app.graph().instances[0].holders).to.eql(["modules", "child"]);
  });

  it("follows a hot swap in the parent", async () => {
    const Form = inject([User], (user) => ({ user }));
    const app = await start({ modules: [User] });
    const child = app.child({ modules: [Form] });
    await child.start();
    await app.replace(User, counter("user"));
    expect(child.get(Form).user).to.equal(app.get(User));
    expect(app.graph().instances[0].holders).to.eql(["modules", "child"]);
  });

  it("leaves no hold in the parent when it cannot be made", async () => {
    const app = await start({ modules: [User] });
    await failure(() =>
      app.child({ modules: [inject([User], throwing("oops"))], bridge: { track: [User] } }),
    );
    expect(app.graph().instances[0].holders).to.eql(["modules"]);
  });

  it("leaves none of its lazy references in the parent", async () => {
    const app = await start();
    const child = app.child();
    await child.load(lazy("page", async () => counter("inner")));
    await child.dispose();
    expect((await app.load(lazy("page", async () => counter("outer")))).module.name).to.equal("outer");
  });

  it("refuses a bridge of the wrong shape, and a tracked module that is not loaded", async () => {
    const app = await start();
    for (const bridge of [[], { track: User }, { forward: true }, { tracks: [] }]) {
      expect((await failure(() => app.child({ bridge }))).code).to.equal("BAD_ARGUMENT");
    }
    expect((await failure(() => app.child({ bridge: { track: [User] } }))).code).to.equal("NOT_LOADED");
  });
});
