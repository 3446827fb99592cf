import { addListener, clearAllListeners, createListenerMiddleware } from "@reduxjs/toolkit";
import { expect } from "chai";
import { keyed, listeners, Modulist } from "redux-modulist";
import { useCleanConsole } from "../support/console.js";
import { counterModel, deferred, observedApp, refusal, sleep, startedApp } from "./optIn.js";

const withSetUp = (setUp) => () => Modulist({ name: "ears", listeners: () => setUp }, [listeners]);
const withListeners = (...list) => withSetUp((listen) => list.forEach((each) => listen(each)));
const on = (type, effect) => ({ type, effect: (_action, api) => effect(api) });
const echo = on("ping", ({ dispatch }) => dispatch({ type: "pong" }));
const is = (type) => (action) => action.type === type;
const boom = new Error("boom");
const explode = () => {
  throw boom;
};

describe("listeners", () => {
  const guard = useCleanConsole();

  it("listens for each instance, from the start until it leaves", async () => {
    guard.allowConsole("after this instance had left");
    const Counter = () =>
      Modulist(
        {
          name: "counter",
          model: counterModel,
          listeners:
            ({ actions }) =>
            (listen) => {
              listen({
                actionCreator: actions.setCount,
                effect: ({ payload }, { dispatch }) => void dispatch(actions.setOther(payload * 2)),
              });
            },
        },
        [listeners],
      );
    const [a, b] = [keyed(Counter, "a"), keyed(Counter, "b")];
    const { app, types } = observedApp({ modules: [a] });
    app.bind(a).actions.setCount(1);
    expect(app.bind(a).values.other).to.equal(0);
    await app.start();
    const { module, release } = await app.load(b);
    app.bind(b).actions.setCount(2);
    expect([app.bind(a).values.other, app.bind(b).values.other]).to.eql([0, 4]);
    release();
    app.store.dispatch(module.actions.setCount(3));
    expect(types.at(-1)).to.equal("counter#b/setCount");
  });

  it("takes a matcher or a predicate, has withTypes, and gives the function that unsubscribes", async () => {
    const heard = [];
    const Ears = withSetUp((listen) => {
      listen.withTypes()({ matcher: is("a"), effect: () => heard.push("matcher") });
      listen({
        predicate: (action, now, before) => now === before && is("a")(action),
        effect: () => heard.push("predicate"),
      });
      listen(on("a", () => heard.push("gone")))();
    });
    (await startedApp({ modules: [Ears] })).send("a");
    expect(heard).to.eql(["matcher", "predicate"]);
  });

  it("runs in a child app, on the child's store", async () => {
    let given;
    const { app, send, types } = await startedApp();
    const child = app.child({
      modules: [
        withListeners(
          echo,
          on("ping", ({ extra }) => (given = extra.app)),
        ),
      ],
    });
    await child.start();
    send("ping");
    child.store.dispatch({ type: "ping" });
    expect(types).to.have.members(["ping", "ping", "pong"]);
    expect(given.store).to.equal(child.store);
  });

  it("works beside the app's own listener middleware, and leaves its actions to it", async () => {
    const own = createListenerMiddleware();
    const beside = await startedApp({
      modules: [withListeners(echo)],
      middleware: (all) => all().prepend(own.middleware),
    });
    beside.app.store.dispatch(addListener(echo));
    beside.send("ping");
    expect(beside.types).to.eql(["ping", "pong", "pong"]);
    const alone = await startedApp({ modules: [withListeners(echo)] });
    alone.app.store.dispatch(clearAllListeners());
    alone.send("ping");
    expect(alone.types.at(-1)).to.equal("pong");
  });

  describe("settle", () => {
    it("waits for an effect, its forks and a take with a time limit", async () => {
      const Ears = withListeners(
        on("go", async (api) => {
          await api.delay(2);
          await api.pause(sleep(2));
          await api.take(is("never"), 2);
          api.fork(() => sleep(5).then(() => api.dispatch({ type: "done" })), { autoJoin: true });
        }),
      );
      const { app, send, types } = await startedApp({ modules: [Ears] });
      send("go");
      await app.settle();
      expect(types).to.eql(["go", "done"]);
    });

    it("does not wait for an action that may never come, but for the work after it", async () => {
      const response = deferred();
      const Ears = withListeners(on("go", (api) => api.condition(is("next")).then(() => response.promise)));
      const { app, send } = await startedApp({ modules: [Ears] });
      send("go");
      await app.settle({ timeout: 5000 });
      send("next");
      expect((await refusal(() => app.settle({ timeout: 10 }))).message).to.include("ears listener");
    });
  });

  describe("faults", () => {
    const faulty = {
      "an effect that throws": on("go", explode),
      "an effect that rejects": on("go", () => Promise.reject(boom)),
      "a predicate that throws": { predicate: (action) => is("go")(action) && explode(), effect() {} },
      "a joined fork that throws": on("go", (api) => api.fork(explode, { autoJoin: true })),
    };
    for (const [what, listener] of Object.entries(faulty)) {
      it(`reports ${what}, with its module, and listens on`, async () => {
        const { app, send, faults } = await startedApp({ modules: [withListeners(listener)] });
        send("go");
        send("go");
        await app.settle();
        const fault = { error: boom, module: "ears", feature: "listeners" };
        expect(faults).to.eql([fault, fault]);
      });
    }

    it("takes no cancellation for a fault", async () => {
      const search = (wait) => on("go", (api) => (api.cancelActiveListeners(), wait(api)));
      const Ears = withListeners(
        search((api) => api.delay(2)),
        search(({ signal }) => sleep(2, null, { signal })),
      );
      const { app, send, faults } = await startedApp({ modules: [Ears] });
      send("go");
      send("go");
      await app.settle();
      expect(faults).to.eql([]);
    });

    it("refuses a declaration or a listener of the wrong shape, and leaves no listener behind", async () => {
      const effect = () => {};
      const wrongs = [
        () => Modulist({ name: "ears", listeners: [] as never }, [listeners]),
        withSetUp(undefined),
        withSetUp(async () => {}),
        ...[
          null,
          { type: "a" },
          { effect },
          { effect, type: "a", matcher: is("a") },
          { effect, actionCreator: effect },
        ].map((wrong) => withListeners(echo, wrong)),
      ];
      const { app, send, types } = await startedApp();
      for (const wrong of wrongs) {
        const error = await refusal(() => app.load(wrong));
        expect(error).to.include({ code: "BAD_DECLARATION", module: "ears", feature: "listeners" });
      }
      send("ping");
      expect(types).to.eql(["ping"]);
    });
  });

  for (const end of ["unloading", "a reset"]) {
    it(`lets nothing arrive after ${end}: from an effect, a fork or a callback that outlives them`, async () => {
      const response = deferred();
      const late = ({ dispatch }) => response.promise.then(() => dispatch({ type: "late" }));
      let signal;
      const Ears = withListeners(
        on("go", (api) => ((signal = api.signal), late(api).then(explode))),
        on("go", (api) => api.fork((fork) => late({ ...api, ...fork }), { autoJoin: true })),
        on("go", (api) => void late(api)),
        on("go", (api) => api.take(is("ping")).then(() => late(api))),
        echo,
      );
      const { app, send, types, faults } = await startedApp();
      const hold = await app.load(Ears);
      send("go");
      await sleep(1);
      if (end === "a reset") app.reset();
      else hold.release();
      await app.settle({ timeout: 5000 });
      response.resolve();
      send("ping");
      await app.settle();
      expect([types, faults]).to.eql([end === "a reset" ? ["go", "ping", "pong"] : ["go", "ping"], []]);
      expect(signal.aborted).to.equal(true);
    });
  }

  describe("after a reset", () => {
    it("listens once again with a listener that had unsubscribed itself", async () => {
      let runs = 0;
      const leading = on("go", async (api) => {
        runs++;
        api.unsubscribe();
        await api.condition(is("never")).finally(api.subscribe);
      });
      const { app, send } = await startedApp({ modules: [withListeners(leading)] });
      send("go");
      send("go");
      app.reset();
      await app.settle();
      send("go");
      expect(runs).to.equal(2);
    });

    it("runs an effect that asked for it to its end, and the next listener of that action", async () => {
      const signOut = (before) =>
        on(before ? "later" : "now", async ({ extra, delay, dispatch }) => {
          if (before) await delay(before);
          extra.app.reset();
          await delay(2);
          dispatch({ type: "signed out" });
        });
      const next = on("now", ({ dispatch }) => dispatch({ type: "next" }));
      const { app, send, types, faults } = await startedApp({
        modules: [withListeners(signOut(0), signOut(2), next)],
      });
      for (const type of ["now", "later"]) {
        send(type);
        await app.settle();
      }
      expect([types, faults]).to.eql([["now", "next", "signed out", "later", "signed out"], []]);
    });
  });
});
