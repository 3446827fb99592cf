import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { createApp, keyed, Modulist } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { useCleanConsole } from "../support/console.js";
import {
  add,
  Cart,
  CART,
  cartModel,
  cartOf,
  cartWith,
  createDisk,
  entry,
  flush,
  useApps,
} from "./support.js";

const Theme = () => Modulist({ name: "theme", model: cartModel, persist: {} }, [persist]);

describe("a reset of stored modules", () => {
  useCleanConsole();
  const { make, start, takeFaults } = useApps();

  async function fill(disk, options?) {
    const app = await start(disk, [Cart, Theme], options);
    await app.load(keyed(Cart, "a"));
    const child = app.child({ id: "left", modules: [Cart] });
    await child.start();
    for (const ref of [Cart, Theme, keyed(Cart, "a")]) add(app, "mine", ref);
    add(child, "mine");
    await app.dispose();
  }

  it("removes the entries of modules and scopes that this visit never loaded, and nothing else", async () => {
    const disk = createDisk({ other: "text", [CART]: "damaged" });
    await fill(disk, { prefix: "modulist2" });
    const others = [...disk.texts.keys()].filter((key) => key !== CART);
    await fill(disk);
    expect(takeFaults()).to.have.length(1);
    const app = await start(disk, []);
    disk.slow();
    app.reset({ except: [Theme] });
    await Promise.all([disk.answer(), app.settle()]);
    expect([...disk.texts.keys()]).to.have.members([...others, "modulist#theme", "modulist#.index"]);
    expect(disk.texts.get("modulist#.index")).to.equal('["modulist#theme"]');
  });

  it("of one instance leaves the others, in scopes too", async () => {
    const disk = createDisk();
    await fill(disk);
    (await start(disk)).reset(Cart);
    expect([CART, `${CART}#a`, "modulist#.scope/left/cart"].map((key) => disk.texts.has(key))).to.eql([
      false,
      true,
      true,
    ]);
  });

  it("drops a change that was waiting, and stores those that follow", async () => {
    const disk = createDisk();
    const app = await start(disk);
    add(app, "mine");
    app.reset();
    await flush(app);
    expect([...disk.texts]).to.eql([]);
    add(app, "next");
    await flush(app);
    expect(disk.stateAt(CART).lines).to.eql(["next"]);
  });

  for (const answered of [0, 1, 2]) {
    it(`is not undone by a slow write that has had ${answered} answers`, async () => {
      const disk = createDisk();
      const app = await start(disk);
      disk.slow();
      add(app, "mine");
      void flush(app);
      for (let count = 0; count < answered; count++) await disk.answerOne();
      app.reset();
      await disk.answer();
      expect([...disk.texts]).to.eql([]);
    });
  }

  it("is not undone by a slow read", async () => {
    const disk = createDisk({ [CART]: entry({ lines: ["mine"] }) });
    disk.slow();
    const app = make(disk);
    const started = app.start();
    app.reset();
    await Promise.all([disk.answer(), started]);
    expect([cartOf(app).lines, disk.texts.has(CART)]).to.eql([[], false]);
  });

  it("hides its entries from a module that loads while they are being removed, and spares what that writes", async () => {
    const disk = createDisk();
    await fill(disk);
    const app = await start(disk, []);
    disk.slow();
    app.reset();
    await app.load(Cart);
    add(app, "next");
    await Promise.all([flush(app), disk.answer()]);
    expect(disk.stateAt(CART).lines).to.eql(["next"]);
    expect([...disk.texts.keys()]).to.have.members([CART, "modulist#.index"]);
  });

  for (const method of ["getItem", "removeItem"]) {
    it(`hides its entries when ${method} fails, and tries again at the next flush`, async () => {
      const disk = createDisk();
      await fill(disk);
      const storage = { ...disk, [method]: () => Promise.reject(new Error("Busy")) };
      const app = await start(storage, []);
      app.reset();
      await app.settle();
      expect(takeFaults()[0].error.message).to.equal("Busy");
      storage[method] = disk[method];
      await app.load(Cart);
      await flush(app);
      expect([cartOf(app).lines, [...disk.texts]]).to.eql([[], []]);
    });
  }

  it("tries a failed removal again by itself", async () => {
    const disk = createDisk();
    await fill(disk);
    const storage = { ...disk, removeItem: (): any => Promise.reject(new Error("Busy")) };
    const app = await start(storage, []);
    await app.restart();
    expect(takeFaults()).to.not.eql([]);
    storage.removeItem = disk.removeItem;
    while (disk.texts.has(CART)) await sleep(20);
  });

  it("removes legacy text that could not be moved", async () => {
    const disk = createDisk({ old: "{" });
    (await start(disk, [cartWith({ legacy: { key: "old", parse: JSON.parse } })])).reset();
    expect([takeFaults().length, [...disk.texts]]).to.eql([1, []]);
  });
});

describe("stored modules in scopes", () => {
  const { expectConsole } = useCleanConsole();
  const { start } = useApps();

  async function open(parent, id, options = {}) {
    const child = parent.child({ id, modules: [Cart], ...options });
    await child.start();
    return child;
  }

  it("have entries of their own, which the root's flush writes", async () => {
    const disk = createDisk();
    const visit = async () => {
      const root = await start(disk);
      const left = await open(root, "a");
      return [root, left, await open(left, "b"), await open(root, "a/.scope/b")];
    };
    const apps = await visit();
    apps.forEach((app, at) => add(app, at));
    await flush(apps[0]);
    expect((await visit()).map((app) => cartOf(app).lines)).to.eql([[0], [1], [2], [3]]);
  });

  it("are reset by their scope without the root's", async () => {
    const disk = createDisk();
    const root = await start(disk);
    const child = await open(root, "a");
    for (const app of [root, child]) add(app, "mine");
    await flush(root);
    child.reset();
    expect([...disk.texts.keys()]).to.have.members([CART, "modulist#.index"]);
  });

  it("pass their newest state to a successor with the same id", async () => {
    const root = await start(createDisk(), []);
    add(await open(root, "a"), "mug");
    expectConsole("Two scopes with one id");
    const second = await open(root, "a");
    expect(cartOf(second).lines).to.eql(["mug"]);
    add(second, "bowl");
    await flush(root);
  });

  it("are not stored with no id, and say so", async () => {
    expectConsole("a scope with no id");
    const disk = createDisk({ [CART]: entry({ lines: ["root"] }) });
    const child = await open(await start(disk), undefined);
    add(child, "mug");
    await child.dispose();
    expect([cartOf(child).lines, disk.writes]).to.eql([["mug"], []]);
  });

  it("are reached by a reset of a root that does not list the kind, with a warning", async () => {
    expectConsole("createApp({ features: [persist] })");
    const storage = createDisk();
    const root = createApp({ modules: [() => Modulist({ name: "shell" })] });
    const child = await open(root, "a", { features: [persist.with({ storage })] });
    add(child, "mine");
    await child.dispose();
    expect(storage.texts.size).to.equal(2);
    root.reset();
    expect(storage.texts.size).to.equal(0);
  });
});
