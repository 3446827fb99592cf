import { expect } from "chai";
import * as di from "inversify";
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
  serviceId,
  token,
} from "redux-modulist";
import { counter, failure, flush, gate, labels, throwing, useApps } from "../app/support.js";
import { useCleanConsole } from "../support/console.js";
import { classOf, edgesOf } from "./support.js";

describe("a class", () => {
  useCleanConsole();
  const { create, start, faults, log, logged } = useApps();
  const loud = (name, parameters = [], hooks = {}) => classOf(name, parameters, { log, ...hooks });
  const maybe = (id) => [di.inject(id), di.optional()];

  it("is built once an app, from modules, tokens and other classes, which join the graph", () => {
    const Cart = counter("cart");
    const Http = loud("Http", ["url"]);
    const Api = loud("Api", [Cart, Http]);
    const User = inject([Api, Http], (api, http) => ({ api, http }));
    const options = { modules: [User], bindings: [provideValue(token("url"), "/api")] };
    const app = create(options);

    expect(app.get(Api)).to.be.instanceOf(Api).and.equal(app.get(User).api);
    expect(app.get(Api).args).to.have.ordered.members([app.get(Cart), app.get(User).http]);
    expect(app.get(Http).args).to.eql(["/api"]);
    expect(log).to.eql(["Http built", "Api built"]);
    expect(edgesOf(app)).to.include.members(["Api required cart", "Api required Http", "Http required url"]);
    expect(create(options).get(Api)).not.to.equal(app.get(Api));
  });

  it("fills a token, overrides a factory or a class, and may be lazy", async () => {
    const [Real, Fake, Late] = [loud("Real"), loud("Fake"), loud("Late")];
    const [Mailer, Clock] = [token("Mailer"), () => ({})];
    const User = loud("User", [Real, "Mailer", Clock]);
    const app = create({ modules: [User], bindings: [Real, Mailer, Clock].map((ref) => provide(ref, Fake)) });
    expect(app.get(User).args).to.have.ordered.members(Array(3).fill(app.get(Fake)));
    expect((await app.load(lazy("late", async () => ({ default: Late })))).module).to.be.instanceOf(Late);
    expect(log).to.eql(["Fake built", "User built", "Late built"]);
  });

  it("gets undefined for an @optional that the app does not have anyway", () => {
    const [Here, Absent, Off] = [counter("here"), counter("absent"), counter("off", [], { enabled: false })];
    const User = loud("User", [Here, Absent, Off, "bound", "unbound", loud("Other")].map(maybe));
    const app = create({ modules: [User, Here, Off], bindings: [provideValue(token("bound"), 0)] });
    expect(app.get(User).args).to.eql([app.get(Here), undefined, undefined, 0, undefined, undefined]);
  });

  it("gets every binding of a token through @multiInject", () => {
    const parent = new di.Container();
    parent.bind("rule").toConstantValue("parent's");
    const [Rule, Strict, Cart] = [token("rule"), loud("Strict"), counter("cart")];
    const User = loud(
      "User",
      ["rule", "none", Cart].map((id) => [di.multiInject(id)]),
    );
    const app = create({ modules: [User], parent, bindings: [provide(Rule, Strict), provideValue(Rule, 1)] });
    expect(app.get(User).args).to.eql([["parent's", app.get(Strict), 1], [], [app.get(Cart)]]);
  });

  it("gets its properties before @postConstruct", () => {
    const Cart = counter("cart");
    const User = classOf("User", [], { onOpen: (self) => log.push(self.cart.name) });
    di.decorate(di.inject(serviceId(Cart)), User, "cart");
    expect(labels(create({ modules: [User] }))).to.eql(["cart", "User"]);
    expect(log).to.eql(["cart"]);
  });

  it("injects any reference through serviceId", async () => {
    const [Field, Doc, Absent, Rule] = [counter("field"), counter("doc"), counter("absent"), token("rule")];
    const Late = lazy("late", async () => counter("late"));
    const modules = [own(Field), keyed(Doc, instanceKey), keyed(Doc, "b"), Late];
    const others = [instanceKey, Rule, all(Rule), optional(Absent), currentApp];
    const User = loud("User", [...modules, ...others].map(serviceId));
    const app = create({ bindings: [provideValue(Rule, 1)] });
    const { args } = (await app.load(keyed(User, "a"))).module;
    expect(args.slice(0, 4).map(({ instance }) => instance)).to.eql(["field#a", "doc#a", "doc#b", "late"]);
    expect(args.slice(4)).to.eql(["a", 1, [1], undefined, app]);
  });

  it("injects a class that is declared later through LazyServiceIdentifier", () => {
    const User = loud("User", [new di.LazyServiceIdentifier(() => Later)]);
    const Later = loud("Later");
    expect(create({ modules: [User] }).get(User).args[0]).to.be.instanceOf(Later);
  });

  it("is handed a bound value as it is", () => {
    const values = [undefined, null, () => 1, [1, 2]];
    const ids = values.map((_, at) => `value ${at}`);
    const User = loud("User", ids);
    const app = create({
      modules: [User],
      bindings: ids.map((id, at) => provideValue(token(id), values[at])),
    });
    expect(app.get(User).args).to.have.ordered.members(values);
  });

  it("injects an abstract class that is bound as a token, and what its base class injects", () => {
    abstract class Logger {}
    class Sub extends loud("Base", [Logger]) {}
    di.decorate(di.injectFromBase(), Sub);
    const app = create({ modules: [Sub], bindings: [provide(token(Logger), loud("Quiet"))] });
    expect(app.get(Sub).args).to.have.ordered.members([app.container.get(Logger)]);
  });

  it("has one instance for each key and each owner", async () => {
    const Socket = loud("Socket");
    const Chat = inject([own(Socket), keyed(Socket, "a"), keyed(Socket, "b")], (...sockets) => sockets);
    const { module, release } = await create().load(Chat);
    expect(new Set(module).size).to.equal(3);
    release();
    expect(log).to.eql([...Array(3).fill("Socket built"), ...Array(3).fill("Socket destroyed")]);
  });

  describe("that the parent container binds too", () => {
    const setUp = () => {
      const [Client, parent] = [loud("Client"), new di.Container()];
      parent.bind(Client).toSelf().inSingletonScope();
      return { Client, parent, User: loud("User", [Client]) };
    };

    it("is the parent's for token() and @inject, and is not destroyed with the app", async () => {
      const { Client, parent, User } = setUp();
      const app = create({ modules: [User], parent });
      expect(app.get(User).args[0])
        .to.equal(parent.get(Client))
        .and.equal(app.get(token(Client)));
      await app.dispose();
      expect(log).to.eql(["Client built", "User built", "User destroyed"]);
    });

    it("gives way to an override", () => {
      const { Client, parent, User } = setUp();
      for (const ref of [token(Client), Client]) {
        const app = create({ modules: [User], parent, bindings: [provideValue(ref, "fake")] });
        expect(app.get(User).args).to.eql(["fake"]);
      }
    });
  });

  describe("with @preDestroy", () => {
    it("is destroyed once, when it leaves, after the stop hooks and before what it injects", async () => {
      const Api = loud("Api", [loud("Http")]);
      const app = await start();
      const { release } = await app.load(logged("page", [Api]));
      log.length = 0;
      release();
      expect(log).to.eql(["page stop", "Api destroyed", "Http destroyed"]);
      await app.dispose();
      expect(log).to.have.length(3);
    });

    it("is awaited by settle and by dispose", async () => {
      for (const end of ["settle", "dispose"]) {
        const closing = gate();
        const app = await start();
        const { release } = await app.load(classOf("Db", [], { onClose: closing.wait }));
        release();
        const ended = app[end]().then(() => log.push(end));
        await new Promise((resolve) => setTimeout(resolve, 5));
        log.push("closed");
        closing.open();
        await ended;
      }
      expect(log).to.eql(["closed", "settle", "closed", "dispose"]);
    });

    for (const how of ["dispose", "release"]) {
      it(`keeps what it injects until an async one has ended, at a ${how}`, async () => {
        const closing = gate();
        const Repository = loud("Repository", [loud("Db")], { onClose: closing.wait });
        const app = await start();
        const { release } = await app.load(Repository);
        void (how === "dispose" ? app.dispose() : release());
        await flush();
        const before = [...log];
        closing.open();
        await flush();
        expect(before.at(-1)).to.equal("Repository destroyed");
        expect(log.at(-1)).to.equal("Db destroyed");
      });
    }

    it("is destroyed before what it injects, if the app is disposed while a swap replaces it", async () => {
      const stopping = gate();
      const Slow = counter("slow", [], { lifecycle: () => ({ stop: stopping.wait }) });
      const app = await start();
      await app.load(loud("Api", [loud("Db"), Slow]));
      app.replace(Slow, counter("slow")).catch(() => {});
      const disposed = app.dispose();
      await flush();
      stopping.open();
      await disposed;
      expect(log.slice(-3)).to.eql(["Api destroyed", "Api destroyed", "Db destroyed"]);
    });

    it("may release a load while the app is being disposed", async () => {
      const app = await start();
      const { release } = await app.load([loud("Db"), loud("Api", [], { onClose: () => release() })]);
      await app.dispose();
      expect(log.slice(2)).to.eql(["Api destroyed", "Db destroyed"]);
    });

    it("has its fault reported, and the others are still destroyed", async () => {
      const Rejects = loud("Rejects", [loud("Db")], { onClose: async () => throwing("late")() });
      await create({ modules: [loud("Throws", [Rejects], { onClose: throwing("early") })] }).dispose();
      expect(log.slice(3)).to.eql(["Throws destroyed", "Rejects destroyed", "Db destroyed"]);
      expect(faults().map(({ module }) => module)).to.eql(["Throws", "Rejects"]);
    });

    it("is destroyed when the load or the createApp that built it fails", async () => {
      const Broken = inject([loud("Db")], throwing("broken"));
      await failure(() => create({ modules: [Broken] }));
      const app = await start();
      await failure(app.load(Broken));
      await failure(app.load(counter("page", [loud("Db")], { lifecycle: () => ({ init: throwing("no") }) })));
      expect(log).to.eql(Array(3).fill(["Db built", "Db destroyed"]).flat());
      expect(faults()).to.have.length(2);
    });

    it("is destroyed at once if it was built only to learn the name of a module in a list", () => {
      const Page = counter("page", [loud("Db")]);
      const app = create();
      app.reset({ except: [Page] });
      expect(log).to.eql(["Db built", "Db destroyed"]);
    });
  });

  it("gets hooks from service()", async () => {
    const hooks = { init: (db) => log.push(`init ${db.args[0].name}`), stop: () => log.push("stop") };
    await (await start({ modules: [service(loud("Db", [counter("cart")]), hooks)] })).dispose();
    expect(log).to.eql(["Db built", "init cart", "stop", "Db destroyed"]);
  });

  it("is shared with a child app, unless the child lists it, and is held by the child", async () => {
    const Api = loud("Api", ["url"]);
    const app = create({ bindings: [provideValue(token("url"), "outer")] });
    const { module, release } = await app.load(Api);
    const User = loud("User", [Api]);
    const sharing = app.child({ modules: [User] });
    const apart = app.child({ modules: [Api], bindings: [provideValue(token("url"), "inner")] });
    expect(sharing.get(User).args[0]).to.equal(module);
    expect(apart.get(Api).args).to.eql(["inner"]);
    await apart.dispose();
    log.length = 0;
    release();
    await sharing.dispose();
    expect(log).to.eql(["User destroyed", "Api destroyed"]);
  });

  it("is swapped, and is built anew when what it injects is", async () => {
    const Cart = counter("cart");
    const [Old, New] = [loud("Old", [Cart]), loud("New", [Cart])];
    const app = await start({ modules: [Old] });
    await app.replace(Cart, counter("cart"));
    expect(app.get(Old).args[0]).to.equal(app.get(Cart));
    await app.replace(Old, New);
    expect(app.get(Old)).to.be.instanceOf(New).and.equal(app.get(New));
    await app.dispose();
    expect(log).to.eql([
      ...["Old built", "Old built", "Old destroyed"],
      ...["New built", "Old destroyed", "New destroyed"],
    ]);
  });

  it("follows an edit of its file with hot: true, also in a child app", async () => {
    const version = (name) => counter("page", [loud(name)]);
    const Page = version("Old");
    const app = await start({ modules: [Page], hot: true });
    app.child({ modules: [Page] });
    await app.load(version("New"));
    await app.settle();
    expect(labels(app)).to.eql(["New", "page"]);
    expect(log.filter((line) => line.startsWith("Old"))).to.eql(["Old built", "Old destroyed"]);
  });

  describe("is refused before any factory runs", () => {
    const First = () => (log.push("a factory ran"), {});
    async function refusal(Class, options = {}) {
      const error = await failure(() => create({ modules: [First, Class], ...options }));
      expect(log).to.eql([]);
      return error;
    }

    it("for a token with no binding", async () => {
      const error = await refusal(loud("Api", [loud("Http", ["url"])]));
      expect(error).to.deep.include({ code: "MISSING_BINDING", path: ["modules[1]", "Api", "Http", "url"] });
    });

    it("for an abstract class with no binding", async () => {
      abstract class Logger {}
      for (const id of [serviceId(token(Logger)), Logger]) {
        const error = await refusal(loud("Api", [id]));
        expect(error).to.deep.include({ code: "MISSING_BINDING", path: ["modules[1]", "Api", "Logger"] });
      }
    });

    it("for an id that it both requires and takes as @optional", async () => {
      expect((await refusal(loud("Api", ["url", maybe("url")]))).code).to.equal("MISSING_BINDING");
    });

    it("for a cycle through a module and a token", async () => {
      const Api = loud("Api", [inject([token("api")], () => Modulist({ name: "session" }))]);
      const error = await refusal(Api, { bindings: [provide(token("api"), Api)] });
      expect(error).to.deep.include({ code: "DEPENDENCY_CYCLE", path: ["Api", "session", "Api"] });
    });

    it("for @named and @tagged", async () => {
      for (const decorator of [di.named("a"), di.tagged("a", 1)]) {
        const error = await refusal(loud("Api", [[di.inject("url"), decorator]]));
        expect(error).to.include({ code: "BAD_ARGUMENT", module: "Api" });
        expect(error.message).to.include("Use a token for each");
      }
    });

    it("for an id that is undefined, as in a circle of imports", async () => {
      const error = await refusal(loud("Api", [new di.LazyServiceIdentifier(() => undefined)]));
      expect(error).to.include({ code: "UNDEFINED_DEPENDENCY", module: "Api" });
    });

    it("for a marker that serviceId has not wrapped", async () => {
      expect((await refusal(loud("Api", [token("url")]))).message).to.include("serviceId(ref)");
    });

    it("for a parameter with no @inject", async () => {
      const Api = loud("Api");
      di.decorate(di.inject("url"), Api, 1);
      const error = await refusal(Api, { bindings: [provideValue(token("url"), "/")] });
      expect(error.module).to.equal("Api");
    });
  });

  it("is told to move an async @postConstruct to service(), and its rejection goes no further", async () => {
    const Db = classOf("Db", [], { onOpen: async () => throwing("offline")() });
    const error = await failure(() => create({ modules: [Db] }));
    expect(error).to.include({ code: "BAD_FACTORY", module: "Db" });
    expect(error.message).to.include("service(Class, { init })");
    await flush();
  });

  it("is told to take @injectable() if it has no decorator", async () => {
    const error = await failure(() => create({ modules: [class Plain {}] }));
    expect(error).to.include({ code: "BAD_FACTORY", module: "Plain" });
    expect(error.message).to.include("@injectable()");
  });

  it("is named, with the cause, when its constructor or @postConstruct throws", async () => {
    const error = await failure(() => create({ modules: [classOf("Db", [], { onOpen: throwing("no") })] }));
    expect(error).to.include({ code: "BAD_FACTORY", module: "Db" });
    expect(error.cause.cause ?? error.cause).to.include({ message: "no" });
  });

  it("cannot be given to inject(), which would have no say in its parameters", async () => {
    const error = await failure(() => create({ modules: [inject([counter("cart")], loud("Api"))] }));
    expect(error.module).to.equal("Api");
  });
});
