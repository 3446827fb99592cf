import { expect } from "chai";
import { inject, keyed, lazy, own, provide, provideValue, token } from "redux-modulist";
import { counter, failure, useApps } from "../app/support.js";
import { useCleanConsole } from "../support/console.js";
import { classOf } from "./support.js";

describe("app.container", () => {
  useCleanConsole();
  const { create, start, faults, log } = useApps();

  it("has each instance under its factory, its class or its token's id", () => {
    const [Cart, Api, id] = [counter("cart"), classOf("Api"), Symbol("clock")];
    const Clock = () => ({ now: 0 });
    const bindings = [provide(token(id), Clock), provideValue(token("url"), "/api")];
    const app = create({ modules: [Cart, Api, token(id)], bindings });
    for (const ref of [Cart, Api, Clock]) expect(app.container.get(ref)).to.equal(app.get(ref));
    expect(app.container.get(id)).to.equal(app.get(Clock));
    expect(app.container.get("url")).to.equal("/api");
    expect([Cart, Api, id, "url"].every((each) => app.container.isBound(each))).to.equal(true);
    expect(["other", counter("cart")].some((each) => app.container.isBound(each))).to.equal(false);
  });

  it("gives the override for a factory that is overridden", () => {
    const [Real, Fake, Clock] = [counter("real"), counter("fake"), () => ({})];
    const app = create({ modules: [Real], bindings: [provide(Real, Fake), provideValue(Clock, "stopped")] });
    expect(app.container.get(Real)).to.equal(app.get(Fake));
    expect(app.container.get(Clock)).to.equal("stopped");
  });

  it("has a module only while it is loaded", async () => {
    const Cart = counter("cart");
    const app = await start();
    for (const ref of [Cart, Cart, lazy("cart", async () => Cart)]) {
      const { module, release } = await app.load(ref);
      expect(app.container.get(Cart)).to.equal(module);
      release();
      expect(app.container.isBound(Cart)).to.equal(false);
    }
  });

  it("counts what `bindings` names as bound, and says so if that is not loaded", async () => {
    const Real = counter("real");
    const { container } = create({ bindings: [provide(Real, counter("fake"))] });
    expect(container.isBound(Real)).to.equal(true);
    expect((await failure(() => container.get(Real))).code).to.equal("NOT_LOADED");
  });

  it("has no disabled, keyed or own instance under the bare factory", () => {
    const [Off, Doc, Field] = [counter("off", [], { enabled: false }), counter("doc"), counter("field")];
    const { container } = create({ modules: [Off, keyed(Doc, "a"), counter("form", [own(Field)])] });
    expect([Off, Doc, Field].map((each) => container.isBound(each))).to.eql([false, false, false]);
  });

  it("follows a hot swap, under both factories, and a swap that fails", async () => {
    const [Old, New] = [counter("cart"), counter("cart")];
    const Page = counter("page", [Old]);
    const app = await start({ modules: [Page] });
    const agrees = () => [Old, New, Page].every((ref) => app.container.get(ref) === app.get(ref));
    await app.replace(Old, New);
    expect(agrees()).to.equal(true);
    const broken = [counter("cart", [token("none")]), counter("cart", [], { lifecycle: () => ({ init }) })];
    const init = () => Promise.reject(new Error("no"));
    for (const Broken of broken) {
      await failure(app.replace(Old, Broken));
      expect(agrees()).to.equal(true);
    }
    expect(faults()).to.have.length(2);
  });

  it("has every instance as { value } under its id in the graph", () => {
    const [Doc, promise] = [counter("doc"), Promise.resolve()];
    const User = inject([own(Doc), keyed(Doc, "a"), token("later")], (...given) => given);
    const app = create({ modules: [User], bindings: [provideValue(token("later"), promise)] });
    const values = app.graph().instances.map(({ id }) => app.container.get(id).value);
    expect(values).to.have.members([...app.get(User), app.get(User)]);
  });

  it("has, in a child app, what the child shares with its parent", () => {
    const Theme = counter("theme");
    const app = create({ modules: [Theme] });
    expect(app.child({ modules: [counter("dialog", [Theme])] }).container.get(Theme)).to.equal(
      app.get(Theme),
    );
  });

  it("keeps its instances while thousands of others come and go", async () => {
    const [Cart, Db] = [() => (log.push("Cart built"), {}), classOf("Db", [], { log })];
    const app = create({ modules: [Cart, Db] });
    const [{ id }] = app.graph().instances;
    for (let round = 0; round < 2000; round++) app.load(inject([Cart, Db], () => ({}))).release();
    expect(app.container.get(Cart)).to.equal(app.get(Cart)).and.equal(app.container.get(id).value);
    await app.dispose();
    expect(log).to.eql(["Cart built", "Db built", "Db destroyed"]);
    expect(app.container.isBound(Cart)).to.equal(false);
  });

  it("names the tokens of a cycle", async () => {
    const [A, B] = [token("A"), token("B")];
    const needing = (ref) => inject([ref], () => ({}));
    const bindings = [provide(A, needing(B)), provide(B, needing(A))];
    const error = await failure(() => create({ modules: [A], bindings }));
    expect(error).to.deep.include({ code: "DEPENDENCY_CYCLE", path: ["A", "B", "A"] });
  });
});
