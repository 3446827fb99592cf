import { createSlice, prepareAutoBatched } from "@reduxjs/toolkit";
import { expect } from "chai";
import { fromSlice, inject, keyed, listeners, Modulist, own } from "redux-modulist";
import { useCleanConsole } from "../support/console.js";
import { add, countOf, counter, failure, labels, useApps } from "./support.js";

/** A module that counts the actions of these types. */
const ear =
  (name, ...types) =>
  () =>
    Modulist({
      name,
      model: Modulist.model({
        initialState: { count: 0 },
        extraReducers(builder) {
          for (const type of types) builder.addCase(type, (state) => void state.count++);
        },
      }),
    });

describe("bridge.hear", () => {
  const guard = useCleanConsole();
  const { create, start, log } = useApps();
  const Auth = counter("auth");
  const Ear = ear("ear", "auth/add");
  const hearing = (app, hear = [Auth], modules = [Ear]) => app.child({ modules, bridge: { hear } });

  it("brings an action to each app once, whichever store it was dispatched to", () => {
    const root = create({ modules: [Auth, Ear] });
    const [middle, sibling, deaf] = [hearing(root), hearing(root), root.child()];
    const apps = [root, middle, sibling, hearing(middle), hearing(middle), hearing(deaf)];
    for (const [at, app] of [...apps, deaf].entries()) {
      app.store.dispatch(root.get(Auth).actions.add());
      expect(apps.map((each) => countOf(each, Ear))).to.eql(apps.map(() => at + 1));
      expect(countOf(root, Auth)).to.equal(at + 1);
    }
  });

  it("brings the actions of a module's effects, of what it owns, of one key, and of a renamed slice", async () => {
    const Session = inject([own(counter("token"))], () =>
      Modulist({
        name: "session",
        model: Modulist.model({ initialState: {}, effects: { end: async () => {} } }),
      }),
    );
    const slice = createSlice({ name: "old", initialState: 0, reducers: { up: (n) => n + 1 } });
    const refs = [Session, keyed(Auth, "a"), fromSlice(slice, "renamed")];
    const app = create({ modules: [...refs, keyed(Auth, "b")] });
    const heard = (state = [], { type }) => (type.startsWith("@") ? state : [...state, type]);
    const child = app.child({ reducer: { heard }, bridge: { hear: refs } });
    await app.bind(Session).actions.end();
    for (const name of ["token#session", "auth#a", "auth#b"]) add(app, name);
    app.store.dispatch(slice.actions.up());
    expect(child.store.getState().heard).to.eql([
      ...["session/end/pending", "session/end/fulfilled"],
      ...["token#session/add", "auth#a/add", "old/up"],
    ]);
  });

  it("shows the child the parent's state after the action, and sends the child's answer up", async () => {
    const Total = counter("total");
    const Echo = inject([Auth, Total], (auth, total) =>
      Modulist(
        {
          name: "echo",
          listeners: () => (listen) =>
            listen({
              actionCreator: auth.actions.add,
              effect: (_, { dispatch, getState }) =>
                dispatch(total.actions.add(auth.selectors.count(getState()))),
            }),
        },
        [listeners],
      ),
    );
    const app = await start({ modules: [Auth, Total] });
    await hearing(app, [Auth], [Echo]).start();
    add(app, Auth, 5);
    expect(countOf(app, Total)).to.equal(5);
  });

  it("keeps the order of actions that a subscriber of the parent dispatches", () => {
    const app = create({ modules: [Auth] });
    const amounts = (state = [], { type, payload }) => (type === "auth/add" ? [...state, payload] : state);
    const child = app.child({ reducer: { amounts }, bridge: { hear: [Auth] } });
    app.store.subscribe(() => countOf(app, Auth) === 1 && add(app, Auth, 2));
    child.store.dispatch(app.get(Auth).actions.add(1));
    add(app, Auth, -2);
    expect(child.store.getState().amounts).to.eql([1, 2, -2, 2]);
  });

  it("holds the module, follows its hot swap, and ends with the child", async () => {
    guard.allowConsole("after this instance had left");
    const app = await start();
    const { release } = await app.load(Auth);
    const child = hearing(app);
    release();
    await app.replace(Auth, counter("auth"));
    add(app, Auth);
    await child.dispose();
    app.store.dispatch({ type: "auth/add" });
    expect([child.store.getState().ear.count, labels(app)]).to.eql([1, []]);
  });

  it("is what a warning asks for, once, when a child's module misses a parent's action", () => {
    guard.expectConsole(/"unheard".*"auth\/add"[^]*hear: \[/);
    const app = create({ modules: [Auth] });
    const child = app.child({ modules: [ear("unheard", "auth/add")] });
    add(app, Auth);
    add(app, Auth);
    expect([countOf(child, "unheard"), guard.messages.length]).to.eql([0, 1]);
  });

  it("is asked for when the action is a grandparent's, too", () => {
    guard.expectConsole(/"far".*"auth\/add"/);
    const app = create({ modules: [Auth] });
    app.child().child({ modules: [ear("far", "auth/add")] });
    add(app, Auth);
  });

  it("is not asked for by an action of the child's own instance, or one that the child dispatched", () => {
    const app = create({ modules: [Auth] });
    app.child({ modules: [Auth, ear("beside", "auth/add")] });
    app.child({ modules: [ear("sender", "auth/add")] }).store.dispatch({ type: "auth/add" });
    expect(guard.messages).to.eql([]);
  });

  it("refuses what is not a loaded module, and holds nothing then", async () => {
    const Service = () => ({});
    const app = create({ modules: [Auth, Service] });
    expect((await failure(() => hearing(app, [Auth, counter("absent")]))).code).to.equal("NOT_LOADED");
    expect((await failure(() => hearing(app, [Service]))).message).to.include("bridge.hear");
    expect((await failure(() => hearing(app, Auth))).message).to.include("bridge.hear");
    expect(app.graph().instances.flatMap(({ holders }) => holders)).to.eql(["modules", "modules"]);
  });

  describe("and tracking", () => {
    const Theme = counter("ui.theme", [own(counter("shade"))]);
    const Dialog = counter("dialog", [Theme]);

    it("follows an injected module and what it owns, from any app above, with one change each", () => {
      const app = create({ modules: [Theme] });
      const middle = app.child({ modules: [Dialog], bridge: { track: [Theme] } });
      for (const child of [
        app.child().child({ modules: [Dialog] }),
        middle.child({ modules: [Dialog] }),
        middle,
      ]) {
        const stop = child.store.subscribe(() => log.push("change"));
        add(app, Theme);
        add(app, "shade#ui.theme");
        stop();
        expect(log.splice(0)).to.have.length(2);
        expect(child.store.getState()["shade#"]).to.eql(app.store.getState()["shade#"]);
        expect(countOf(child, Theme)).to.equal(countOf(app, Theme));
      }
    });

    it("begins and ends with the module that injects it", async () => {
      const app = await start({ modules: [Theme] });
      const child = app.child();
      add(app, Theme);
      const { release } = await child.load(Dialog);
      expect(countOf(child, Theme)).to.equal(1);
      release();
      add(app, Theme);
      expect(child.store.getState()).not.to.have.any.keys("ui", "shade#");
    });

    it("goes on through a hot swap and a reset in the parent", async () => {
      const app = await start({ modules: [Theme] });
      const child = app.child({ modules: [Dialog] });
      await app.replace(Theme, counter("ui.theme"));
      add(app, Theme);
      expect(countOf(child, Theme)).to.equal(1);
      app.reset(Theme);
      expect(countOf(child, Theme)).to.equal(0);
    });

    it("does not lag behind an auto-batched action", () => {
      const app = create({ modules: [Theme] });
      const children = [app.child({ modules: [Dialog] }), app.child({ bridge: { track: [Theme] } })];
      app.store.dispatch({ type: "ui.theme/add", ...prepareAutoBatched()(3) });
      expect(children.map(({ store }) => store.getState().ui.theme.count)).to.eql([3, 3]);
    });
  });
});
