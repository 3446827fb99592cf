import { readFileSync } from "node:fs";
import { expect } from "chai";
import { keyed, lazy, Modulist, own } from "redux-modulist";
import { add, counter, countOf, failure, flush, labels, slowImport, throwing, useApps } from "./support.js";

const withState = (state, loaded = []) => ({ version: 1, state, loaded });
const stateIn = (app) => app.store.getState();

describe("app.hydrate", () => {
  const { create, start, faults } = useApps();
  const [Main, Other] = [counter("main"), counter("other")];
  const Admin = lazy("admin", async () => counter("admin"));
  const Panel = lazy("panel", async () => counter("panel"));

  /** The states that a subscriber has seen. */
  function watch(app) {
    const seen = [];
    app.store.subscribe(() => seen.push(stateIn(app)));
    return seen;
  }

  it("sets the snapshot's state, loads its lazy modules and leaves other state alone", async () => {
    const app = await start({ modules: [Main, Other, Admin] });
    add(app, Other, 9);
    await app.hydrate(withState({ main: { count: 1 }, admin: { count: 2 } }, ["admin"]));
    expect([Main, Admin, Other].map((ref) => countOf(app, ref))).to.eql([1, 2, 9]);
  });

  it("is one change for subscribers, made when the code has arrived", async () => {
    const slow = slowImport("slow", counter("slow"));
    const app = await start({ modules: [Main, slow.ref, Admin] });
    const seen = watch(app);
    const state = { main: { count: 1 }, admin: { count: 2 }, slow: { count: 3 } };
    const hydrating = app.hydrate(withState(state, ["admin", "slow"]));
    await flush();
    expect([seen, countOf(app, Main)]).to.eql([[], 0]);
    await slow.arrive();
    await hydrating;
    expect(seen).to.eql([state]);
  });

  it("works before the start", async () => {
    const app = create({ modules: [Main, Admin] });
    await app.hydrate(withState({ main: { count: 1 }, admin: { count: 2 } }, ["admin"]));
    await app.start();
    expect([countOf(app, Main), countOf(app, Admin)]).to.eql([1, 2]);
  });

  it("opens a snapshot of format version 1", async () => {
    const snapshot = JSON.parse(
      readFileSync(new URL("../fixtures/snapshot.v1.json", import.meta.url), "utf8"),
    );
    const Form = counter("form");
    const ShopPanel = lazy("panel", async () => counter("shop.panel", [own(Form)]));
    const Cart = counter("shop.cart", [own(Form)]);
    const app = await start({ modules: [Cart, ShopPanel] });
    await app.hydrate(snapshot);
    expect(app.snapshot()).to.eql(snapshot);
  });

  it("lets the later of two snapshots win, whichever's code arrives first", async () => {
    const slow = slowImport("slow", counter("slow"));
    const app = await start({ modules: [Main, slow.ref] });
    const first = app.hydrate(withState({ main: { count: 1 } }, ["slow"]));
    const second = app.hydrate(withState({ main: { count: 2 } }));
    await slow.arrive();
    await Promise.all([first, second]);
    expect(countOf(app, Main)).to.equal(2);
  });

  describe("gives way to what happens meanwhile", () => {
    const state = { main: { count: 1 }, other: { count: 2 }, slow: { count: 3 } };
    const resets = [
      ["everything", [], [0, 0, 0]],
      ["all but one module", [{ except: ["other"] }], [0, 2, 0]],
      ["a module that is yet to come", [{ only: ["slow"] }], [1, 2, 0]],
      ["one reference", [Main], [0, 2, 3]],
    ];
    for (const [title, args, counts] of resets) {
      it(`a reset of ${title}, while it waits for code`, async () => {
        let isHydrated;
        const lifecycle = () => ({ init: ({ hydrated }) => void (isHydrated = hydrated) });
        const slow = slowImport("slow", counter("slow", [], { lifecycle }));
        const app = await start({ modules: [Main, Other, slow.ref] });
        const hydrating = app.hydrate({ ...withState(state, ["slow"]), initialized: ["slow"] });
        app.reset(...args);
        await slow.arrive();
        await hydrating;
        expect([Main, Other, slow.ref].map((ref) => countOf(app, ref))).to.eql(counts);
        expect(isHydrated).to.equal(counts[2] > 0);
      });
    }

    async function failAfter(options, snapshotState, meanwhile) {
      let fail;
      const init = () => new Promise((_, reject) => (fail = reject));
      const bad = lazy("bad", async () => counter("bad", [], { lifecycle: () => ({ init }) }));
      const app = await start({ modules: [Main, Other, bad], ...options });
      for (const ref of [Main, Other]) add(app, ref, 7);
      const hydrating = failure(app.hydrate(withState(snapshotState, ["bad"])));
      await flush();
      meanwhile(app);
      fail(new Error("401"));
      await hydrating;
      expect(faults()).to.have.length(1);
      return stateIn(app);
    }

    it("a change, when it then fails", async () => {
      const after = await failAfter(undefined, { ...state, bad: { count: 4 } }, (app) => {
        for (const ref of [Main, "bad"]) add(app, ref, 10);
      });
      expect([after.main, after.other, after.slow, after.bad?.count ?? 0]).to.eql([
        { count: 11 },
        { count: 7 },
        undefined,
        0,
      ]);
    });

    it("a reset, when it then fails, even of state that the snapshot had cleared", async () => {
      const options = { reducer: { user: (name = "") => name }, preloadedState: { user: "Ada" } };
      const after = await failAfter(options, { ...state, user: "" }, (app) => app.reset({ except: [Other] }));
      expect(after).to.eql({ user: "", main: { count: 0 }, other: { count: 7 } });
    });
  });

  it("leaves no effect of a running module pending because the server's was", async () => {
    const effects = { ends: async () => {}, hangs: () => new Promise(() => {}) };
    const Busy = () => Modulist({ name: "busy", model: Modulist.model({ initialState: {}, effects }) });
    const [server, app] = [await start({ modules: [Busy] }), await start({ modules: [Busy] })];
    await server.bind(Busy).actions.ends();
    server.bind(Busy).actions.hangs();
    await app.hydrate(server.snapshot());
    const statuses = () => ["ends", "hangs"].map((name) => app.bind(Busy).values.effect(name).status);
    expect(statuses()).to.eql(["fulfilled", "idle"]);

    app.bind(Busy).actions.hangs();
    await app.hydrate(withState({ other: 1 }));
    expect(statuses()).to.eql(["fulfilled", "pending"]);
  });

  describe("keeps the neighbours", () => {
    it("of a module in a group, at any depth", async () => {
      const app = await start({ modules: [counter("a.b.one"), counter("a.b.two"), counter("a.three")] });
      await app.hydrate(withState({ a: { b: { one: { count: 1 } } } }));
      expect(stateIn(app).a).to.eql({ b: { one: { count: 1 }, two: { count: 0 } }, three: { count: 0 } });
    });

    it("of a keyed instance", async () => {
      const app = await start({ modules: [Panel] });
      await app.load(keyed(Panel, "a"));
      add(app, keyed(Panel, "a"));
      await app.hydrate(withState({ "panel#": { b: { count: 2 } } }, ["panel#b"]));
      expect(stateIn(app)["panel#"]).to.eql({ a: { count: 1 }, b: { count: 2 } });
    });

    for (const group of ["shop", "site.shop"]) {
      it(`whose state is retained in the group ${group}`, async () => {
        const Kept = counter(`${group}.kept`);
        const app = await start();
        const { release } = await app.load(Kept);
        add(app, Kept, 4);
        release();
        const state = group
          .split(".")
          .reduceRight((inner, key) => ({ [key]: inner }), { next: { count: 1 } });
        await app.hydrate(withState(state));
        await app.load(Kept);
        expect(countOf(app, Kept)).to.equal(4);
      });
    }

    it("of a plain reducer, in a map or under one function", async () => {
      const [a, b] = [(state = { x: 0, y: 0 }) => state, (state = 5) => state];
      for (const reducer of [{ a, b }, (state: any = {}) => ({ a: a(state.a), b: b(state.b) })]) {
        const app = await start({ modules: [Main], reducer });
        await app.hydrate(withState({ a: { x: 1 } }));
        expect(stateIn(app)).to.eql({ main: { count: 0 }, a: { x: 1 }, b: 5 });
      }
    });
  });

  it("replaces a module's whole state, whether it is loaded or retained", async () => {
    const Rows = () => Modulist({ name: "rows", reducers: Modulist.reducer((state = { old: 1 }) => state) });
    for (const isRetained of [false, true]) {
      const app = await start();
      const { release } = await app.load(Rows);
      if (isRetained) release();
      await app.hydrate(withState({ rows: { fresh: 2 } }));
      expect(stateIn(app).rows, `retained: ${isRetained}`).to.eql({ fresh: 2 });
    }
  });

  it("treats __proto__ and constructor as keys like any other", async () => {
    const state = `{"__proto__":{"bad":1},"constructor":{"count":4},"panel#":{"__proto__":{"count":2}}}`;
    const app = await start({ modules: [Panel] });
    await app.hydrate(withState(JSON.parse(state), ["panel#__proto__", "__proto__"]));
    expect(JSON.parse(JSON.stringify(stateIn(app)))).to.eql(JSON.parse(state));
    expect(countOf(app, keyed(Panel, "__proto__"))).to.equal(2);
    expect([{}.bad, {}.count, stateIn(app).bad]).to.eql([undefined, undefined, undefined]);
  });

  describe("changes nothing", () => {
    const choking = (state = { count: 0 }) => (state.count.toFixed(), state);
    const withInit = (init) => async () => counter("bad", [], { lifecycle: () => ({ init }) });
    const cases = [
      ["an import fails", throwing("offline"), "IMPORT_FAILED"],
      [
        "a reducer throws",
        async () => () => Modulist({ name: "bad", reducers: Modulist.reducer(choking) }),
        "BAD_SNAPSHOT",
      ],
      ["an init throws", withInit(throwing("no")), "START_FAILED"],
      ["an init rejects", withInit(() => flush().then(throwing("no"))), "START_FAILED"],
    ];
    for (const [title, load, code] of cases) {
      it(`when ${title}`, async () => {
        const app = await start({ modules: [Main, Admin, lazy("bad", load)] });
        add(app, Main, 7);
        const state = { main: { count: 1 }, admin: { count: 2 }, bad: { count: null }, gone: 1 };
        const error = await failure(app.hydrate(withState(state, ["admin", "bad"])));
        expect([error.code, error.module]).to.eql([code, "bad"]);
        expect([stateIn(app), labels(app)]).to.eql([{ main: { count: 7 } }, ["main"]]);
        expect(faults()).to.have.length(1);
      });
    }

    it("when a plain reducer throws on its state", async () => {
      const app = await start({ modules: [Main], reducer: { plain: choking } });
      const before = stateIn(app);
      const error = await failure(app.hydrate(withState({ main: { count: 1 }, plain: { count: null } })));
      expect([error.code, stateIn(app)]).to.eql(["BAD_SNAPSHOT", before]);
      faults();
    });

    it("when a group's place holds something else", async () => {
      const app = await start({ modules: [Main, counter("shop.cart")] });
      const error = await failure(app.hydrate(withState({ main: { count: 1 }, shop: 5 })));
      expect([error.code, countOf(app, Main)]).to.eql(["BAD_SNAPSHOT", 0]);
      expect(error.message).to.include('"shop"');
      faults();
    });

    for (const key of ["panel#", "@modulist"]) {
      it(`when ${key} holds no object`, async () => {
        const app = await start({ modules: [Panel] });
        expect((await failure(app.hydrate(withState({ [key]: 5 })))).code).to.equal("BAD_SNAPSHOT");
        expect(stateIn(app)).to.eql({});
        faults();
      });
    }

    it("when the app is disposed while the code is fetched", async () => {
      const slow = slowImport("slow", counter("slow"));
      const app = await start({ modules: [Main, slow.ref] });
      const hydrating = app.hydrate(withState({ main: { count: 1 } }, ["slow"]));
      await app.dispose();
      expect([(await failure(hydrating)).code, stateIn(app).main]).to.eql(["APP_DISPOSED", { count: 0 }]);
    });

    for (const [snapshot, problem] of [
      [undefined, "not an object"],
      [{ ...withState({}), version: 2 }, "has version 2"],
      [withState([]), "no `state` object"],
      [withState({}, [1]), "no `loaded` list"],
      [{ ...withState({}), initialized: "main" }, "`initialized`"],
    ]) {
      it(`and rejects for ${JSON.stringify(snapshot)}`, async () => {
        const hydrating = (await start()).hydrate(snapshot);
        const error = await failure(hydrating);
        expect(error.code).to.equal("BAD_SNAPSHOT");
        expect(error.message).to.include(problem);
      });
    }
  });
});

describe("the hook parameter hydrated", () => {
  const { create, start, faults } = useApps();
  const told = [];
  afterEach(() => void (told.length = 0));
  const Page = counter("page", [], {
    lifecycle: () => ({ init: ({ hydrated }) => void told.push(hydrated) }),
  });
  const Lazy = lazy("page", async () => Page);
  const page = (count, loaded = []) => ({ ...withState({ page: { count } }, loaded), initialized: ["page"] });
  const visit = async (app) => (await app.load(Page)).release();

  it("is false with no snapshot, or with one that lacks the module", async () => {
    await start({ modules: [Page] });
    await start({ modules: [Page], preloadedState: page(1).state });
    await start({ modules: [Page], snapshot: withState({ other: 1 }) });
    expect(told).to.eql([false, false, false]);
  });

  it("is true in an app made from a snapshot, for listed and lazy modules", async () => {
    await start({ modules: [Page], snapshot: page(1) });
    await start({ modules: [Lazy], snapshot: page(1, ["page"]) });
    expect(told).to.eql([true, true]);
  });

  it("is true for a module that hydrate loads", async () => {
    await (await start({ modules: [Lazy] })).hydrate(page(1, ["page"]));
    expect(told).to.eql([true]);
  });

  it("is true once for each snapshot, also over retained state", async () => {
    const app = await start({ snapshot: page(1) });
    await visit(app);
    await visit(app);
    await app.hydrate(page(2));
    await visit(app);
    await visit(app);
    expect(told).to.eql([true, false, true, false]);
  });

  it("is true again when the same snapshot is given again", async () => {
    const [app, snapshot] = [await start(), page(1)];
    for (let round = 0; round < 2; round++) {
      await app.hydrate(snapshot);
      await visit(app);
    }
    expect(told).to.eql([true, true]);
  });

  it("is true although an action came before the start", async () => {
    const app = create({ modules: [Page], snapshot: page(1) });
    add(app, Page);
    await app.start();
    expect(told).to.eql([true]);
  });

  it("is false after a reset", async () => {
    const app = await start({ snapshot: page(1) });
    app.reset();
    await visit(app);
    expect(told).to.eql([false]);
  });

  it("is false after a hydrate that failed", async () => {
    const bad = lazy("bad", async () => counter("bad", [], { lifecycle: () => ({ init: throwing("no") }) }));
    const app = await start({ modules: [bad] });
    await failure(app.hydrate(page(1, ["bad"])));
    await visit(app);
    expect([told, faults().length]).to.eql([[false], 1]);
  });

  it("is false when the server had not run the module's init", async () => {
    const snapshot = create({ modules: [Page] }).snapshot();
    expect(snapshot).to.not.have.property("initialized");
    await start({ modules: [Page], snapshot });
    const app = await start();
    await app.hydrate(snapshot);
    await visit(app);
    expect(told).to.eql([false, false]);
  });

  it("is true once a later snapshot has what the first lacked", async () => {
    const app = await start({ snapshot: withState({ page: { count: 0 } }) });
    await app.hydrate(page(1));
    await visit(app);
    expect(told).to.eql([true]);
  });
});
