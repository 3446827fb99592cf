// Each difference that docs/coming-from.md states, so that the page is rewritten when one goes away.
import { act, render } from "@testing-library/react";
import { expect } from "chai";
import { Map as ImmutableMap } from "immutable";
import { createLogic } from "redux-logic";
import { AppProvider, assets, connectModules, keyed, lazy, ModuleLoader, Modulist } from "redux-modulist";
import { providers, serializeSnapshot, watch, watchers } from "redux-modulist";
import { logic } from "redux-modulist/logic";
import { counter, flush, gate, useApps } from "../app/support.js";
import { refusal } from "../module/support.js";
import { useDom } from "../support/dom.js";

describe("what behaves differently from", () => {
  const { allowConsole, expectConsole } = useDom();
  const { create, start, faults } = useApps();
  const modelled = (options) => () => Modulist({ name: "m", model: Modulist.model(options) });
  const show = (app, children) => render(<AppProvider app={app}>{children}</AppProvider>);

  describe("the original redux-modulist", () => {
    it("needs a name, and has no default view", () => {
      refusal(() => Modulist({}), {}, "name");
      expect(Modulist({ name: "m", views: { row: () => null } }).view).to.equal(undefined);
    });

    it("refuses a plain reducer as an entry", () => {
      refusal(() => Modulist({ name: "m", reducers: { other: (state = 0) => state } }), {
        feature: "reducers",
      });
    });

    it("reads a custom feature with no module key as a declaration, unless the kind says otherwise", () => {
      const combiner = (bound, entries) => ({ parts: [bound, entries] });
      const partsWith = (more) =>
        Modulist({ name: "m", api: { a: 1 } }, [{ feature: "api", combiner, ...more }]).parts;
      expect(partsWith({})).to.eql([{ a: 1 }, {}]);
      expect(partsWith({ isDeclaration: () => false })).to.eql([{}, { a: 1 }]);
    });

    it("gives fallback content to the binder", () => {
      const kind = {
        feature: "api",
        fallback: () => "none",
        binder: (wrapped, m) => ({ bound: wrapped(m) }),
      };
      expect(Modulist({ name: "m" }, [kind]).api).to.eql({ bound: "none" });
    });

    it("asks for no fallback when a binder returns nothing", () => {
      const kind = {
        feature: "api",
        fallback: () => expect.fail("The fallback was asked for."),
        binder: () => undefined,
        combiner: (bound) => ({ parts: [bound] }),
      };
      expect(Modulist({ name: "m", api: () => 1 }, [kind]).parts).to.eql([undefined]);
    });
  });

  describe("feature-u", () => {
    const having = (declared) => () => Modulist({ name: "m", assets: declared }, [assets]);

    it("takes null from a validator for a refusal, and a pattern for optional", () => {
      const Checked = having({ define: { a: 1 }, use: [{ key: "a", type: () => null }] });
      refusal(() => create({ modules: [Checked] }), { code: "BAD_ASSET" });
      expect(
        create({ modules: [having({ use: ["a.*"] })] })
          .feature(assets)
          .get("a.*"),
      ).to.eql([]);
    });

    it("ignores what willStart returns, and does not order init by contracts", async () => {
      const [slow, log] = [gate(), []];
      const hooked = (name, declared, hooks) => () =>
        Modulist({ name, assets: declared, lifecycle: () => hooks }, [assets]);
      const app = create({
        modules: [
          hooked("gives", { define: { a: 1 } }, { willStart: () => <p>root</p>, init: slow.wait }),
          hooked("uses", { use: ["a"] }, { init: () => log.push("uses") }),
        ],
      });
      const started = app.start();
      await flush();
      expect(log).to.eql(["uses"]);
      slow.open();
      await started;
      expect(show(app, "page").container.textContent).to.equal("page");
    });

    it("takes only a boolean for enabled", () => {
      refusal(() => Modulist({ name: "m", enabled: "yes" }), {}, "enabled");
    });

    it("does not wrap the root in a provider that arrives late", async () => {
      const app = await start();
      const { container } = show(app, "page");
      await act(() =>
        app.load(() => Modulist({ name: "m", providers: ({ children }) => <b>{children}</b> }, [providers])),
      );
      expect(container.innerHTML).to.equal("page");
    });

    it("runs no logic before the start", async () => {
      const heard = [];
      const hears = createLogic({ type: "ping", process: ({ action }) => void heard.push(action.at) });
      const app = create({ modules: [() => Modulist({ name: "m", logic: () => [hears] }, [logic])] });
      app.store.dispatch({ type: "ping", at: "before" });
      await app.start();
      app.store.dispatch({ type: "ping", at: "after" });
      await app.settle();
      expect(heard).to.eql(["after"]);
    });
  });

  describe("redux-features", () => {
    it("has nothing of a lazy module in the store before its code, and gives its reducer its own state", async () => {
      const code = gate();
      const Lazy = lazy("m", code.wait);
      const app = await start({ reducer: { other: () => 1 } });
      const loading = app.load(Lazy);
      app.store.dispatch({ type: "up" });
      expect([app.status(Lazy), app.store.getState()]).to.eql(["loading", { other: 1 }]);
      code.open(() => Modulist({ name: "m", reducers: (n = 0, { type }) => (type === "up" ? n + 1 : n) }));
      await loading;
      app.store.dispatch({ type: "up" });
      expect(app.store.getState()).to.eql({ other: 1, m: 1 });
    });

    it("unloads with the last loader, and keeps the state", async () => {
      const [app, Count] = [await start(), counter("count")];
      const { rerender } = show(app, <ModuleLoader module={Count}>loaded</ModuleLoader>);
      rerender(<AppProvider app={app} />);
      await act(flush);
      expect([app.has(Count), app.store.getState()]).to.eql([false, { count: { count: 0 } }]);
    });
  });

  describe("redux-mvc and redux-registry", () => {
    it("merges a partial result only with merge", () => {
      expectConsole("merge");
      for (const [merge, state] of [
        [false, { a: 1 }],
        [true, { a: 1, b: 0 }],
      ]) {
        const app = create({
          modules: [modelled({ initialState: { a: 0, b: 0 }, reducers: { one: () => ({ a: 1 }) }, merge })],
        });
        app.bind("m").actions.one();
        expect(app.store.getState().m).to.eql(state);
      }
    });

    it("puts the instance in the type, one argument in the payload, and no meta in a setter's action", () => {
      const Row = keyed(counter("row"), "a");
      const { actions } = create({ modules: [Row] }).get(Row);
      expect(actions.setCount(1, { quiet: true })).to.eql({ type: "row#a/setCount", payload: 1 });
      expect(actions.add({ by: 2 })).to.eql({ type: "row#a/add", payload: { by: 2 } });
    });

    it("makes no selectors for an Immutable.js state, and needs a serializer for it", () => {
      const app = create({
        modules: [modelled({ initialState: ImmutableMap({ a: 1 }) })],
        middleware: (getDefault) => getDefault({ serializableCheck: false }),
      });
      expect(app.get("m").selectors.a).to.equal(undefined);
      refusal(() => serializeSnapshot(app.snapshot()), { code: "BAD_SNAPSHOT" }, "serializer");
    });
  });

  describe("react-redux-controllers and repertoire", () => {
    it("has the setters in a wildcard, and not the keys that are added later", () => {
      const app = create({
        modules: [modelled({ initialState: { a: 0 }, reducers: { more: (state) => void (state.b = 1) } })],
      });
      app.bind("m").actions.more();
      const Names = connectModules({ props: ["m.*"], actions: ["m.*"] })((props) =>
        Object.keys(props).sort().join(),
      );
      expect(show(app, <Names />).container.textContent).to.equal("a,more,setA");
    });

    it("lets the latest call of a bare effect win, and gives it one argument", async () => {
      allowConsole("overlap");
      const app = create({
        modules: [
          modelled({
            initialState: { a: 0 },
            effects: { put: async (a, second) => ({ a: [a, "signal" in second] }) },
          }),
        ],
      });
      const { put } = app.bind("m").actions;
      expect(await Promise.all([put(1, {}), put(2, {})])).to.eql([undefined, { a: [2, true] }]);
    });

    it("gives the root state to a module's selectors, and its own state to a model's", () => {
      const model = Modulist.model({ initialState: { a: 0 }, selectors: { own: (state) => state } });
      const app = create({
        modules: [
          () => Modulist({ name: "m", model, selectors: () => ({ keys: (root) => Object.keys(root) }) }),
        ],
      });
      expect(app.bind("m").values).to.deep.include({ own: { a: 0 }, keys: ["m"] });
    });
  });

  describe("modular-redux and @exodus/modular-redux", () => {
    it("prefixes declared types, and leaves a thunk's failure to its caller", async () => {
      const actions = Modulist.actions(["GO"], () => ({ go: () => () => Promise.reject(new Error("no")) }));
      const app = await start({ modules: [() => Modulist({ name: "m", actions })] });
      expect(app.get("m").actions.types.GO).to.equal("m/GO");
      expect(await app.bind("m").actions.go().catch(String)).to.equal("Error: no");
      expect(faults()).to.eql([]);
    });

    it("runs no watcher before the start", async () => {
      const seen = [];
      const config = {
        watchers: ({ selectors }) => ({ count: watch(selectors.count, (n) => seen.push(n)) }),
      };
      const app = create({ modules: [counter("m", [], config, [watchers])] });
      app.bind("m").actions.add();
      await app.start();
      app.bind("m").actions.add();
      expect(seen).to.eql([2]);
    });
  });
});
