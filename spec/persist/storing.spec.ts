import { expect } from "chai";
import * as devalue from "devalue";
import { createApp, inject, keyed, lazy, Modulist, own } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { sagas } from "redux-modulist/saga";
import { select } from "redux-saga/effects";
import { useCleanConsole } from "../support/console.js";
import { add, Cart, CART, cartOf, cartWith, createDisk, entry, flush, nextTask, useApps } from "./support.js";

describe("a stored module", () => {
  const { expectConsole } = useCleanConsole();
  const { make, start } = useApps();

  it("comes back in the next app, with the default of a key that is new", async () => {
    const disk = createDisk();
    const first = await start(disk, [cartWith({ pick: ["lines"] })]);
    add(first, "mug");
    await first.dispose();
    expect(disk.stateAt(CART)).to.eql({ lines: ["mug"] });
    expect(cartOf(await start(disk))).to.eql({ lines: ["mug"], coupon: "" });
  });

  it("is read at once from a synchronous storage", () => {
    const app = make(createDisk({ [CART]: entry({ coupon: "A" }) }));
    void app.start();
    expect(cartOf(app).coupon).to.equal("A");
  });

  it("is read before its saga and any init, however slow the storage", async () => {
    const disk = createDisk({ [CART]: entry({ coupon: "A" }) });
    const seen = [];
    const Other = () =>
      Modulist(
        {
          name: "other",
          lifecycle: { init: ({ getState }) => seen.push(getState().cart.coupon) },
          *sagas() {
            seen.push((yield select()).cart.coupon);
          },
        },
        [sagas],
      );
    disk.slow();
    await Promise.all([start(disk, [Other, Cart]), disk.answer()]);
    expect(seen).to.eql(["A", "A"]);
  });

  it("writes nothing without a change of what it stores", async () => {
    const disk = createDisk({ [CART]: entry({ lines: ["mug"] }) });
    const app = await start(disk, [cartWith({ pick: ["lines"] })]);
    app.bind("cart").actions.setCoupon("A");
    await flush(app);
    app.bind("cart").actions.setLines(["mug"]);
    await app.dispose();
    expect(disk.writes).to.eql([]);
  });

  it("writes a burst of changes once, by itself", async () => {
    const disk = createDisk();
    const app = await start(disk);
    for (let count = 1; count <= 1000; count++) app.bind(Cart).actions.setCoupon(`${count}`);
    while (!disk.texts.has(CART)) await nextTask();
    expect(disk.stateAt(CART).coupon).to.equal("1000");
    expect(disk.writes.filter((key) => key === CART)).to.have.length(1);
  });

  it("never lets a slow write overtake a later one", async () => {
    const disk = createDisk();
    const app = await start(disk);
    disk.slow();
    const flushes = [];
    for (const line of ["a", "b", "c"]) {
      add(app, line);
      flushes.push(flush(app).then(() => disk.stateAt(CART).lines));
      await nextTask();
      await disk.answerOne();
    }
    await disk.answer();
    expect((await Promise.all(flushes)).pop()).to.eql(["a", "b", "c"]);
  });

  it("applies what the user did during a slow read to what was stored", async () => {
    const disk = createDisk({ [CART]: entry({ lines: ["mug"], coupon: "A" }) });
    disk.slow();
    const app = make(disk);
    const started = app.start();
    add(app, "bowl");
    const flushed = flush(app);
    await nextTask();
    expect(disk.writes).to.eql([]);
    await Promise.all([disk.answer(), started, flushed]);
    expect(cartOf(app)).to.eql({ lines: ["mug", "bowl"], coupon: "A" });
    expect(disk.stateAt(CART)).to.eql(cartOf(app));
  });

  it("stores a change of an instance that leaves before its read has ended", async () => {
    const key = `${CART}#a`;
    const disk = createDisk({ [key]: entry({ lines: ["mug"] }) });
    const app = await start(disk, []);
    disk.slow();
    const loading = app.load(keyed(Cart, "a"));
    add(app, "bowl", keyed(Cart, "a"));
    loading.release();
    await Promise.all([disk.answer(), loading.catch(() => undefined)]);
    expect(disk.stateAt(key).lines).to.eql(["mug", "bowl"]);
    expect(app.store.getState()).to.eql({});
  });

  it("has an entry for each lazy, keyed and owned instance, which stays when the instance leaves", async () => {
    const disk = createDisk();
    const Page = lazy("page", async () =>
      inject([own(Cart)], (cart) =>
        Modulist({ name: "page", views: { cart: () => null }, actions: { cart: cart.actions } }),
      ),
    );
    const visit = async (act) => {
      const app = await start(disk, [Page]);
      const { release } = await app.load([Page, keyed(Cart, "a"), keyed(Cart, "b")]);
      const result = ["page", "a", "b"].map((key) => act(app.bind(`cart#${key}`), key));
      release();
      expect(app.store.getState()["cart#"]?.a).to.equal(undefined);
      return result;
    };
    await visit(({ actions }, key) => actions.add(key));
    expect(await visit(({ values }) => values.lines)).to.eql([["page"], ["a"], ["b"]]);
  });

  it("keeps its newest state through a hot swap", async () => {
    const app = await start(createDisk({ [CART]: entry({ lines: ["mug"] }) }));
    add(app, "bowl");
    await app.replace(Cart, cartWith());
    expect(cartOf(app).lines).to.eql(["mug", "bowl"]);
  });

  it("is migrated from an earlier version", async () => {
    const disk = createDisk({ [CART]: entry({ items: "a,b" }, 2) });
    const migrate = async ({ items }, from) => ({ lines: [from, ...items.split(",")] });
    const app = await start(disk, [cartWith({ version: 3, migrate })]);
    add(app, "c");
    await flush(app);
    expect(disk.texts.get(CART)).to.equal(entry({ lines: [2, "a", "b", "c"], coupon: "" }, 3));
  });

  it("moves legacy text into its entry", async () => {
    const disk = createDisk({ old: "a,b" });
    const Old = cartWith({ legacy: { key: "old", parse: (text) => ({ lines: text.split(",") }) } });
    expect(cartOf(await start(disk, [Old])).lines).to.eql(["a", "b"]);
    expect([disk.texts.has("old"), disk.stateAt(CART).lines]).to.eql([false, ["a", "b"]]);
  });

  it("may have a state that is no object", async () => {
    const disk = createDisk();
    const reducers = (state = 0, { type }) => (type === "up" ? state + 1 : state);
    const Count = () => Modulist({ name: "count", reducers, persist: {} }, [persist]);
    for (const expected of [1, 2]) {
      const app = await start(disk, [Count]);
      app.store.dispatch({ type: "up" });
      expect(app.store.getState().count).to.equal(expected);
      await app.dispose();
    }
  });

  it("treats __proto__ as a key like any other", async () => {
    const text = '{"format":1,"version":1,"state":{"__proto__":{"polluted":true}}}';
    const state = cartOf(await start(createDisk({ [CART]: text })));
    expect(Object.keys(state)).to.include("__proto__");
    expect([state.polluted, ({} as any).polluted]).to.eql([undefined, undefined]);
  });

  describe("with a Date", () => {
    const options = { middleware: (getDefault) => getDefault({ serializableCheck: false }) };
    const line = new Date(5);

    it("gets it back through devalue", async () => {
      const disk = createDisk();
      const first = await start(disk, [Cart], { ...options, serializer: devalue });
      add(first, line);
      await first.dispose();
      expect(cartOf(await start(disk, [Cart], { ...options, serializer: devalue })).lines).to.eql([line]);
    });

    it("is warned that JSON changes it", async () => {
      expectConsole("a value that JSON changes");
      // A warning comes once for a name, and other specs store a "cart".
      const app = await start(createDisk(), [cartWith({}, { name: "diary" })], options);
      add(app, line, "diary");
      await flush(app);
    });
  });

  describe("in a snapshot", () => {
    const snapshot = { version: 1 as const, state: { cart: { lines: [], coupon: "server" } }, loaded: [] };
    const Lines = cartWith({ pick: ["lines"] });

    it("has its stored keys laid over the server's state", async () => {
      const disk = createDisk({ [CART]: entry({ lines: ["mug"] }) });
      expect(cartOf(await start(disk, [Lines], { snapshot }))).to.eql({ lines: ["mug"], coupon: "server" });
    });

    it("keeps them, in one change, when a later page hydrates the app", async () => {
      const disk = createDisk();
      const app = await start(disk, [Lines]);
      add(app, "mug");
      const seen = new Set();
      app.store.subscribe(() => seen.add(cartOf(app)));
      await app.hydrate(snapshot);
      await flush(app);
      expect([...seen]).to.eql([{ lines: ["mug"], coupon: "server" }]);
      expect(disk.stateAt(CART)).to.eql({ lines: ["mug"] });
    });

    it("takes the server's state while it has no entry, and does not store that", async () => {
      const disk = createDisk();
      const app = await start(disk);
      await app.hydrate(snapshot);
      await flush(app);
      expect([cartOf(app).coupon, disk.writes]).to.eql(["server", []]);
    });
  });

  it("is not stored on a server that has a global localStorage", async () => {
    const disk = createDisk({ [CART]: entry({ coupon: "A" }) });
    const before = Object.getOwnPropertyDescriptor(globalThis, "localStorage");
    Object.defineProperty(globalThis, "localStorage", { value: disk, configurable: true });
    try {
      const app = await start(undefined);
      add(app, "mug");
      await flush(app);
      expect([cartOf(app).coupon, disk.writes]).to.eql(["", []]);
    } finally {
      if (before) Object.defineProperty(globalThis, "localStorage", before);
      else Reflect.deleteProperty(globalThis, "localStorage");
    }
  });

  for (const [declaration, message] of [
    [true, "persist: {}"],
    [{ pik: [] }, 'Did you mean "pick"'],
    [{ pick: "lines" }, "a list of keys"],
    [{ version: 1.5 }, "a whole number"],
    [{ migrate: {} }, "a function"],
    [{ legacy: "old" }, "{ key, parse }"],
  ] as const) {
    it(`refuses the declaration ${JSON.stringify(declaration)}`, () => {
      expect(() => createApp({ modules: [cartWith(declaration)] })).to.throw(message);
    });
  }

  it("refuses a module with no state, and `pick` on a list", () => {
    const boot = (config) => () =>
      createApp({ modules: [() => Modulist({ name: "a", ...config }, [persist])] });
    expect(boot({ persist: {} })).to.throw("no state to store");
    expect(boot({ reducers: (state = []) => state, persist: { pick: [] } })).to.throw("plain object");
  });

  it("refuses bad options by name", () => {
    for (const [key, value] of Object.entries({ storage: new Map(), prefix: "a#", serializer: {}, key: "" }))
      expect(() => persist.with({ [key]: value })).to.throw(`"${key}"`);
  });
});
