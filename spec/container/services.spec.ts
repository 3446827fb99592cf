import { expect } from "chai";
import { Container } from "inversify";
import {
  all,
  currentApp,
  inject,
  instanceKey,
  keyed,
  lazy,
  Modulist,
  optional,
  own,
  provide,
  provideValue,
  service,
  token,
} from "redux-modulist";
import { add, countOf, counter, failure, flush, gate, labels, throwing, useApps } from "../app/support.js";
import { useCleanConsole } from "../support/console.js";
import { edgesOf } from "./support.js";

describe("all()", () => {
  useCleanConsole();
  const { create, start } = useApps();
  const Rule = token("Rule");
  const List = inject([all(Rule)], (rules) => ({ rules }));
  const giving = (value) => () => value;

  it("gives the parent container's bindings, then the app's in order, or none", () => {
    const parent = new Container();
    for (const value of ["a", "b"]) parent.bind("Rule").toConstantValue(value);
    const bindings = [provide(Rule, giving("c")), provideValue(Rule, "d"), provide(Rule, giving("e"))];
    const app = create({ modules: [List], parent, bindings });
    expect(app.get(List).rules).to.eql(["a", "b", "c", "d", "e"]);
    expect(app.get(Rule)).to.equal("e");
    expect(create({ modules: [List] }).get(List).rules).to.eql([]);
  });

  it("brings in the modules that are bound, leaves out disabled ones, and shows in the graph", () => {
    const modules = [counter("a"), counter("off", [], { enabled: false }), counter("b")];
    const app = create({ modules: [all(Rule)], bindings: modules.map((each) => provide(Rule, each)) });
    expect(app.get(all(token("Rule"))).map(({ name }) => name)).to.eql(["a", "b"]);
    expect(edgesOf(app).map((edge) => edge.replace(/ \w+ /, " > "))).to.eql([
      "all(Rule) > a",
      "all(Rule) > b",
    ]);
  });

  it("is made on demand by app.get, and may be overridden", () => {
    expect(create({ bindings: [provideValue(Rule, null)] }).get(all(Rule))).to.eql([null]);
    const bindings = [provideValue(Rule, 1), provideValue(all(Rule), [2])];
    expect(create({ modules: [List], bindings }).get(List).rules).to.eql([2]);
  });

  it("gives a child app its parent's instances, then its own", () => {
    const app = create({ modules: [List], bindings: [provide(Rule, counter("a"))] });
    const child = app.child({ modules: [List], bindings: [provide(Rule, counter("b"))] });
    expect(child.get(List).rules).to.have.ordered.members([app.get(Rule), child.get(Rule)]);
    expect(app.get(List).rules).to.have.length(1);
  });

  it("follows a hot swap of any member", async () => {
    const First = giving("a");
    const app = await start({ modules: [List], bindings: [provide(Rule, First), provideValue(Rule, "b")] });
    await app.replace(First, giving("A"));
    await app.replace(Rule, giving("B"));
    expect(app.get(List).rules).to.eql(["A", "B"]);
  });

  it("refuses a member that needs the list, and anything but a token", async () => {
    const error = await failure(() => create({ modules: [List], bindings: [provide(Rule, List)] }));
    expect(error).to.deep.include({ code: "DEPENDENCY_CYCLE", path: ["Rule", "all(Rule)", "Rule"] });
    for (const ref of [List, "Rule", keyed(Rule, "a")]) {
      expect((await failure(() => all(ref))).code).to.equal("BAD_ARGUMENT");
    }
  });
});

describe("service()", () => {
  useCleanConsole();
  const { create, start, faults, log, logged } = useApps();
  const loud = (name, needs = [], hooks: any = {}) =>
    service(
      inject(needs, () => ({ name })),
      {
        init: (made, params) => (log.push(`${made.name} init`), hooks.init?.(params)),
        stop: (made, params) => (log.push(`${made.name} stop`), hooks.stop?.(params)),
      },
    );
  const steps = () => log.filter((line) => /init|stop/.test(line));

  it("is ordered among the modules, and awaited", async () => {
    const [opening, closing] = [gate(), gate()];
    const Socket = loud("socket", [logged("session")], { init: opening.wait, stop: closing.wait });
    const app = create({ modules: [logged("chat", [Socket])] });
    const starting = app.start();
    await flush();
    expect(steps()).to.eql(["session init", "socket init"]);
    expect(app.status(Socket)).to.equal("loading");
    opening.open();
    await starting;
    const disposing = app.dispose();
    await flush();
    expect(steps().slice(2)).to.eql(["chat init", "chat stop", "socket stop"]);
    closing.open();
    await disposing;
    expect(log.at(-1)).to.equal("session stop");
  });

  it("gives its hooks a module's parameters, and aborts the signal before stop", async () => {
    let given;
    const init = (params) => (given = params).showStatus("Connecting");
    const Socket = loud("socket", [], { init, stop: ({ signal }) => log.push(`aborted ${signal.aborted}`) });
    const app = await start({ modules: [Socket], onStatus: ({ message }) => message && log.push(message) });
    expect(given).to.include({ app, getState: app.store.getState });
    expect(given.dispatch((_dispatch, getState) => getState())).to.equal(app.store.getState());
    await app.dispose();
    expect(log).to.eql(["socket init", "Connecting", "socket stop", "aborted true"]);
  });

  it("fails the load if init does, and is stopped with what it brought", async () => {
    const Socket = service(
      function socket() {
        return {};
      },
      { init: throwing("offline"), stop: () => log.push("socket stop") },
    );
    const app = await start();
    const error = await failure(app.load([loud("other"), Socket]));
    expect(error).to.include({ code: "START_FAILED", module: "socket" });
    expect(log).to.eql(["other init", "socket stop", "other stop"]);
    expect([labels(app), faults().length]).to.eql([[], 1]);
  });

  it("runs for each key, behind a token, and inside inject()", async () => {
    const Named = service((name) => ({ name }), { init: ({ name }) => log.push(name) });
    const Room = inject([instanceKey], Named);
    const app = await start({
      modules: [keyed(Room, "a"), keyed(Room, "b")],
      bindings: [provide(token("socket"), loud("socket"))],
    });
    app.get(token("socket"));
    expect(log).to.eql(["a", "b", "socket init"]);
  });

  it("keeps the hooks of a service that it wraps", async () => {
    const hooks = { init: () => log.push("outer init"), stop: () => log.push("outer stop") };
    await (await start({ modules: [service(loud("inner"), hooks)] })).dispose();
    expect(log).to.eql(["inner init", "outer init", "outer stop", "inner stop"]);
  });

  it("runs no hook when it is overridden or called by hand", async () => {
    const Socket = loud("socket");
    await start({ modules: [Socket], bindings: [provideValue(Socket, {})] });
    expect(Socket()).to.eql({ name: "socket" });
    expect(log).to.eql([]);
  });

  it("runs once for a parent and its child", async () => {
    const Socket = loud("socket");
    const app = await start({ modules: [Socket] });
    const child = app.child({ modules: [counter("chat", [Socket])] });
    await child.start();
    await child.dispose();
    expect(log).to.eql(["socket init"]);
  });

  it("stops before its new version starts", async () => {
    const Old = loud("old");
    const app = await start({ modules: [logged("chat", [Old])] });
    log.length = 0;
    await app.replace(Old, loud("new"));
    expect(steps()).to.eql(["chat stop", "old stop", "new init", "chat init"]);
  });

  it("stops before its new version starts, whatever the two are called", async () => {
    const closing = gate();
    const hooks = (name) => ({ init: () => log.push(`${name} init`), stop: closing.wait });
    const Before = () => ({});
    const After = () => ({});
    const Old = service(Before, hooks("old"));
    const app = await start({ modules: [Old] });
    const swapping = app.replace(Old, service(After, hooks("new")));
    await flush();
    log.push("old stopped");
    closing.open();
    await swapping;
    expect(log).to.eql(["old init", "old stopped", "new init"]);
  });

  it("refuses wrong hooks, and a module", async () => {
    const refusal = async (hooks) => (await failure(() => service(() => ({}), hooks))).message;
    expect(await refusal({ didStart() {} })).to.include("didStart");
    expect(await refusal({ stop: 1 })).to.include('"stop"');
    expect(await refusal(undefined)).to.include("{ init, stop }");
    const error = await failure(() => create({ modules: [service(counter("cart"), {})] }));
    expect(error.message).to.include("lifecycle");
  });
});

describe("currentApp", () => {
  useCleanConsole();
  const { create, start } = useApps();
  const Holder = inject([currentApp], (app) => ({ app }));

  it("lets a thunk load and reset", async () => {
    const Admin = lazy("admin", async () => counter("admin"));
    const Shell = counter("shell", [currentApp], (app) => ({
      actions: Modulist.actions([], () => ({
        open: () => () => app.load(Admin),
        clear: () => () => app.reset(),
      })),
    }));
    const app = await start({ modules: [Shell] });
    await app.bind(Shell).actions.open();
    add(app, Admin);
    app.bind(Shell).actions.clear();
    expect(countOf(app, Admin)).to.equal(0);
  });

  it("lets two services reach each other", () => {
    const Ping = inject([currentApp], (app) => ({ other: () => app.get(Pong) }));
    const Pong = inject([Ping], (ping) => ({ ping }));
    const app = create({ modules: [Pong] });
    expect(app.get(Ping).other().ping).to.equal(app.get(Ping));
    expect(labels(app)[0]).to.equal("currentApp");
  });

  it("is the app that made the instance, also after a hot swap", async () => {
    const app = await start({ modules: [Holder] });
    const child = app.child({ modules: [Holder] });
    expect(child.get(Holder).app).to.equal(child);
    expect(app.child({ modules: [counter("user", [Holder])] }).get(Holder).app).to.equal(app);
    await app.replace(
      Holder,
      inject([currentApp], (again) => ({ again })),
    );
    expect(app.get(Holder).again).to.equal(app);
  });

  it("gives a clear error to a factory that asks it for a module too early", async () => {
    const Cart = counter("cart");
    const Hasty = inject([Cart, currentApp], (_, app) => app.get(Cart).name);
    expect((await failure(() => create({ modules: [Hasty] }))).message).to.match(/factory/);
  });
});

describe("keyed(ref, instanceKey)", () => {
  useCleanConsole();
  const { create, start } = useApps();
  const Doc = counter("doc");
  const using = (name, ref) => inject([ref], (used) => Object.assign(Modulist({ name }), { used }));
  const [Editor, Preview] = ["editor", "preview"].map((name) => using(name, keyed(Doc, instanceKey)));

  it("is shared by the dependents of one key, and leaves with the last", async () => {
    const app = await start({ modules: [keyed(Editor, "b")] });
    const [editor, preview] = await Promise.all(
      [Editor, Preview].map((each) => app.load(keyed(each, "a/1"))),
    );
    expect(editor.module.used)
      .to.equal(preview.module.used)
      .and.equal(app.get(keyed(Doc, "a/1")));
    expect(edgesOf(app)).to.include("editor#b required doc#b");
    editor.release();
    expect(app.has(keyed(Doc, "a/1"))).to.equal(true);
    preview.release();
    expect(labels(app)).to.eql(["doc#b", "editor#b"]);
  });

  it("goes, in an own instance, by the key of the keyed owner", () => {
    const Page = using("page", own(using("pane", own(Editor))));
    expect(create({ modules: [keyed(Page, "a")] }).get(keyed(Page, "a")).used.used.used.instance).to.equal(
      "doc#a",
    );
  });

  it("takes a lazy reference or a token, and may be optional", async () => {
    const app = create({ bindings: [provide(token("doc"), Doc)] });
    const usedBy = async (name, ref, key) =>
      (await app.load(keyed(using(name, ref), key))).module.used?.instance;
    expect(
      await usedBy(
        "a",
        keyed(
          lazy("doc", async () => Doc),
          instanceKey,
        ),
        "1",
      ),
    ).to.equal("doc#1");
    expect(await usedBy("b", keyed(token("doc"), instanceKey), "2")).to.equal("doc#2");
    expect(await usedBy("c", optional(keyed(Doc, instanceKey)), "2")).to.equal("doc#2");
    expect(await usedBy("d", optional(keyed(Doc, instanceKey)), "3")).to.equal(undefined);
  });

  it("comes from a parent app that has it, and follows a hot swap", async () => {
    const app = await start({ modules: [keyed(Editor, "a")] });
    const child = app.child({ modules: [keyed(Preview, "a")] });
    await app.replace(Doc, counter("doc"));
    expect(child.get(keyed(Preview, "a")).used)
      .to.equal(app.get(keyed(Editor, "a")).used)
      .and.equal(app.get(keyed(Doc, "a")));
  });

  it("says to give the dependent a key, and is refused outside inject", async () => {
    for (const Top of [Editor, using("page", own(Editor))]) {
      const error = await failure(() => create({ modules: [Top] }));
      expect(error.code).to.equal("MISSING_BINDING");
      expect(error.message).to.include("give it a key");
    }
    expect((await failure(() => create().load(keyed(Doc, instanceKey)))).message).to.include("only inject()");
  });
});
