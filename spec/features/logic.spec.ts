import { expect } from "chai";
import { createLogic } from "redux-logic";
import { Modulist } from "redux-modulist";
import { logic } from "redux-modulist/logic";
import { interval, map } from "rxjs";
import { useCleanConsole } from "../support/console.js";
import { deferred, refusal, sleep, startedApp, timerCount } from "./optIn.js";

const withLogic =
  (...options: object[]) =>
  () =>
    Modulist({ name: "rules", logic: () => options.map((each) => createLogic({ type: "go", ...each })) }, [
      logic,
    ]);
const boom = new Error("boom");
const explode = () => {
  throw boom;
};
const fault = { error: boom, module: "rules", feature: "logic" };

describe("logic", () => {
  const guard = useCleanConsole();

  it("gives hooks the app, the module and the configured dependencies", async () => {
    let given;
    const Rules = withLogic({ process: (deps) => void (given = deps) });
    const { app, send } = await startedApp({
      modules: [Rules],
      features: [logic.with({ deps: { api: "API" } })],
    });
    send("go");
    await app.settle();
    expect(given).to.include({ app, Module: app.get(Rules), api: "API" });
  });

  it("validates, transforms and processes in the order listed", async () => {
    const Rules = withLogic(
      { validate: ({ action }, allow, reject) => (action.ok ? allow(action) : reject({ type: "refused" })) },
      { transform: ({ action }, next) => next({ ...action, n: 2 }) },
      { process: ({ action }) => ({ type: `got ${action.n}` }) },
    );
    const { app, send, types } = await startedApp({ modules: [Rules] });
    send("go");
    send("go", { ok: true });
    await app.settle();
    expect(types).to.eql(["refused", "go", "got 2"]);
  });

  it("makes settle wait for a debounce and a chain of work, but not for logic that never ends", async () => {
    const Rules = withLogic(
      { debounce: 10, process: () => sleep(5, { type: "first" }) },
      { type: "first", latest: true, process: () => sleep(5, { type: "second" }) },
      { warnTimeout: 0, process: (_deps, _dispatch, _done) => {} },
    );
    const { app, send, types } = await startedApp({ modules: [Rules] });
    send("go");
    send("go");
    await app.settle({ timeout: 1500 });
    expect(types).to.eql(["go", "first", "second"]);
  });

  it("keeps only the latest call's result", async () => {
    const Rules = withLogic({ latest: true, process: ({ action }) => sleep(5, { type: action.name }) });
    const { app, send, types } = await startedApp({ modules: [Rules] });
    send("go", { name: "old" });
    await sleep(1);
    send("go", { name: "new" });
    await app.settle({ timeout: 1500 });
    expect(types.at(-1)).to.equal("new");
  });

  it("stops with its module: work in flight is told, dispatches nothing and leaves no timer", async () => {
    const response = deferred<object>();
    let cancelled = 0;
    const ticks = interval(60_000).pipe(map(() => ({ type: "tick" })));
    const Rules = withLogic(
      { type: "typed", debounce: 60_000, process: () => ({ type: "late" }) },
      { throttle: 60_000, process: () => ticks },
      { process: (_deps, dispatch, _done) => void response.promise.then(() => dispatch(ticks)) },
      {
        latest: true,
        process({ cancelled$ }) {
          cancelled$.subscribe(() => cancelled++);
          return response.promise;
        },
      },
      { type: "ask", validate: ({ action }, allow) => void response.promise.then(() => allow(action)) },
    );
    const { app, send, types, faults } = await startedApp();
    const timers = timerCount();
    const hold = await app.load(Rules);
    for (const type of ["go", "typed", "ask"]) send(type);
    expect((await refusal(() => app.settle({ timeout: 10 }))).message).to.include("rules logic");
    hold.release();
    response.resolve({ type: "late" });
    send("go");
    await app.settle({ timeout: 1000 });
    expect([types, faults, cancelled]).to.eql([["go", "go"], [], 1]);
    expect(timerCount()).to.be.at.most(timers);
  });

  it("lets a logic name the reset as what cancels it", async () => {
    const Rules = withLogic({ cancelType: "@modulist/reset", process: () => sleep(10, { type: "late" }) });
    const { app, send, types } = await startedApp({ modules: [Rules] });
    send("go");
    await sleep(1);
    app.reset();
    await sleep(20);
    await app.settle({ timeout: 1000 });
    expect(types).to.eql(["go"]);
  });

  it("does not begin work that was only scheduled when the module left", async () => {
    let calls = 0;
    const { app, send } = await startedApp();
    const hold = await app.load(withLogic({ process: () => void calls++ }));
    send("go");
    hold.release();
    await app.settle();
    expect(calls).to.equal(0);
  });

  const faulty = {
    "a process that throws": { process: explode },
    "a process that rejects": { process: () => Promise.reject(boom) },
    "an async process that never gets to done": {
      process: (_deps, _dispatch, _done) => Promise.reject(boom),
    },
    "a validate that throws": { validate: explode },
    "a validate that rejects": { validate: () => Promise.reject(boom) },
  };
  for (const [what, options] of Object.entries(faulty)) {
    it(`reports ${what}, and goes on working`, async () => {
      const { app, send, types, faults } = await startedApp({ modules: [withLogic(options)] });
      for (const type of ["go", "go", "other"]) send(type);
      await app.settle({ timeout: 1000 });
      expect(faults).to.eql([fault, fault]);
      expect(types).to.include("other");
    });
  }

  it("leaves errors to failType where there is one", async () => {
    const processOptions = () => ({ failType: () => ({ type: "failed" }) });
    const Rules = withLogic(
      { process: explode, processOptions: processOptions() },
      { process: (_deps, _dispatch, _done) => explode(), processOptions: processOptions() },
    );
    const { app, send, types, faults } = await startedApp({ modules: [Rules] });
    send("go");
    await app.settle({ timeout: 1000 });
    expect([types, faults]).to.eql([["go", "failed", "failed"], []]);
  });

  it("leaves a reducer's throw to whoever dispatched, and reports it when that is a logic", async () => {
    guard.allowConsole("Its reducer threw on");
    const Strict = () =>
      Modulist({
        name: "strict",
        reducers: (state = 0, { type }) => (type.startsWith("bad") ? explode() : state),
      });
    const Rules = withLogic({ process: () => ({ type: "bad" }) }, { type: "bad later", debounce: 1 });
    const { app, send, faults } = await startedApp({ modules: [Rules, Strict] });
    expect(() => send("bad")).to.throw(boom);
    send("go");
    send("bad later");
    await app.settle({ timeout: 1000 });
    expect(faults).to.eql([fault, fault]);
  });

  it("gives back what later middleware returns", async () => {
    const answer = {
      feature: "answer",
      assemble: () => ({ middleware: () => (next) => (action) => (next(action), 42) }),
    };
    expect((await startedApp({ modules: [withLogic({})], features: [answer] })).send("go")).to.equal(42);
  });

  it("refuses what is not a list of distinct logic, and unknown options", async () => {
    const one = createLogic({ type: "go" });
    for (const wrong of [one, [{ type: "go" }], [null], [one, one]]) {
      const error = await refusal(() => Modulist({ name: "wrong", logic: () => wrong as never }, [logic]));
      expect(error).to.include({ code: "BAD_DECLARATION", feature: "logic" });
    }
    expect((await refusal(() => logic.with({ dep: {} } as never))).message).to.include("deps");
  });
});
