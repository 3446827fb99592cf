import { expect } from "chai";
import { inject, keyed, lazy, Modulist, own, provideValue, token } from "redux-modulist";
import { add, counter, countOf, failure, labels, throwing, useApps } from "./support.js";

describe("an app with hot: true", () => {
  const { create, start, faults } = useApps();
  const hot = (...modules) => start({ modules, hot: true });
  /** What running a module's file gives, each time that it is run. */
  const version = (number, name = "cart", needs = [], config = {}) =>
    counter(name, needs, { selectors: () => ({ version: () => number }), ...config });
  const versionOf = (app, ref) => app.bind(ref).values.version;

  it("swaps in a new factory for a name that is loaded, for every key, and keeps the state", async () => {
    const [Old, New] = [version(1), version(2)];
    const app = await hot(keyed(Old, "a"));
    add(app, keyed(Old, "a"), 3);
    await app.load(keyed(New, "b"));
    expect([versionOf(app, keyed(Old, "a")), countOf(app, keyed(New, "a"))]).to.eql([2, 3]);
    expect(labels(app)).to.eql(["cart#a", "cart#b"]);
  });

  it("hands a swap on to child apps that have instances of their own, now and later", async () => {
    const [First, Second] = [version(1), version(2)];
    const app = await hot();
    const inner = app.child().child({ modules: [First] });
    add(inner, First, 3);
    await app.replace(First, Second);
    expect([versionOf(inner, First), countOf(inner, First)]).to.eql([2, 3]);
    await app.replace(Second, version(3));
    for (const ref of [First, Second]) expect(versionOf(app.child({ modules: [ref] }), ref)).to.equal(3);
    expect(versionOf(inner, Second)).to.equal(3);
  });

  it("restarts what a child builds on a borrowed module once, and leaves a child's own binding alone", async () => {
    const [Api, Cart] = [token("Api"), version(1)];
    let starts = 0;
    const Page = counter("page", [Cart], { lifecycle: () => ({ init: () => void starts++ }) });
    const app = await start({ hot: true, modules: [Cart], bindings: [provideValue(Api, "old")] });
    const [child, faked] = [
      app.child({ modules: [Page] }),
      app.child({ bindings: [provideValue(Api, "fake")] }),
    ];
    await child.start();
    await app.replace(Cart, version(2));
    await app.replace(Api, () => "new");
    expect([starts, child.get(Api), faked.get(Api)]).to.eql([2, "new", "fake"]);
  });

  it("does so for a dependency that a load, get or replace brings", async () => {
    const Cart = version(1);
    const Page = counter("page", [Cart]);
    const app = await hot(Page, counter("badge", [Cart]));
    await app.load(counter("checkout", [version(2)]));
    expect(versionOf(app, Cart)).to.equal(2);
    expect(app.get(version(3))).to.equal(app.get(Cart));
    await app.replace(Page, counter("page", [version(4)]));
    expect(versionOf(app, Cart)).to.equal(4);
  });

  it("brings new own instances along, and leaves other owners' alone", async () => {
    const ownerOf = (name, number) =>
      inject([own(version(number, "form"))], (form) =>
        Modulist({ name, selectors: { form: form.selectors } }),
      );
    const [Left, Right] = [ownerOf("left", 1), ownerOf("right", 1)];
    const app = await hot(Left, Right);
    await app.load(ownerOf("left", 2));
    expect([Left, Right].map((ref) => app.bind(ref).values.form.version)).to.eql([2, 1]);
  });

  it("never goes back to a version that it met earlier", async () => {
    const [Old, New] = [version(1), version(2)];
    const app = await hot();
    (await app.load(Old)).release();
    await app.load(New);
    await app.load(Old);
    expect(versionOf(app, Old)).to.equal(2);
  });

  it("imports again through a new lazy reference with a known id", async () => {
    const reference = (factory) => lazy("cart", async () => factory);
    const [Old, Second] = [reference(version(1)), version(2)];
    const app = await hot(Old);
    await app.load(Old);
    add(app, Old);
    for (const ref of [reference(Second), reference(Second), Old, lazy("cart", throwing("offline"))]) {
      app.status(ref);
      await app.settle();
      expect([versionOf(app, Old), countOf(app, Old)]).to.eql([2, 1]);
    }
    expect(faults()).to.have.length(1);
  });

  it("runs on with the old version when the new one cannot start", async () => {
    const app = await hot(version(1));
    const Broken = version(2, "cart", [], { lifecycle: { init: throwing("oops") } });
    await app.load(Broken);
    expect([versionOf(app, Broken), faults().length]).to.eql([1, 1]);
  });

  it("still refuses two factories, or two lazy references, that arrive together under one name", async () => {
    const later = () => lazy("cart", async () => version(1));
    for (const modules of [
      [version(1), version(2)],
      [later(), later()],
    ]) {
      expect((await failure(() => create({ modules, hot: true }))).code).to.equal("DUPLICATE_NAME");
    }
  });

  it("is what the error suggests in an app without it", async () => {
    const app = await start({ modules: [version(1)] });
    expect((await failure(app.load(version(2)))).fix).to.include("hot: true");
    faults();
  });
});
