import { ActionCreators, instrument } from "@redux-devtools/instrument";
import { configureStore } from "@reduxjs/toolkit";
import { expect } from "chai";
import { Provider } from "react-redux";
import { keyed, Modulist, useActions, useModuleState } from "redux-modulist";
import { persistReducer, persistStore } from "redux-persist";
import { Boundary, counter, up } from "./parts.js";
import { modes, useStage } from "./stage.js";

const C = counter("shop.c");

for (const mode of modes.slice(0, 2).map((each) => ({ ...each, strict: false }))) {
  describe(`useModuleState ${mode.acts ? "under act" : "on the real scheduler"}`, () => {
    const { start, mount, shows, step, expectCaught } = useStage(mode);

    async function show(options) {
      const app = await start({ modules: [C], ...options });
      const { view: View } = app.get(C);
      await mount(app, <View />);
      await shows("shop.c=0");
      await step(() => (up(app, C), up(app, C)));
      await shows("shop.c=2");
      return app;
    }

    it("runs one selector and one render when one module of many changes", async () => {
      const refs = Array.from({ length: 100 }, (_, at) => (at % 2 ? keyed(C, `${at}`) : counter(`m${at}`)));
      const app = await start({ modules: refs });
      const log = [];
      const select = ({ count }) => (log.push("select"), count);
      function Row({ module }) {
        log.push(`render ${module.instance}`);
        return useModuleState(module, select) || null;
      }
      await mount(app, [...refs.map((ref, at) => <Row key={at} module={app.get(ref)} />), "."]);
      await shows(".");
      await step();
      log.length = 0;
      await step(() => (up(app, refs[7]), app.store.dispatch({ type: "unhandled" })));
      await shows("1.");
      expect(log).to.eql(["select", "render shop.c#7"]);
    });

    it("does not render for an equal selection, and lets select build objects and read props", async () => {
      const app = await start({ modules: [C] });
      let renders = 0;
      const Big = () => (renders++, useModuleState(app.get(C), ({ count }) => (count > 5 ? "big" : "")));
      const Sum = ({ plus }) => useModuleState(app.get(C), ({ count }) => ({ sum: count + plus })).sum;
      const big = <Big />;
      const render = await mount(
        app,
        <>
          {big}
          <Sum plus={10} />
        </>,
      );
      await step(() => up(app, C));
      await shows("11");
      await render(
        <>
          {big}
          <Sum plus={20} />
        </>,
      );
      await shows("21");
      expect(renders).to.equal(1);
    });

    it("follows time travel", async () => {
      const { liftedStore } = (
        await show({ devTools: false, enhancers: (all) => all().concat(instrument()) })
      ).store;
      const last = liftedStore.getState().currentStateIndex;
      await step(() => liftedStore.dispatch(ActionCreators.jumpToState(last - 1)));
      await shows("shop.c=1");
      await step(() => liftedStore.dispatch(ActionCreators.jumpToState(0)));
      await shows("shop.c=0");
      await step(() => liftedStore.dispatch(ActionCreators.jumpToState(last)));
      await shows("shop.c=2");
      await step(() => liftedStore.dispatch(ActionCreators.toggleAction(last)));
      await shows("shop.c=1");
    });

    it("follows rehydration by redux-persist", async () => {
      const storage = {
        getItem: async () => JSON.stringify({ shop: '{"c":{"count":9}}' }),
        setItem: async () => {},
      };
      const app = await show({
        middleware: () => [],
        wrapReducer: (reducer) => persistReducer({ key: "root", storage, timeout: 0 }, reducer),
      });
      await step(() => void persistStore(app.store));
      await shows("shop.c=9");
    });

    it("follows a reset of the module and of the app", async () => {
      const app = await show({});
      await step(() => app.reset(C));
      await shows("shop.c=0");
      await step(() => up(app, C));
      await shows("shop.c=1");
      await step(() => app.reset());
      await shows("shop.c=0");
    });

    it("follows an enhancer that rewrites the root state", async () => {
      const batching = (create) => (reducer, state) =>
        create(
          (now, action) =>
            action.type === "batch" ? action.payload.reduce(reducer, now) : reducer(now, action),
          state,
        );
      const app = await show({ enhancers: (all) => all().concat(batching) });
      await step(() =>
        app.store.dispatch({ type: "batch", payload: [{ type: "shop.c/up" }, { type: "shop.c/up" }] }),
      );
      await shows("shop.c=4");
    });

    it("follows another module given as a prop, and gives the initial state once that has left", async () => {
      const app = await start({ modules: [C] });
      const { module, release } = await app.load(keyed(C, "a"));
      const Show = ({ module }) => `${module.instance}=${useModuleState(module).count}`;
      const render = await mount(app, <Show module={app.get(C)} />);
      await render(<Show module={module} />);
      await step(() => up(app, keyed(C, "a")));
      await shows("shop.c#a=1");
      await step(release);
      await shows("shop.c#a=0");
    });

    it("works with useActions under a plain Provider, for a module wired by hand", async () => {
      const module = counter("hand")();
      const seen = new Set();
      function Show() {
        seen.add(useActions(module));
        return useModuleState(module).count;
      }
      await mount(
        undefined,
        <Provider store={configureStore({ reducer: { deep: module.reducer } })}>
          <Show />
        </Provider>,
      );
      await shows("0");
      await step(() => [...seen][0].up());
      await shows("1");
      expect(seen.size).to.equal(1);
    });

    it("gives undefined for a module with no state", async () => {
      const Empty = () => Modulist({ name: "empty" });
      const app = await start({ modules: [Empty] });
      const Show = () => String(useModuleState(app.get(Empty)));
      await mount(app, <Show />);
      await shows("undefined");
    });

    it("refuses a factory in place of the module, and a key in place of a function", async () => {
      expectCaught("BAD_ARGUMENT");
      const app = await start({ modules: [C] });
      const Show = ({ args }) => useModuleState(...args);
      await mount(
        app,
        [[C], [app.get(C), "count"]].map((args, at) => (
          <Boundary key={at}>
            <Show args={args} />
          </Boundary>
        )),
      );
      await shows("BAD_ARGUMENTBAD_ARGUMENT");
    });
  });
}
