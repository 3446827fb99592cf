import { expect } from "chai";
import { Modulist } from "redux-modulist";
import { sagas } from "redux-modulist/saga";
import { channel, END, runSaga, stdChannel } from "redux-saga";
import * as fx from "redux-saga/effects";
import { useCleanConsole } from "../support/console.js";
import { deferred, sleep, startedApp } from "./optIn.js";

const withSaga = (name, saga) => () => Modulist({ name, sagas: saga }, [sagas]);
const say = (type) => fx.put({ type });
const boom = new Error("boom");
const explode = () => {
  throw boom;
};

describe("how a saga's work ends", () => {
  useCleanConsole();

  describe("when its channel closes", () => {
    function* drain(source) {
      try {
        while (true) yield fx.take(source);
      } finally {
        explode();
      }
    }

    for (const how of ["call", "fork", "spawn"]) {
      it(`reports a throw from the finally of a ${how}, with the saga stack`, async () => {
        const source = channel();
        const heard = [];
        const Feed = withSaga("feed", function* () {
          yield fx[how](drain, source);
        });
        await startedApp({ modules: [Feed], onError: (...fault) => heard.push(fault) });
        source.close();
        expect(heard).to.eql([[boom, { module: "feed", feature: "sagas" }]]);
        expect(heard[0][1].sagaStack).to.match(
          how === "spawn" ? /task drain/ : /task drain\s+created by feed/,
        );
      });
    }

    for (const bridge of [{}, { forward: () => true }]) {
      it(`ends only a child app's sagas on END there${bridge.forward ? ", though it forwards all" : ""}`, async () => {
        const echoing = (name) =>
          withSaga(name, function* () {
            while (yield fx.take("ping")) yield say(name);
          });
        const { app, types } = await startedApp({ modules: [echoing("parent")] });
        const child = app.child({ modules: [echoing("child")], bridge });
        await child.start();
        child.store.dispatch(END);
        child.store.dispatch({ type: "ping" });
        expect(types).to.eql(["ping", "parent"]);
      });
    }

    it("lets the caller catch that throw, as redux-saga does", async () => {
      const Feed = withSaga("feed", function* () {
        try {
          yield fx.call(drain, "never");
        } catch {
          yield say("caught");
        }
      });
      const { send, types, faults } = await startedApp({ modules: [Feed] });
      send(END.type);
      expect([types, faults]).to.eql([["caught"], []]);
    });
  });

  it("reports once a throw from a task that a cancelled one forks, early or late", async () => {
    const Messy = withSaga("messy", function* () {
      try {
        yield fx.take("never");
      } finally {
        yield fx.fork(() => sleep(1).then(explode));
        yield fx.fork(explode);
      }
    });
    const { app, faults } = await startedApp();
    (await app.load(Messy)).release();
    await sleep(5);
    await app.settle();
    expect(faults.map(({ error }) => error)).to.eql([boom, boom]);
  });

  describe("as a monitor sees it", () => {
    function record() {
      const events = [];
      const monitor = {
        rootSagaStarted: () => events.push("root"),
        effectTriggered: ({ effect }) => events.push(effect.type),
        effectResolved: () => events.push("resolved"),
        effectRejected: () => events.push("rejected"),
        effectCancelled: () => events.push("cancelled"),
      };
      return { events, monitor };
    }

    it("has the events that redux-saga alone would give, each once", async () => {
      function* saga() {
        yield fx.spawn(function* () {
          yield fx.putResolve({ type: "a" });
        });
        yield fx.race([fx.take("never"), fx.delay(1)]);
        try {
          yield fx.call(explode);
        } catch {
          yield say("b");
        }
      }
      const [alone, ours] = [record(), record()];
      await runSaga(
        { channel: stdChannel(), dispatch: (a) => a, sagaMonitor: alone.monitor },
        saga,
      ).toPromise();
      const { app } = await startedApp({
        modules: [withSaga("seen", saga)],
        features: [sagas.with({ monitor: ours.monitor })],
      });
      await app.settle();
      expect(ours.events.sort()).to.eql(alone.events.sort());
    });

    it("has an action once, though it passes a child app and its parent", async () => {
      const heard = [];
      const monitor = { actionDispatched: ({ type }) => type.startsWith("@") || heard.push(type) };
      const { app, types } = await startedApp({ features: [sagas.with({ monitor })] });
      const child = app.child();
      const action = { type: "up" };
      child.store.dispatch(action);
      child.store.dispatch(action);
      expect([heard, types]).to.eql([
        ["up", "up"],
        ["up", "up"],
      ]);
    });
  });

  describe("on a reset", () => {
    function* signOut() {
      yield fx.call((yield fx.getContext("app")).reset);
      yield fx.delay(2);
      yield say("signed out");
    }

    it("cancels workers, forks and spawns, also in a child app, and the watchers listen on", async () => {
      const response = deferred();
      function* answer(type) {
        yield response.promise;
        yield say(type);
      }
      const Mail = withSaga("mail", function* () {
        yield fx.takeEvery("fetch", function* () {
          yield fx.fork(answer, "fork");
          yield fx.spawn(answer, "spawn");
          yield* answer("worker");
        });
      });
      const { app, types } = await startedApp();
      const child = app.child({ modules: [Mail] });
      await child.start();
      child.store.dispatch({ type: "fetch" });
      app.reset();
      response.resolve();
      await child.settle();
      expect(types).to.eql(["fetch"]);
      child.store.dispatch({ type: "fetch" });
      await child.settle();
      expect(types).to.have.members(["fetch", "fetch", "fork", "spawn", "worker"]);
    });

    it("ends a feed of the module that asks for it, while the asking task goes on", async () => {
      const socket = channel();
      const Session = withSaga("session", function* () {
        yield fx.takeEvery("sign in", function* () {
          while (true) yield say(yield fx.take(socket));
        });
        yield fx.takeEvery("sign out", signOut);
      });
      const { app, send, types, faults } = await startedApp({ modules: [Session] });
      send("sign in");
      socket.put("mail");
      send("sign out");
      socket.put("late mail");
      await app.settle();
      expect([types, faults]).to.eql([["sign in", "mail", "sign out", "signed out"], []]);
    });

    it("ends a flow of that module which is between two steps", async () => {
      const Session = withSaga("session", function* () {
        yield fx.takeEvery("sign out", signOut);
        const { token } = yield fx.take("sign in");
        while (yield fx.take("refresh")) yield say(token);
      });
      const { app, send, types } = await startedApp({ modules: [Session] });
      for (const token of ["ann", "bob"]) {
        send("sign in", { token });
        send("refresh");
        send("sign out");
        await app.settle();
      }
      expect(types.filter((type) => type.length === 3)).to.eql(["ann", "bob"]);
    });

    it("drops a put that was waiting its turn, but not one from a finally", async () => {
      const Mail = withSaga("mail", function* () {
        try {
          yield fx.take("go");
          yield say("private");
        } finally {
          yield say("tidied");
        }
      });
      const Session = withSaga("session", function* () {
        yield fx.takeEvery("go", signOut);
      });
      const { app, send, types } = await startedApp({ modules: [Mail, Session] });
      send("go");
      await app.settle();
      expect(types).to.eql(["go", "tidied", "signed out"]);
    });

    it("does not start again and again a root saga that resets as it starts", async () => {
      let starts = 0;
      const Session = withSaga("session", function* () {
        if (++starts > 3) return;
        yield fx.takeEvery(channel(), explode);
        yield fx.takeEvery("expired", signOut);
        yield say("expired");
      });
      const { app, types } = await startedApp({ modules: [Session] });
      await app.settle();
      await sleep(1);
      expect([starts, types]).to.eql([1, ["expired", "signed out"]]);
    });
  });
});
