import { expect } from "chai";
import { createLogic } from "redux-logic";
import { middleware, Modulist } from "redux-modulist";
import { logic } from "redux-modulist/logic";
import { of, Subject } from "rxjs";
import { useCleanConsole } from "../support/console.js";
import { deferred, sleep, startedApp, timerCount } from "./optIn.js";

const withLogic =
  (...options) =>
  () =>
    Modulist({ name: "rules", logic: () => options.map((each) => createLogic({ type: "go", ...each })) }, [
      logic,
    ]);
const refuse = () => {
  throw { type: "refused" };
};

describe("how a logic's work ends", () => {
  useCleanConsole();

  for (const more of [{}, { validate: ({ action }, allow) => allow(action) }]) {
    it(`settles after a debounced action that the throttle drops, ${more.validate ? "with" : "without"} a validate`, async () => {
      const Rules = withLogic({ ...more, debounce: 2, throttle: 60_000, process: () => ({ type: "done" }) });
      const { app, send, types } = await startedApp({ modules: [Rules] });
      for (let round = 0; round < 2; round++) {
        send("go");
        await app.settle({ timeout: 5000 });
      }
      expect(types).to.eql(["go", "done"]);
    });
  }

  it("lets an action through again when the throttle behind a debounce has passed", async () => {
    const { app, send, types } = await startedApp({ modules: [withLogic({ debounce: 1, throttle: 1 })] });
    for (let round = 0; round < 2; round++) {
      send("go");
      await app.settle();
      await sleep(5);
    }
    expect(types).to.eql(["go", "go"]);
  });

  const throwers = {
    returns: () => refuse(),
    "is async": async () => refuse(),
    dispatches: (_deps, _dispatch, _done) => refuse(),
    "is async and dispatches": async (_deps, _dispatch, _done) => refuse(),
  };
  for (const [what, process] of Object.entries(throwers)) {
    it(`dispatches an action that is thrown by a process which ${what}`, async () => {
      const { app, send, types, faults } = await startedApp({ modules: [withLogic({ process })] });
      send("go");
      await app.settle({ timeout: 5000 });
      expect([types, faults]).to.eql([["go", "refused"], []]);
    });
  }

  describe("on a reset", () => {
    it("cancels all that is in flight, debounced or throttled, and listens on", async () => {
      const [response, feed] = [deferred(), new Subject()];
      const late = { type: "late" };
      let told = 0;
      const Rules = withLogic(
        { process: ({ cancelled$ }) => (cancelled$.subscribe(() => told++), response.promise) },
        { process: () => response.promise.then(refuse) },
        { process: async ({ app }) => app && (await response.promise) },
        { process: async ({ app }, dispatch, _done) => app && dispatch(await response.promise) },
        { process: () => feed, warnTimeout: 0 },
        { type: "ask", validate: (_deps, allow) => void response.promise.then(allow) },
        { type: "typed", debounce: 60_000 },
        { type: "scrolled", throttle: 60_000 },
        { type: "scheduled", process: () => ({ type: "ran" }) },
      );
      const { app, send, types, faults } = await startedApp({ modules: [Rules] });
      const timers = timerCount();
      for (const type of ["go", "ask", "typed", "scrolled"]) send(type);
      await sleep(1);
      send("scheduled");
      app.reset();
      response.resolve(late);
      feed.next(late);
      await app.settle({ timeout: 5000 });
      expect([types.splice(0), faults, told]).to.eql([["go", "scrolled", "scheduled"], [], 1]);
      expect(timerCount()).to.be.at.most(timers);
      send("scrolled");
      send("scheduled");
      await app.settle();
      expect(types).to.eql(["scrolled", "scheduled", "ran"]);
      await app.dispose();
    });

    const out = { type: "signed out" };
    const callers = {
      "at once": {
        async process({ app }, dispatch, done) {
          app.reset();
          dispatch(await sleep(2, out));
          done();
        },
      },
      "after an await, and dispatches": {
        async process({ app }, dispatch, done) {
          await sleep(2);
          app.reset();
          dispatch(out);
          done();
        },
      },
      "after an await, and returns": {
        async process({ app }) {
          await sleep(2);
          app.reset();
          return out;
        },
      },
      "through an action": {
        async process(_deps, dispatch, done) {
          dispatch(await sleep(2, { type: "wipe" }));
          dispatch(await sleep(2, out));
          done();
        },
      },
      "through an observable": { process: () => of({ type: "wipe" }, out) },
      "in a debounced validate": {
        debounce: 1,
        validate: ({ app, action }, allow) => (app.reset(), allow(action)),
        process: () => out,
      },
    };
    for (const [how, options] of Object.entries(callers)) {
      it(`lets a logic finish that resets ${how}, and cancels the others`, async () => {
        const response = deferred();
        const wipe = () => (next) => (action) => (action.type === "wipe" ? app.reset() : next(action));
        const Wiper = () => Modulist({ name: "wiper", middleware: () => wipe }, [middleware]);
        const Rules = withLogic(options, { type: "fetch", process: () => response.promise });
        const { app, send, types, faults } = await startedApp({ modules: [Wiper, Rules] });
        send("fetch");
        send("go");
        await app.settle({ timeout: 5000 });
        response.resolve({ type: "late" });
        await app.settle();
        expect([types, faults]).to.eql([["fetch", "go", "signed out"], []]);
      });
    }

    it("runs the other logic of the action that led to it", async () => {
      const Rules = withLogic({ process: ({ app }) => void app.reset() }, { process: () => out });
      const { app, send, types } = await startedApp({ modules: [Rules] });
      send("go");
      await app.settle();
      expect(types).to.eql(["go", "signed out"]);
    });

    it("ends a feed that never ends, even if that is what asked", async () => {
      const feed = new Subject();
      const Rules = withLogic({ warnTimeout: 0, process: () => feed });
      const { app, send, types } = await startedApp({ modules: [Rules] });
      send("go");
      await sleep(1);
      const unsubscribe = app.store.subscribe(() => (unsubscribe(), app.reset()));
      feed.next({ type: "expired" });
      await sleep(1);
      feed.next({ type: "late" });
      expect(types).to.eql(["go", "expired"]);
    });
  });
});
