import { setTimeout as sleep } from "node:timers/promises";
import { render } from "@testing-library/react";
import { expect } from "chai";
import { Component } from "react";
import { AppProvider, inject, instanceKey, lazy, Modulist, useModule } from "redux-modulist";
import { useDom } from "../support/dom.js";
import { add, countOf, counter, flush, useApps } from "./support.js";

describe("a warning", () => {
  const guard = useDom();
  const { create, start, faults, logged } = useApps();

  describe("of an action that retained state missed", () => {
    async function visited(name, config = {}) {
      const model = Modulist.model({
        initialState: { mail: "" },
        extraReducers: (builder) => void builder.addCase("signedOut", () => ({ mail: "" })),
      });
      const Inbox = lazy(name, async () => () => Modulist({ name, model, ...config }));
      const app = await start();
      const { release } = await app.load(Inbox);
      app.bind(Inbox).actions.setMail("private");
      release();
      return { app, Inbox, signOut: () => app.store.dispatch({ type: "signedOut" }) };
    }

    it("names the module and the action, once", async () => {
      guard.expectConsole(/"missing".*"signedOut"[^]*app\.reset\(\{ except/);
      const { signOut } = await visited("missing");
      signOut();
      signOut();
      await flush();
      expect(guard.messages).to.have.length(1);
    });

    it("does not come if a reset follows, the state is gone, or the module is back", async () => {
      const [cured, dropped, back] = [
        await visited("a"),
        await visited("b", { retain: false }),
        await visited("c"),
      ];
      await back.app.load(back.Inbox);
      for (const each of [cured, dropped, back]) each.signOut();
      cured.app.reset({ except: [] });
      (await visited("d")).app.store.dispatch({ type: "something else" });
      await flush();
      expect(guard.messages).to.eql([]);
    });
  });

  it("names wrapReducer when that moves the state, and not when it adds a key", () => {
    const Doc = counter("doc");
    const adding = (reducer) => (state, action) => ({ ...reducer(state, action), version: 1 });
    const app = create({ modules: [Doc], wrapReducer: adding });
    add(app, Doc);
    expect([countOf(app, Doc), guard.messages]).to.eql([1, []]);

    guard.expectConsole('wrapReducer moves the state under "now"');
    create({
      modules: [Doc],
      wrapReducer: (reducer) => (state, action) => ({ now: reducer(state?.now, action) }),
    });
  });

  describe("of two kinds with one name", () => {
    const using = (kind, name) => counter(name, [], { [kind.feature]: () => ({}) }, [kind]);
    const rivals = (feature) => [
      { feature, assemble: () => ({ api: 1 }) },
      { feature, assemble: () => ({ api: 2 }) },
    ];

    it("comes when the second arrives", () => {
      guard.expectConsole(/"rival".*Two different kinds/);
      create({ modules: rivals("rival").map((kind, at) => using(kind, `m${at}`)) });
    });

    it("does not come if the app lists the winner, or one function made both", () => {
      const kinds = rivals("settled");
      create({ modules: kinds.map((kind, at) => using(kind, `m${at}`)), features: [kinds[1]] });
      create({ modules: ["a", "b"].map((name) => using(rivals("twin")[0], name)) });
      expect(guard.messages).to.eql([]);
    });
  });

  it("names a misspelt member of an assembly, and the one that was meant", () => {
    guard.expectConsole(/"typo".*"afterStrat".*"afterStart"/);
    create({ features: [{ feature: "typo", assemble: () => ({ afterStrat() {} }) }] });
  });

  it("says to start an app that is asked to settle", async () => {
    guard.expectConsole(/"unsettled".*not been started/);
    await create({ modules: [logged("unsettled")] }).settle();
  });

  it("says to make a module of a redux-persist reducer that a reset has cut off", async () => {
    guard.expectConsole(/reducer\.user off from redux-persist[^]*fromReducer\("user"/);
    const user = (state = { name: "" }) => state;
    create({
      reducer: { user },
      preloadedState: { user: { name: "A", _persist: { rehydrated: true } } },
    }).reset();
  });

  it("says to start an app that is on screen, unless it starts late or has nothing to start", async () => {
    guard.expectConsole(/"forgotten".*not been started[^]*app\.start\(\)/);
    const [late, ...others] = [logged("late"), counter("inert"), logged("forgotten")].map((Module) =>
      create({ modules: [Module] }),
    );
    for (const app of [late, ...others]) render(<AppProvider app={app}>{null}</AppProvider>);
    await flush();
    await late.start();
    while (!guard.messages.length) await sleep(50);
    expect(guard.messages).to.have.length(1);
  });

  it("is an error that says to use keyed, when useModule is given a factory that needs a key", async () => {
    guard.allowConsole(/./);
    const Widget = inject([instanceKey], () => Modulist({ name: "widget" }));
    const Page = () => void useModule(Widget);
    class Boundary extends Component<any> {
      state = { error: undefined };
      static getDerivedStateFromError = (error) => ({ error });
      render = () => this.state.error?.message ?? this.props.children;
    }
    const { findByText } = render(
      <AppProvider app={await start()}>
        <Boundary>
          <Page />
        </Boundary>
      </AppProvider>,
    );
    await findByText(/Fix: "widget" injects instanceKey, so give it a key: keyed\(/);
    expect(faults()[0].error.code).to.equal("MISSING_BINDING");
  });
});
