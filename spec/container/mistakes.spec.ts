import { expect } from "chai";
import { createApp, inject, instanceKey, lazy, Modulist, own, provide, token } from "redux-modulist";
import { counter, refusal } from "../module/support.js";

const boot = (modules, bindings) => () => createApp({ modules, bindings });
const Count = () => counter("count");

describe("a mistake in the graph", () => {
  it("lists all missing bindings at once, before any factory runs", () => {
    let runs = 0;
    const Ran = () => ++runs;
    const Cart = inject([Ran, token(Symbol("Prices")), token(class Clock {})], () =>
      Modulist({ name: "cart" }),
    );
    const Shop = inject([token("Api"), Cart], () => Modulist({ name: "shop" }));
    refusal(
      boot([Ran, Shop]),
      { code: "MISSING_BINDING", module: "shop", path: ["modules[1]", "shop", "Api"] },
      "Api, Symbol(Prices), Clock",
      "shop -> cart -> Symbol(Prices)",
      "shop -> cart -> Clock",
    );
    expect(runs).to.equal(0);
  });

  it("explains an unbound token in modules, and a key asked of an instance that has none", () => {
    refusal(boot([token("Api")]), { code: "MISSING_BINDING", module: undefined }, "modules[0] -> Api");
    refusal(boot([inject([instanceKey], Count)]), { code: "MISSING_BINDING" }, "only keyed instances");
  });

  it("lists exactly the members of a cycle behind an innocent module", () => {
    const Back = token("Back");
    const B = inject([Count, Back], () => Modulist({ name: "b" }));
    const A = inject([B], () => Modulist({ name: "a" }));
    const Innocent = inject([A], () => Modulist({ name: "innocent" }));
    const error = refusal(boot([Innocent], [provide(Back, A)]), {
      code: "DEPENDENCY_CYCLE",
      path: ["a", "b", "a"],
    });
    expect(error.message).to.not.match(/innocent|count/);
  });

  it("finds a cycle through own, and one among bindings", () => {
    const Self = token("Self");
    const Tree = inject([own(Self)], () => Modulist({ name: "tree" }));
    refusal(boot([Tree], [provide(Self, Tree)]), { code: "DEPENDENCY_CYCLE", path: ["tree", "tree"] });
    const [A, B] = [() => Modulist({ name: "a" }), () => Modulist({ name: "b" })];
    refusal(boot([A], [provide(A, B), provide(B, A)]), { code: "DEPENDENCY_CYCLE", path: ["a", "b", "a"] });
  });

  it("identifies both factories that use one name", () => {
    const OldCart = () => Modulist({ name: "cart" });
    const NewCart = () => Modulist({ name: "cart" });
    const Shop = inject([NewCart], () => Modulist({ name: "shop" }));
    refusal(
      boot([OldCart, Shop]),
      { code: "DUPLICATE_NAME", module: "cart" },
      "modules[0] -> cart (factory OldCart)",
      "modules[1] -> shop -> cart (factory NewCart)",
    );
  });

  it("names a disabled dependency and who needs it", () => {
    const Shop = inject([() => Modulist({ name: "cart", enabled: false })], () => Modulist({ name: "shop" }));
    refusal(
      boot([Shop]),
      { code: "DISABLED", module: "shop", path: ["modules[0]", "shop", "cart"] },
      "optional()",
    );
  });

  const cause = new Error("no disk");
  const overflow = () => overflow() + 1;
  const factories = {
    throws: [
      () => {
        throw cause;
      },
      "no disk",
      { cause },
    ],
    "throws what is no error": [
      () => {
        throw "text";
      },
      '"text"',
      { cause: "text" },
    ],
    "overflows the stack": [() => overflow(), "call stack"],
    "is async": [async () => Count(), "async"],
    "is async and rejects": [() => Promise.reject(cause), "async"],
    "returns nothing": [() => {}, "returned undefined"],
    "returns null": [() => null, "returned null"],
    "lacks its inject": [(api) => api.list(), "inject([...], factory)"],
  };
  for (const [what, [factory, text, fields]] of Object.entries(factories)) {
    it(`names a factory that ${what}`, () => {
      Object.defineProperty(factory, "name", { value: "Storage" });
      const Shop = inject([factory], () => Modulist({ name: "shop" }));
      refusal(
        boot([Shop]),
        { code: "BAD_FACTORY", module: "Storage", path: ["modules[0]", "shop", "Storage"], ...fields },
        text,
      );
    });
  }

  it("refuses an owner whose name changes each time", () => {
    let runs = 0;
    refusal(boot([inject([own(Count)], () => counter(`m${runs++}`))]), { code: "BAD_FACTORY" }, "each time");
  });

  it("recognises an instance where a factory belongs", () => {
    const count = Count();
    refusal(boot([count]), { code: "NOT_A_FACTORY", module: "count" }, "modules[0]");
    refusal(
      () => inject([count], () => Modulist({ name: "shop" })),
      { code: "NOT_A_FACTORY", module: "shop" },
      "Dependency 1",
      '"count"',
    );
    refusal(boot([() => count]), { code: "NOT_A_FACTORY" }, "made elsewhere");
  });

  it("says what an import gave if that is no factory", async () => {
    const loading = createApp({ onError() {} }).load(lazy("admin", async () => ({ Count })));
    expect(await loading.catch((error) => error)).to.include({ code: "NOT_A_FACTORY", module: "admin" });
  });

  it("leaves a running app as it was", async () => {
    const app = createApp({ modules: [Count], onError() {} });
    await app.start();
    const [state, graph] = [app.store.getState(), app.graph()];
    const Fine = () => counter("fine");
    const broken = [
      () => undefined,
      () => counter("count"),
      () => counter("count.inner"),
      token("Api"),
      () => counter("off", { enabled: false }),
    ];
    for (const ref of broken) {
      const error = await app.load(inject([Fine, ref], () => counter("top"))).catch((thrown) => thrown);
      expect(error.name).to.equal("ModulistError");
      app.store.dispatch({ type: "fine/add" });
      expect([app.store.getState(), app.graph(), app.has(Fine)]).to.deep.equal([state, graph, false]);
    }
    expect((await app.load(Fine)).module.instance).to.equal("fine");
  });
});
