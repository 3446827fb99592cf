import { SHOULD_AUTOBATCH } from "@reduxjs/toolkit";
import { expect } from "chai";
import { combineReducers } from "redux";
import { Modulist, useModuleState, useValues } from "redux-modulist";
import { modes, useStage } from "../react/stage.js";
import { createShop, numbered, set } from "./shop.js";

const batched = (action) => ({ ...action, meta: { [SHOULD_AUTOBATCH]: true } });

/** Has `b` follow `a`, by writing into the object that the inner reducer has just made. */
const mirroring = (reducer) => (state, action) => {
  const next = reducer(state, action);
  if (action.type === "a/setN") next.b = { ...next.b, n: next.a.n };
  return next;
};

const wrappers = {
  wrapReducer: { wrapReducer: mirroring },
  "an enhancer": {
    enhancers: (all) => all().concat((create) => (reducer, state) => create(mirroring(reducer), state)),
  },
};

for (const mode of modes) {
  describe(`components ${mode.title} see a change`, () => {
    const { start, mount, shows, step } = useStage(mode);

    const ByValues = ({ module }) => useValues(module).n;
    const ByState = ({ module }) => useModuleState(module).n;
    const both = (module) => (
      <>
        <ByValues module={module} />
        <ByState module={module} />
      </>
    );

    for (const [title, options] of Object.entries(wrappers)) {
      it(`that ${title} writes into the new state`, async () => {
        const { A, B } = createShop();
        const app = await start({ modules: [A, B], ...options });
        await mount(app, both(app.get(B)));
        await step(() => set(app, A, 4));
        await shows("44");
      });
    }

    it("by an action that subscribers are told of together with the next", async () => {
      const { A, B } = createShop();
      const app = await start({ modules: [A, B] });
      await mount(app, both(app.get(A)));
      await step(() => {
        app.store.dispatch(batched(app.get(A).actions.setN(5)));
        set(app, B, 1);
      });
      await shows("55");
    });

    it("that an action follows whose reducer throws, before subscribers are told", async () => {
      const { A } = createShop();
      function fragile(state = 0, { type }) {
        if (type === "break") throw new Error("broken");
        return state;
      }
      const app = await start({ modules: [A], reducer: { fragile } });
      await mount(app, both(app.get(A)));
      await step(() => {
        app.store.dispatch(batched(app.get(A).actions.setN(6)));
        expect(() => app.store.dispatch(batched({ type: "break" }))).to.throw("broken");
      });
      await shows("66");
    });

    it("of a module wired by hand inside one of the app's plain reducers", async () => {
      const module = numbered("hand")();
      const app = await start({ reducer: { old: combineReducers({ deep: module.reducer }) } });
      await mount(app, both(module));
      for (const n of [1, 2]) {
        await step(() => app.store.dispatch(module.actions.setN(n)));
        await shows(`${n}${n}`);
      }
    });

    it("inside a group whose key a selector reads by hand", async () => {
      const A = numbered("shop.deep.a");
      const Reader = () =>
        Modulist({ name: "reader", selectors: () => ({ n: (root) => root.shop.deep.a.n }) });
      const app = await start({ modules: [A, Reader] });
      const Show = () => useValues(app.get(Reader)).n;
      await mount(app, <Show />);
      await step(() => set(app, A, 7));
      await shows("7");
    });
  });
}
