import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { inject, keyed, Modulist, own } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { failure, gate, throwing } from "../app/support.js";
import { useCleanConsole } from "../support/console.js";
import { useDom } from "../support/dom.js";
import {
  add,
  Cart,
  CART,
  cartOf,
  cartWith,
  createDisk,
  edit,
  editable,
  entry,
  flush,
  nextTask,
  useApps,
} from "./support.js";

const INDEX = "modulist#.index";

describe("a tab's changes", () => {
  const { expectConsole, allowConsole } = useCleanConsole();
  const { make, start, takeFaults } = useApps();

  it("are laid over an entry that arrives after an effect has edited the state", async () => {
    const disk = createDisk({ [CART]: entry({ lines: ["tea"] }) });
    const effects = { bake: async () => (state) => void state.lines.push("cake") };
    disk.slow();
    const app = make(disk, [
      cartWith({}, { model: Modulist.model({ initialState: { lines: [] }, effects }) }),
    ]);
    const started = app.start();
    await app.bind<any>("cart").actions.bake();
    await Promise.all([started, flush(app), disk.answer()]);
    expect(disk.stateAt(CART).lines).to.eql(["tea", "cake"]);
  });

  it("are laid over an entry whose read has failed, and is tried again by itself", async () => {
    const disk = createDisk({ [CART]: entry({ lines: ["old"] }) });
    const storage = { ...disk, getItem: throwing("Busy") as any };
    const app = await start(storage);
    add(app, "new");
    await flush(app);
    storage.getItem = disk.getItem;
    while (disk.stateAt(CART).lines.length < 2) await sleep(20);
    expect([cartOf(app).lines, disk.stateAt(CART).lines, takeFaults().length]).to.eql([
      ["old", "new"],
      ["old", "new"],
      1,
    ]);
  });

  it("outlast another tab's write at the same moment, as does each entry's place in the index, with no channel", async () => {
    const disk = createDisk();
    // As in IndexedDB, a read sees the writes that were asked for before it.
    const tab = () => ({ ...disk, getItem: async (key) => (await disk.getItem(key), disk.texts.get(key)) });
    const apps = [await start(tab()), await start(tab())];
    for (const [at, app] of apps.entries()) await app.load(keyed(Cart, `${at}`));
    disk.slow();
    add(apps[0], "mug");
    apps[1].bind<any>("cart").actions.setCoupon("A");
    apps.forEach((app, at) => add(app, "own", `cart#${at}`));
    let isDone = false;
    void Promise.all(apps.map(flush)).then(() => (isDone = true));
    while (!isDone) await disk.answerOne();
    expect(disk.stateAt(CART)).to.eql({ lines: ["mug"], coupon: "A" });
    expect(JSON.parse(disk.texts.get(INDEX))).to.have.members([CART, `${CART}#0`, `${CART}#1`]);
  });

  it("are never written if the load that made them fails", async () => {
    const text = entry({ lines: ["letter"] });
    const disk = createDisk({ [CART]: text });
    const sending = gate();
    const lifecycle = ({ actions }) => ({
      init: ({ dispatch }) => (dispatch(actions.setLines([])), sending.promise),
    });
    const app = await start(disk, []);
    const loading = app.load(cartWith({}, { lifecycle }));
    await flush(app);
    sending.fail(new Error("Offline"));
    await failure(loading);
    await flush(app);
    expect([disk.texts.get(CART), disk.writes, takeFaults().length]).to.eql([text, [], 1]);
  });

  it("keep a key deleted that the initial state has", async () => {
    const [disk, Editable] = [createDisk(), editable({ a: 1, b: 2 })];
    const first = await start(disk, [Editable]);
    edit(first, (state) => delete state.a);
    await flush(first);
    expect(JSON.parse(disk.texts.get(CART))).to.eql({
      format: 1,
      version: 1,
      state: { b: 2 },
      deleted: ["a"],
    });
    expect(cartOf(await start(disk, [Editable]))).to.eql({ b: 2 });
  });

  it("report a Map that JSON cannot store, which comes back as a Map", async () => {
    allowConsole("a value that JSON changes");
    const [disk, Editable] = [createDisk(), editable({ seen: new Map(), count: 0 })];
    const options = { middleware: (getDefault) => getDefault({ serializableCheck: false }) };
    const first = await start(disk, [Editable], options);
    edit(first, (state) => state.count++);
    await flush(first);
    expect(takeFaults().map(({ error }) => error.problem)).to.eql([
      'JSON cannot store the Map or Set at "seen".',
    ]);
    expect(cartOf(await start(disk, [Editable], options))).to.eql({ seen: new Map(), count: 1 });
  });

  it("are migrated once, even by a visit that changes nothing", async () => {
    const disk = createDisk({ [CART]: entry({ items: ["mug"] }) });
    let runs = 0;
    const Next = cartWith({ version: 2, migrate: ({ items }) => (runs++, { lines: items }) });
    await start(disk, [Next]);
    expect([cartOf(await start(disk, [Next])).lines, runs]).to.eql([["mug"], 1]);
  });

  it("are stored by dotted paths, and laid over what is left out", async () => {
    const initial = { user: { name: "", token: "" }, view: { size: 1, isOpen: false }, "a.b": 0 };
    const Editable = editable(initial, { pick: ["user", "view.size", "a.b"], omit: ["user.token"] });
    const disk = createDisk();
    const first = await start(disk, [Editable]);
    edit(first, (state) =>
      Object.assign(state, { user: { name: "A", token: "T" }, view: { size: 2, isOpen: true }, "a.b": 3 }),
    );
    await flush(first);
    edit(first, (state) => (state.user.token = "U"));
    await flush(first);
    expect([disk.stateAt(CART), disk.writes.length]).to.eql([
      { user: { name: "A" }, view: { size: 2 }, "a.b": 3 },
      2,
    ]);
    expect(cartOf(await start(disk, [Editable]))).to.eql({
      user: { name: "A", token: "" },
      view: { size: 2, isOpen: false },
      "a.b": 3,
    });
  });

  it("warn of a path that the initial state lacks, and of options that are dropped", async () => {
    expectConsole('It lists "coupon.typo"', /persist.*options/s);
    const kinds = [persist.with({ storage: createDisk() })];
    await start(createDisk(), [
      cartWith({ omit: ["coupon.typo"] }),
      () => Modulist({ name: "own", reducers: (state = 0) => state, persist: {} }, kinds),
    ]);
  });

  it("expire after maxAge, and an entry from before that option gets its time", async () => {
    const old = JSON.stringify({ format: 1, version: 1, state: { lines: ["old"] }, at: Date.now() - 2000 });
    const disk = createDisk({ [CART]: old, [`${CART}#a`]: entry({ lines: ["timeless"] }) });
    const Brief = cartWith({ maxAge: 1000 });
    const app = await start(disk, [Brief, keyed(Brief, "a")]);
    expect([cartOf(app).lines, disk.texts.has(CART), app.bind<any>("cart#a").values.lines]).to.eql([
      [],
      false,
      ["timeless"],
    ]);
    expect(JSON.parse(disk.texts.get(`${CART}#a`)).at).to.be.closeTo(Date.now(), 10_000);
  });
});

describe("the index of a storage", () => {
  useCleanConsole();
  const { start, takeFaults } = useApps();
  const options = {
    middleware: (getDefault) => getDefault({ immutableCheck: false, serializableCheck: false }),
  };

  async function fill(storage, count) {
    const app = await start(storage, [], options);
    for (let at = 0; at < count; at++) {
      const { release } = await app.load(keyed(Cart, `${at}`));
      add(app, "mine", `cart#${at}`);
      release();
    }
  }

  it("costs each new entry the same, and is gone after a sign-out", async () => {
    const bytes = [];
    for (const count of [100, 1000]) {
      const disk = createDisk();
      let written = 0;
      await fill(
        { ...disk, setItem: (key, text) => ((written += text.length), disk.setItem(key, text)) },
        count,
      );
      bytes.push(written);
      (await start(disk, [])).reset();
      expect(disk.texts.size).to.equal(0);
    }
    expect(bytes[1] / bytes[0]).to.be.below(12);
  });

  it("lets no entry outlive a sign-out when it is damaged", async () => {
    const disk = createDisk();
    await fill(disk, 2);
    disk.texts.set(INDEX, `["${CART}#0","modul`);
    (await start(disk, [])).reset();
    expect([disk.texts.has(`${CART}#0`), takeFaults().length]).to.eql([false, 1]);
    const later = await start(disk, [keyed(Cart, "1")]);
    expect([later.bind<any>("cart#1").values.lines, disk.texts.has(`${CART}#1`)]).to.eql([[], false]);
  });

  for (const [list, kept] of [
    ["except", { "cart#shop": ["mine"], "cart#theme": [] }],
    ["only", { "cart#shop": [], "cart#theme": ["mine"] }],
  ]) {
    it(`tells an owner from a key when it is damaged, for a reset with ${list}`, async () => {
      const disk = createDisk();
      const Shop = inject([own(Cart)], () => Modulist({ name: "shop" }));
      const modules = [Shop, keyed(Cart, "theme")];
      const first = await start(disk, modules);
      for (const name of Object.keys(kept)) add(first, "mine", name);
      await first.dispose();
      disk.texts.set(INDEX, "[");
      (await start(disk, [() => Modulist({ name: "theme" })])).reset({ [list]: [Shop, "theme"] });
      const later = await start(disk, modules);
      const lines = Object.keys(kept).map((name) => [name, later.bind<any>(name).values.lines]);
      expect([Object.fromEntries(lines), takeFaults().length]).to.eql([kept, 1]);
    });
  }

  it("is not needed by a storage with getAllKeys", async () => {
    const disk = createDisk();
    const storage = { ...disk, getAllKeys: async () => disk.texts.keys() };
    await fill(storage, 1);
    expect([...disk.texts.keys()]).to.eql([`${CART}#0`]);
    const app = await start(storage, []);
    app.reset();
    await app.settle();
    expect(disk.texts.size).to.equal(0);
  });

  it("gives stored instances that load as one list their state in one action", async () => {
    const disk = createDisk();
    await fill(disk, 3);
    const types = [];
    const record = () => (next) => (action) => (types.push(action.type), next(action));
    const app = await start(disk, [], { middleware: (getDefault) => getDefault().concat(record) });
    disk.slow();
    await Promise.all([app.load(["0", "1", "2"].map((key) => keyed(Cart, key))), disk.answer()]);
    expect([types, app.bind<any>("cart#2").values.lines]).to.eql([
      ["@modulist/load", "@modulist/set"],
      ["mine"],
    ]);
  });
});

describe("named storages", () => {
  useDom();
  const { start } = useApps();
  afterEach(() => sessionStorage.clear());

  it("are all reached by a reset while their modules are not loaded", async () => {
    const secure = createDisk();
    const options = { features: [persist.with({ storages: { secure } })] };
    const first = await start(
      undefined,
      [keyed(cartWith({ storage: "session" }), "a"), keyed(cartWith({ storage: "secure" }), "b")],
      options,
    );
    for (const key of ["a", "b"]) add(first, "mine", `cart#${key}`);
    await first.dispose();
    expect([localStorage.length, sessionStorage.length, secure.texts.size]).to.eql([0, 1, 2]);
    await (await start(undefined, [], options)).restart();
    expect([sessionStorage.length, secure.texts.size]).to.eql([0, 0]);
  });

  it("leave alone what another app keeps in its default storage", async () => {
    localStorage.setItem(CART, entry({ lines: ["theirs"] }));
    (await start(createDisk())).reset();
    await nextTask();
    expect(Object.keys(localStorage)).to.eql([CART]);
  });

  it("refuse a name that the app does not know", async () => {
    const error = await failure(() => start(undefined, [cartWith({ storage: "secure" })]));
    expect(error.message).to.include('No storage is called "secure"');
  });
});
