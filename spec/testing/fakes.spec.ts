import { expect } from "chai";
import { Container, decorate, inject as injects, injectable, multiInject, preDestroy } from "inversify";
import {
  all,
  currentApp,
  inject,
  instanceKey,
  keyed,
  Modulist,
  optional,
  own,
  provide,
  provideValue,
  service,
  serviceId,
  token,
} from "redux-modulist";
import { testModule } from "redux-modulist/testing";
import { useCleanConsole } from "../support/console.js";
import { rejectionOf } from "./todos.js";

describe("testModule's fakes", () => {
  useCleanConsole();
  const Plugin = token("Plugin");
  const fake = { isFake: true };
  let log;
  beforeEach(() => void (log = []));

  const Real = () => (log.push("built"), { isFake: false });

  /** What a module gets for one dependency, in a test that has then finished. */
  async function injected(dependency, options, key?) {
    let got;
    const Tested = inject([dependency], (value) => ((got = value), Modulist({ name: "tested" })));
    const t = await testModule(key ? keyed(Tested, key) : Tested, options);
    await t.finish();
    return got;
  }

  function classOf(...decorators) {
    class Service {
      args;
      constructor(...args) {
        log.push("built");
        this.args = args;
      }
      close() {
        log.push("closed");
      }
    }
    decorators.forEach((decorator, at) => decorate(decorator, Service, at));
    decorate(preDestroy(), Service, "close");
    decorate(injectable(), Service);
    return Service;
  }

  it("stand in for a class, which is then neither built nor destroyed, and needs no bindings", async () => {
    const Service = classOf(injects("Unbound"));
    expect(await injected(Service, { fakes: [[Service, fake]] })).to.equal(fake);
    expect(log).to.eql([]);
  });

  it("reach a real class, whether it injects a class, a factory, a token's id or a list", async () => {
    const Inner = classOf();
    const Service = classOf(injects(Inner), injects(serviceId(Real)), injects("Port"), multiInject("Plugin"));
    const fakes = [
      [Inner, "inner"],
      [Real, "real"],
      [token("Port"), 80],
      [Plugin, "plugin"],
    ];
    const { args } = await injected(Service, { fakes, bindings: [provide(Plugin, Real)] });
    expect(args).to.eql(["inner", "real", 80, ["plugin"]]);
    expect(log).to.eql(["built", "closed"]);
  });

  it("replace a token's real bindings in all(), in their own order", async () => {
    const bindings = [provide(token("Plugin"), Real), provideValue(Plugin, "real")];
    const fakes = [
      [Plugin, "a"],
      [Plugin, "b"],
    ];
    expect(await injected(all(Plugin), { bindings, fakes })).to.eql(["a", "b"]);
    expect(log).to.eql([]);
  });

  it("leave the bindings of other tokens and of factories alone", async () => {
    const bindings = [provideValue(Plugin, "a"), provideValue(Real, "b")];
    const Both = inject([all(Plugin), Real], (...args) => args);
    const fakes = [
      [token("Other"), 1],
      [() => 1, 2],
    ];
    expect(await injected(Both, { bindings, fakes })).to.eql([["a"], "b"]);
  });

  it("stand in for the whole of all(), a parent's part included", async () => {
    const parent = new Container();
    parent.bind("Plugin").toDynamicValue(Real);
    const options = { parent, bindings: [provide(Plugin, Real)], fakes: [[all(Plugin), [fake]]] };
    expect(await injected(all(Plugin), options)).to.eql([fake]);
    expect(log).to.eql([]);
  });

  it("stand in for a service, whose hooks then do not run", async () => {
    const Socket = service(Real, { init: () => log.push("init"), stop: () => log.push("stop") });
    expect(await injected(Socket, { fakes: [[Socket, fake]] })).to.equal(fake);
    expect(log).to.eql([]);
    await injected(Socket, {});
    expect(log).to.eql(["built", "init", "stop"]);
  });

  it("reach a real service, whose failure to stop fails the test", async () => {
    const Socket = service(
      inject([Plugin], (plugin) => plugin),
      { stop: (plugin) => plugin.close() },
    );
    const close = () => Promise.reject(new Error("stuck"));
    const error = await rejectionOf(injected(Socket, { fakes: [[Plugin, { close }]] }));
    expect(error.code).to.equal("TEST_FAILED");
    expect(error.message).to.include("stuck");
  });

  it("stand in for currentApp, which is otherwise the test's app", async () => {
    expect(await injected(currentApp, { fakes: [[currentApp, fake]] })).to.equal(fake);
    let app;
    const t = await testModule(inject([currentApp], (got) => ((app = got), Modulist({ name: "tested" }))));
    expect(app).to.equal(t.app);
    await t.finish();
  });

  for (const [form, dependency] of Object.entries({
    "keyed(ref, instanceKey)": keyed(Real, instanceKey),
    "optional(keyed(ref, instanceKey))": optional(keyed(Real, instanceKey)),
    "optional(ref)": optional(Real),
    "own(ref)": own(Real),
  })) {
    it(`stand in for ${form}, named bare or as it is injected`, async () => {
      expect(await injected(dependency, { fakes: [[Real, fake]] }, "a")).to.equal(fake);
      expect(await injected(dependency, { fakes: [[dependency, fake]] }, "a")).to.equal(fake);
      expect(log).to.eql([]);
    });
  }

  for (const [mistake, options, text] of [
    ["a fake for one key", { fakes: [[keyed(Real, "a"), fake]] }, "keyed()"],
    ["a fake for undefined", { fakes: [[undefined, fake]] }, "is undefined"],
    ["bindings that are no list", { bindings: {}, fakes: [[Plugin, fake]] }, "bindings"],
    ["an entry that is no binding", { bindings: [undefined], fakes: [[Plugin, fake]] }, "bindings[0]"],
  ]) {
    it(`are refused with ${mistake}`, async () => {
      const error = await rejectionOf(injected(Real, options));
      expect(error.name).to.equal("ModulistError");
      expect(error.message).to.include(text);
    });
  }
});
