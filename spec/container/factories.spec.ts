import { expect } from "chai";
import { inject as injectInto, injectable, postConstruct, decorate, injectFromBase } from "inversify";
import {
  createApp,
  inject,
  instanceKey,
  keyed,
  Modulist,
  provideValue,
  statesOf,
  token,
} from "redux-modulist";
import { useApps } from "../app/support.js";
import { counter, refusal } from "../module/support.js";
import { useCleanConsole } from "../support/console.js";

describe("a factory", () => {
  const { start } = useApps();
  const { allowConsole } = useCleanConsole();

  it("cannot give two apps one module, whose effects would land in the wrong store", async () => {
    let made;
    const Memoised = () => (made ??= counter("cart"));
    const first = await start({ modules: [Memoised] });
    refusal(() => createApp({ modules: [Memoised] }), { code: "NOT_A_FACTORY" }, "made elsewhere");
    first.store.dispatch({ type: "cart/add" });
    expect(first.store.getState()).to.eql({ cart: { count: 1 } });
  });

  it("that React Compiler took for a component is told so, with the fix", async function () {
    const { c: useMemoCache } = await import("react/compiler-runtime").catch(() => ({ c: undefined }));
    // React 18 has no such runtime.
    if (!useMemoCache) this.skip();
    // React logs this before its first render, and throws it afterwards.
    allowConsole("Invalid hook call");
    const Site = () => (useMemoCache(1), Modulist({ name: "site" }));
    refusal(() => createApp({ modules: [Site] }), { code: "BAD_FACTORY" }, "React Compiler", "inject([]");
  });

  it("is not called after another name in its text", () => {
    const logger = (options) => options;
    const Cart = inject([token("Api")], () => {
      logger({ name: "http" });
      return Modulist({ name: "cart" });
    });
    expect(() => createApp({ modules: [Cart] }))
      .to.throw()
      .that.includes({ code: "MISSING_BINDING", module: "cart" })
      .and.has.property("message")
      .that.does.not.include("http");
  });

  it("whose name comes from a binding has its states found in each app", async () => {
    const Name = token<string>("Name");
    const Row = inject([Name, instanceKey], (name) => counter(name));
    const appFor = (name, key) => start({ modules: [keyed(Row, key)], bindings: [provideValue(Name, name)] });
    const [first, second] = [await appFor("left", "a"), await appFor("right", "b")];
    expect(statesOf(Row, first.store.getState())).to.eql({ a: { count: 0 } });
    expect(statesOf(Row, second.store.getState())).to.eql({ b: { count: 0 } });
  });
});

describe("a warning names decorators that have no effect:", () => {
  const { start } = useApps();
  const { expectConsole } = useCleanConsole();

  it("those of inversify 6", async () => {
    expectConsole(/"Legacy"[^]*inversify 6 has decorated this class/);
    class Legacy {}
    decorate(injectable(), Legacy);
    Reflect.defineMetadata("inversify:tagged_props", { api: [{ key: "inject", value: "Api" }] }, Legacy);
    await start({ modules: [Legacy] });
  });

  function subclassOf(name, ...decorators) {
    class Base {
      open() {}
    }
    decorate(injectInto("Api"), Base, "api");
    decorate(postConstruct(), Base, "open");
    decorate(injectable(), Base);
    const Made = Object.defineProperty(class extends Base {}, "name", { value: name });
    for (const decorator of [injectable(), ...decorators]) decorate(decorator, Made);
    return Made;
  }

  it("those of a base class, unless the class injects from it", async () => {
    expectConsole(/"Heir"[^]*base class Base are ignored: api, open/);
    await start({
      modules: [subclassOf("Heir"), subclassOf("Careful", injectFromBase())],
      bindings: [provideValue(token("Api"), {})],
    });
  });
});
