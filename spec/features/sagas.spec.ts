import { createAsyncThunk } from "@reduxjs/toolkit";
import { expect } from "chai";
import { inject, keyed, Modulist } from "redux-modulist";
import { sagas } from "redux-modulist/saga";
import { CANCEL, END } from "redux-saga";
import * as fx from "redux-saga/effects";
import { useCleanConsole } from "../support/console.js";
import { counterModel, deferred, observedApp, refusal, sleep, startedApp, timerCount } from "./optIn.js";

const withSaga = (name: string, saga: () => Iterator<unknown>) => () =>
  Modulist({ name, sagas: saga }, [sagas]);
const say = (type: string) => fx.put({ type });
const reply = (to: string, type: string) =>
  fx.takeEvery(to, function* () {
    yield say(type);
  });
const Echo = withSaga("echo", function* () {
  yield reply("ping", "pong");
});
const boom = new Error("boom");

describe("sagas", () => {
  useCleanConsole();

  describe("starting and stopping", () => {
    it("runs a root saga with its own instance, from the start until the last holder leaves", async () => {
      const Counter = () =>
        Modulist(
          {
            name: "counter",
            model: counterModel,
            *sagas({ actions, selectors }) {
              while (yield fx.take("tick"))
                yield fx.put(actions.setCount((yield fx.select(selectors.count)) + 1));
            },
          },
          [sagas],
        );
      const { app, send, types } = observedApp();
      const holds = [
        app.load(keyed(Counter, "a")),
        app.load(keyed(Counter, "a")),
        app.load(keyed(Counter, "b")),
      ];
      send("tick");
      await app.start();
      for (const hold of holds) {
        send("tick");
        hold.release();
      }
      send("tick");
      const [a, b] = ["counter#a/setCount", "counter#b/setCount"];
      expect(types).to.eql(["tick", "tick", a, b, "tick", a, b, "tick", b, "tick"]);
    });

    const Caller = withSaga("caller", function* () {
      yield say("ping");
    });
    const Both = inject([Caller, Echo], () => Modulist({ name: "both" }));

    it("lets sagas that start together all listen before any puts", async () => {
      expect((await startedApp({ modules: [Both] })).types).to.eql(["ping", "pong"]);
    });

    it("does so for a load from within a saga", async () => {
      const Loader = withSaga("loader", function* () {
        yield fx.take("go");
        yield fx.call((yield fx.getContext("app")).load, Both);
        yield say("loaded");
      });
      const { app, send, types } = await startedApp({ modules: [Loader] });
      send("go");
      await app.settle();
      expect(types).to.eql(["go", "ping", "pong", "loaded"]);
    });

    it("does so for a load from within a dispatch", async () => {
      const { app, send, types } = await startedApp();
      const unsubscribe = app.store.subscribe(() => {
        unsubscribe();
        void app.load(Both);
      });
      send("go");
      expect(types).to.eql(["go", "ping", "pong"]);
    });

    it("cancels forked and spawned tasks, their promises and timers, and runs their finally blocks", async () => {
      const log: string[] = [];
      function* work(name: string, effect: unknown) {
        try {
          yield effect;
        } finally {
          yield say(`${name} ${yield fx.cancelled()}`);
        }
      }
      const never = Object.assign(new Promise(() => {}), { [CANCEL]: () => log.push("promise") });
      const Busy = withSaga("busy", function* () {
        yield fx.fork(work, "fork", fx.delay(60_000));
        yield fx.spawn(work, "spawn", never);
        yield fx.cps((done) => void (done.cancel = () => log.push("callback")));
      });
      const { app, types } = await startedApp();
      const timers = timerCount();
      await app.load(Busy);
      await app.dispose();
      expect(types).to.have.members(["fork true", "spawn true"]);
      expect(log).to.have.members(["promise", "callback"]);
      expect(timerCount()).to.be.at.most(timers);
    });

    it("lets a saga release its own module", async () => {
      const Quitter = withSaga("quitter", function* () {
        yield fx.take("quit");
        hold.release();
        yield reply("ping", "pong");
      });
      const { app, send, types, faults } = await startedApp();
      const hold = await app.load(Quitter);
      send("quit");
      send("ping");
      await app.settle();
      expect([types, faults]).to.eql([["quit", "ping"], []]);
    });

    it("leaves no listener behind over many loads, not even an action channel's", async () => {
      let asked = 0;
      const Queue = withSaga("queue", function* () {
        yield fx.take(yield fx.actionChannel(() => !++asked));
      });
      const { app, send } = await startedApp();
      for (let round = 0; round < 200; round++) (await app.load(keyed(Queue, `${round}`))).release();
      await app.load(Queue);
      asked = 0;
      send("anything");
      expect(asked).to.equal(1);
    });

    it("runs only the newest saga after ten hot swaps, and keeps the state", async () => {
      const version = (n: number) => () =>
        Modulist(
          {
            name: "hot",
            model: counterModel,
            *sagas() {
              yield reply("ping", `pong ${n}`);
            },
          },
          [sagas],
        );
      const Hot = version(0);
      const { app, send, types } = await startedApp({ modules: [Hot] });
      app.bind(Hot).actions.setCount(7);
      for (let n = 1; n <= 10; n++) await app.replace(Hot, version(n));
      send("ping");
      expect(types.slice(1)).to.eql(["ping", "pong 10"]);
      expect(app.bind(Hot).values.count).to.equal(7);
    });

    it("ends watchers on END, as redux-saga does", async () => {
      const { send, types } = await startedApp({ modules: [Echo] });
      send(END.type);
      send("ping");
      expect(types).to.eql(["ping"]);
    });
  });

  describe("faults", () => {
    const Fragile = withSaga("fragile", function* () {
      yield say("started");
      yield fx.takeEvery("ping", () => {
        throw boom;
      });
    });
    const fault = { error: boom, module: "fragile", feature: "sagas" };

    it("reports a throw once, with its module, and the other sagas run on", async () => {
      const { send, types, faults } = await startedApp({ modules: [Fragile, Echo] });
      send("ping");
      send("ping");
      expect(faults).to.eql([fault]);
      expect(types).to.eql(["started", "ping", "pong", "ping", "pong"]);
    });

    it("lets onError release the module that threw", async () => {
      const errors: unknown[] = [];
      const { app, send } = await startedApp({ onError: (error) => (errors.push(error), hold.release()) });
      const hold = await app.load(Fragile);
      send("ping");
      await app.settle();
      expect([errors, app.has(Fragile)]).to.eql([[boom], false]);
    });

    it("restarts a saga no more often than asked", async () => {
      const { send, types, faults } = await startedApp({
        modules: [Fragile],
        features: [sagas.with({ restarts: 2 })],
      });
      for (let n = 0; n < 5; n++) send("ping");
      expect(types.filter((type) => type === "started")).to.have.length(3);
      expect(faults).to.eql([fault, fault, fault]);
    });

    it("does not pile up spawned tasks when a saga that throws at once is restarted", async () => {
      const Doomed = withSaga("fragile", function* () {
        yield fx.spawn(function* () {
          yield reply("ping", "pong");
        });
        throw boom;
      });
      const { app, send, types, faults } = await startedApp({
        modules: [Doomed],
        features: [sagas.with({ restarts: 100 })],
      });
      await app.settle();
      send("ping");
      expect(faults).to.have.length(101);
      expect(types).to.eql(["ping", "pong"]);
    });

    it("reports a spawned task's throw, and its root saga runs on", async () => {
      const Spawner = withSaga("fragile", function* () {
        yield fx.spawn(() => Promise.reject(boom));
        yield reply("ping", "pong");
      });
      const { app, send, types, faults } = await startedApp({ modules: [Spawner] });
      await app.settle();
      send("ping");
      expect([faults, types]).to.eql([[fault], ["ping", "pong"]]);
    });

    it("reports throws from finally on cancel, early or late, and cancels the other tasks", async () => {
      function* work(cleanUp: () => unknown) {
        try {
          yield fx.take("never");
        } finally {
          yield cleanUp();
        }
      }
      const Messy = withSaga("fragile", function* () {
        yield fx.fork(work, () => {
          throw boom;
        });
        yield fx.fork(work, () => Promise.reject(boom));
        yield fx.fork(work, () => say("clean"));
      });
      const { app, types, faults } = await startedApp();
      (await app.load(Messy)).release();
      await app.settle();
      expect([faults, types]).to.eql([[fault, fault], ["clean"]]);
    });

    it("keeps a pattern that throws from starving other sagas", async () => {
      const Picky = withSaga("fragile", function* () {
        yield fx.take(({ type }) => {
          if (type === "ping") throw boom;
          return false;
        });
      });
      const { send, types, faults } = await startedApp({ modules: [Picky, Echo] });
      send("ping");
      expect([faults, types]).to.eql([[fault], ["ping", "pong"]]);
    });

    it("refuses what is not a generator function", async () => {
      for (const wrong of [[], async () => {}, async function* () {}, () => undefined]) {
        const error = await refusal(() => startedApp({ modules: [withSaga("wrong", wrong as never)] }));
        expect(error).to.include({ code: "BAD_DECLARATION", module: "wrong", feature: "sagas" });
      }
    });

    it("refuses bad options", async () => {
      for (const wrong of [
        undefined,
        { restart: 1 },
        { restarts: Infinity },
        { restarts: -1 },
        { context: 1 },
      ]) {
        expect(await refusal(() => sagas.with(wrong as never))).to.include({ code: "BAD_ARGUMENT" });
      }
    });
  });

  it("passes on the context, and shows a monitor the effects as they were written", async () => {
    const [effects, actions, seen]: unknown[][] = [[], [], []];
    const monitor = {
      effectTriggered: ({ effect }) => effects.push(effect),
      actionDispatched: ({ type }) => actions.push(type),
    };
    const call = fx.call(Math.max, 1, 2);
    const Reader = withSaga("reader", function* () {
      seen.push(yield fx.getContext("api"), (yield fx.getContext("Module")).instance, yield call, yield null);
      yield say("done");
    });
    await startedApp({
      modules: [Reader],
      features: [sagas.with({ context: { api: "API" } }).with({ monitor })],
    });
    expect(seen).to.eql(["API", "reader", 2, null]);
    expect(effects).to.include(call);
    expect(actions).to.include("done");
  });

  describe("settle", () => {
    it("waits for a chain of workers of every sort, but not for idle watchers", async () => {
      const thunk = createAsyncThunk("thunk", () => sleep(3));
      const steps = [
        () => fx.call(sleep, 3),
        () => sleep(3),
        () => fx.delay(3),
        () => fx.cps((done) => void setTimeout(done, 3, null)),
        () => fx.fork(sleep, 3),
        () => fx.putResolve(thunk() as never),
        () => fx.putResolve({ type: "plain" }),
      ];
      const Chain = withSaga("chain", function* () {
        for (const [at, step] of steps.entries()) {
          yield fx.takeEvery(`step ${at}`, function* () {
            yield fx.call(function* () {
              yield step();
            });
            yield say(`step ${at + 1}`);
          });
        }
        yield say("step 0");
      });
      const { app, types } = await startedApp({ modules: [Chain, Echo] });
      await app.settle({ timeout: 1500 });
      expect(types.slice(-5)).to.eql(["thunk/pending", "thunk/fulfilled", "step 6", "plain", "step 7"]);
    });

    it("names the module when it times out, and stops counting work that is cancelled or has failed", async () => {
      const Stuck = withSaga("stuck", function* () {
        yield fx.race([fx.call(() => deferred().promise), fx.cps(() => {}), fx.take("give up")]);
        yield fx.cps(() => {
          throw boom;
        });
      });
      const { app, send, faults } = await startedApp({ modules: [Stuck] });
      expect((await refusal(() => app.settle({ timeout: 10 }))).message).to.include("stuck saga");
      send("give up");
      await app.settle({ timeout: 1000 });
      expect(faults).to.have.length(1);
    });
  });

  describe("reset", () => {
    function session() {
      const response = deferred<number>();
      const Session = () =>
        Modulist(
          {
            name: "session",
            model: counterModel,
            *sagas({ actions }) {
              yield say("started");
              yield fx.takeLeading("fetch", function* () {
                yield fx.put(actions.setCount(yield response.promise));
              });
              yield fx.takeEvery("sign out", function* () {
                (yield fx.getContext("app")).reset();
                yield fx.delay(5);
                yield say("signed out");
              });
            },
          },
          [sagas],
        );
      return { response, Session };
    }

    it("drops a late response, and starts the root saga afresh", async () => {
      const { response, Session } = session();
      const { app, send, types } = await startedApp({ modules: [Session] });
      send("fetch");
      app.reset();
      expect(types).to.eql(["started", "fetch", "started"]);
      await app.settle({ timeout: 1000 });
      response.resolve(7);
      await sleep(1);
      expect(app.bind(Session).values.count).to.equal(0);
      send("fetch");
      await app.settle();
      expect(app.bind(Session).values.count).to.equal(7);
    });

    it("leaves a saga that calls it alone", async () => {
      const { app, send, types, faults } = await startedApp({ modules: [session().Session] });
      send("sign out");
      await app.settle();
      expect([types, faults]).to.eql([["started", "sign out", "signed out"], []]);
    });

    it("lets the calling task finish while it drops the same module's other work", async () => {
      const { response, Session } = session();
      const { app, send, types, faults } = await startedApp({ modules: [Session] });
      send("fetch");
      send("sign out");
      response.resolve(7);
      await app.settle();
      expect([types, faults]).to.eql([["started", "fetch", "sign out", "started", "signed out"], []]);
      send("fetch");
      await app.settle();
      expect(types.slice(5)).to.eql(["fetch", "session/setCount"]);
    });

    it("spares the sagas of modules that are not reset, and starts none before the app starts", async () => {
      const { Session } = session();
      const { app, types } = observedApp({ modules: [Session, Echo] });
      app.reset();
      await app.start();
      app.reset(Echo);
      await app.settle();
      expect(types).to.eql(["started"]);
    });
  });
});
