import { configureStore } from "@reduxjs/toolkit";
import { expect } from "chai";
import { createApp, effect, keyed, Modulist } from "redux-modulist";
import { refusal } from "../module/support.js";
import { useCleanConsole } from "../support/console.js";

const turn = () => new Promise((resolve) => setImmediate(resolve));
const rejectionOf = (promise) =>
  promise.then(
    () => expect.fail("It resolved."),
    (error) => error,
  );

/** A module whose `save` is answered by hand, and then logs its argument. */
function define(options, name = "rows") {
  const runs = [];
  const save = async (arg, context) => {
    await new Promise((answer, fail) => runs.push({ arg, context, answer, fail }));
    return (state) => void state.log.push(arg);
  };
  const Rows = () =>
    Modulist({
      name,
      model: Modulist.model({
        initialState: { log: [], other: "kept" },
        effects: { save: options ? effect(save, options) : save, run: (work, context) => work(context) },
      }),
    });
  return { Rows, runs };
}

function boot(options, name = "rows") {
  const { Rows, runs } = define(options, name);
  const [faults, sent] = [[], []];
  const record = () => (next) => (action) => (sent.push(action), next(action));
  const app = createApp({
    modules: [Rows],
    onError: (error) => faults.push(error),
    middleware: (getDefault) => getDefault().concat(record),
  });
  const { actions, values } = app.bind(Rows);
  const status = (key) => values.effect("save", key).status;
  return { app, Rows, runs, faults, sent, actions, values, status };
}

const initial = (text) => text[0];

describe("effect()", () => {
  const { allowConsole } = useCleanConsole();

  it('with "all", keeps the result of each call, and is pending while any is', async () => {
    const { actions, values, runs, status } = boot({ overlap: "all" });
    const calls = [actions.save("a"), actions.save("b")];
    runs[1].answer();
    await calls[1];
    expect([values.log, status()]).to.eql([["b"], "pending"]);
    runs[0].answer();
    await calls[0];
    expect([values.log, status()]).to.eql([["b", "a"], "fulfilled"]);
  });

  it('with "queue", starts each call when the one before has ended, also in failure', async () => {
    const { actions, values, runs, status, faults } = boot({ overlap: "queue" });
    const [first, second] = [rejectionOf(actions.save("a")), actions.save("b")];
    await turn();
    expect(runs).to.have.length(1);
    runs[0].fail(new Error("no"));
    await turn();
    expect([runs.length, status(), faults]).to.eql([2, "pending", [await first]]);
    runs[1].answer();
    await second;
    expect([values.log, status()]).to.eql([["b"], "fulfilled"]);
  });

  it('with "first", joins the call in flight, whose failure is reported once', async () => {
    const { actions, runs, faults } = boot({ overlap: "first" });
    const calls = [actions.save("a"), actions.save("b")];
    runs[0].answer();
    expect(await Promise.all(calls)).to.eql([{ log: ["a"] }, { log: ["a"] }]);
    const failures = [actions.save("c"), actions.save("d")].map(rejectionOf);
    runs[1].fail(new Error("no"));
    expect(await Promise.all(failures)).to.eql([faults[0], faults[0]]);
    expect([runs.length, faults.length]).to.eql([2, 1]);
  });

  it("lets the latest call of each key win by default, with no warning", async () => {
    const { actions, values, runs } = boot({ key: initial });
    for (const text of ["a1", "b1", "a2"]) actions.save(text);
    for (const run of runs) run.answer();
    await turn();
    expect(values.log).to.eql(["b1", "a2"]);
  });

  it("runs a synchronous effect before dispatch returns, and queues a call that it makes itself", async () => {
    const count = effect(
      (again, { dispatch, actions }) => {
        if (again) dispatch(actions.count(false));
        return (state) => [...state, again];
      },
      { overlap: "queue" },
    );
    const Count = () =>
      Modulist({ name: "n", model: Modulist.model({ initialState: [], effects: { count } }) });
    const app = createApp({ modules: [Count] });
    app.bind(Count).actions.count(true);
    expect(app.store.getState().n).to.eql([true]);
    await app.settle();
    expect(app.store.getState().n).to.eql([true, false]);
  });

  it("starts anew when whoever hears of a call's end calls again", async () => {
    const { app, actions, values, runs, status } = boot({ overlap: "first" });
    actions.save("a");
    const stop = app.store.subscribe(() => (stop(), actions.save("b")));
    runs[0].answer();
    await turn();
    expect([values.log, runs.length, status()]).to.eql([["a"], 2, "pending"]);
  });

  it("tells whoever hears a call's actions its key, and how many others are in flight", async () => {
    const { Rows } = define({ overlap: "all", key: () => 7 });
    const heard = [];
    const app = createApp({
      modules: [Rows],
      reducer: { spy: (_, { meta }) => (meta && heard.push(meta), 0) },
    });
    for (const id of ["a", "b"]) app.bind(Rows).actions.save({ id });
    expect(heard).to.eql([0, 1].map((count) => ({ key: "7", otherCalls: count, otherCallsOfKey: count })));
    await app.dispose();
  });

  it("has a status for each key, which stays the same object until it changes", async () => {
    const { actions, values, runs, status } = boot({ overlap: "all", key: (id) => id });
    const calls = [1, 2, "__proto__"].map((id) => actions.save(id).catch(() => {}));
    const before = values.effect("save", "__proto__");
    runs[0].answer();
    runs[1].fail(new Error("no"));
    await Promise.all(calls.slice(0, 2));
    expect([1, "1", 3, undefined].map(status)).to.eql(["fulfilled", "fulfilled", "idle", "pending"]);
    expect(values.effect("save", 2)).to.eql({ status: "rejected", error: { name: "Error", message: "no" } });
    expect(values.effect("save", "__proto__")).to.equal(before).and.include({ status: "pending" });
  });

  it("remembers the last 100 keys that were fulfilled, and forgets no failure or pending call for them", async () => {
    const { app, actions, runs, status } = boot({ overlap: "all", key: (id) => id });
    actions.save("slow");
    actions.save("failed");
    runs[1].fail(new Error("no"));
    for (let id = 0; id < 130; id++) {
      const call = actions.save(id);
      runs[id + 2].answer();
      await call;
    }
    expect(["slow", "failed", 29, 30, 129].map(status)).to.eql([
      "pending",
      "rejected",
      "idle",
      "fulfilled",
      "fulfilled",
    ]);
    expect(Object.keys(app.snapshot().state["@modulist"].model.rows)).to.have.length(103);
  });

  it("fails a call whose key is neither a string nor a number, and spares the others", async () => {
    const { actions, runs, faults } = boot({ key: (row) => row.id });
    actions.save({ id: 1 });
    const errors = await Promise.all([actions.save({}), actions.save()].map(rejectionOf));
    expect(errors[0]).to.include({ code: "BAD_ARGUMENT" });
    expect(errors[0].message).to.include('"key" of the effect "save" gave undefined');
    expect(errors[1]).to.be.instanceOf(TypeError);
    expect([faults, runs.length, runs[0].context.signal.aborted]).to.eql([errors, 1, false]);
  });

  const wrong = {
    "an unknown overlap": [[() => {}, { overlap: "last" }], '"overlap" must be'],
    "a key that is no function": [[() => {}, { key: "id" }], '"key" must be'],
    "an unknown option": [[() => {}, { overlaps: "all" }], '"overlaps"'],
    "options that are no object": [[() => {}, "all"], "takes an object"],
    "what is no function": [[{ overlap: "all" }], "takes a function"],
  };
  for (const [what, [args, text]] of Object.entries(wrong)) {
    it(`refuses ${what}`, () => void refusal(() => effect(...args), { code: "BAD_ARGUMENT" }, text));
  }

  for (const overlap of ["latest", "all", "queue", "first"]) {
    describe(`with "${overlap}"`, () => {
      const options = { overlap, key: initial };
      const callThrice = (actions) => ["α1", "α2", "β1"].map((text) => actions.save(text));

      it("ends every call at a reset, and keeps none of its keys", async () => {
        const { app, actions, runs } = boot(options);
        const calls = callThrice(actions);
        const started = runs.length;
        app.reset();
        expect(await Promise.all(calls)).to.eql([undefined, undefined, undefined]);
        for (const run of runs) run.answer();
        await app.settle();
        expect([app.store.getState(), runs.length]).to.eql([{ rows: { log: [], other: "kept" } }, started]);
      });

      it("ends every call when its module is unloaded", async () => {
        if (options.overlap === "queue") allowConsole("waited in the queue");
        const { Rows, runs } = define(options);
        const app = createApp({});
        const { release } = await app.load(Rows);
        const calls = callThrice(app.bind(Rows).actions);
        release();
        expect(await Promise.all(calls)).to.eql([undefined, undefined, undefined]);
        expect(runs.filter(({ context }) => !context.signal.aborted)).to.eql([]);
        expect(app.store.getState()).to.have.all.keys("rows");
      });

      it("is idle after a hot swap, and works on", async () => {
        const { app, Rows, actions, runs, status } = boot(options);
        await app.start();
        const calls = callThrice(actions);
        await app.replace(Rows, () => Rows());
        await Promise.all(calls);
        expect([undefined, "α", "β"].map(status)).to.eql(["idle", "idle", "idle"]);
        const call = app.bind(Rows).actions.save("α3");
        runs.at(-1).answer();
        expect(await call).to.eql({ log: ["α3"] });
      });

      it("keeps ended keys through a snapshot, and drops those with no call behind them", async () => {
        const { app, Rows, actions, runs } = boot(options);
        actions.save("γ1");
        runs[0].answer();
        await app.settle();
        callThrice(actions);
        const snapshot = JSON.parse(JSON.stringify(app.snapshot()));
        for (const callsEarly of [false, true]) {
          const next = createApp({ modules: [Rows], snapshot });
          const { actions, values } = next.bind(Rows);
          if (callsEarly) actions.save("β2");
          await next.start();
          const pending = callsEarly ? "pending" : "idle";
          const statuses = [undefined, "α", "β", "γ"].map((key) => values.effect("save", key).status);
          expect(statuses).to.eql([pending, "idle", pending, "fulfilled"]);
        }
      });

      it("is waited for by settle", async () => {
        const { app, actions, runs, status } = boot(options);
        callThrice(actions);
        const answering = setInterval(() => runs.shift()?.answer(), 1);
        await app.settle().finally(() => clearInterval(answering));
        expect([undefined, "α", "β"].map(status)).to.eql(["fulfilled", "fulfilled", "fulfilled"]);
      });

      it("keeps apart the calls of two instances, and those of two stores wired by hand", async () => {
        const { Rows, runs } = define(options);
        const refs = [keyed(Rows, "x"), keyed(Rows, "y")];
        const app = createApp({ modules: refs });
        const { reducer, actions, selectors } = Rows();
        const stores = [configureStore({ reducer }), configureStore({ reducer })];
        for (const ref of refs) app.bind(ref).actions.save("a");
        const calls = stores.map((store) => store.dispatch(actions.save("a")));
        expect(runs.map(({ context }) => context.signal.aborted)).to.eql([false, false, false, false]);
        runs[2].answer();
        await calls[0];
        const seen = stores.map(({ getState }) => selectors.effect(getState(), "save", "a").status);
        expect([seen, runs[2].context.app]).to.eql([["fulfilled", "pending"], undefined]);
      });
    });
  }
});

describe("a function as an effect's result", () => {
  useCleanConsole();

  it("loses no update when two effects are answered in one tick", async () => {
    const { actions, values } = boot({ overlap: "all" });
    const note = (text) => async () => (state) => void state.log.push(text);
    const Both = () =>
      Modulist({
        name: "both",
        model: Modulist.model({ initialState: { log: [] }, effects: { a: note("a"), b: note("b") } }),
      });
    const both = createApp({ modules: [Both] }).bind(Both);
    await Promise.all([both.actions.a(), both.actions.b(), actions.run(note("c"))]);
    expect([both.values.log, values.log]).to.eql([["a", "b"], ["c"]]);
  });

  it("sends what it changed as plain data, so that a replay gives the same state", async () => {
    const { app, Rows, actions, runs, sent } = boot({ overlap: "all", key: initial });
    const calls = [actions.save("a"), actions.save("b")];
    runs[1].answer();
    expect(await calls[1]).to.eql({ log: ["b"] });
    await actions.run(() => (state) => void delete state.other);
    expect(app.store.getState().rows).to.eql({ log: ["b"] });
    const replay = createApp({ modules: [Rows] });
    for (const action of JSON.parse(JSON.stringify(sent))) replay.store.dispatch(action);
    expect(replay.store.getState()).to.eql(app.store.getState());
  });

  it("has what it returns merged, and leaves the state alone if it changes nothing", async () => {
    const { app, actions } = boot({});
    await actions.run(() => (state) => ({ log: [...state.log, 1] }));
    const before = app.store.getState().rows;
    await actions.run(() => () => {});
    expect(app.store.getState().rows)
      .to.equal(before)
      .and.eql({ log: [1], other: "kept" });
  });

  it("fails the call, and spares the state, if it throws", async () => {
    const { actions, values, faults } = boot({});
    const edit = (state) => (state.log.push(1), state.missing.push(1));
    expect([await rejectionOf(actions.run(() => edit))]).to.eql(faults);
    expect([values.log, values.effect("run").status]).to.eql([[], "rejected"]);
  });

  it("gives the whole of a state that is no plain object", async () => {
    const effects = { bump: () => (count) => count + 1 };
    const Count = () => Modulist({ name: "count", model: Modulist.model({ initialState: 1, effects }) });
    expect(
      await createApp({ modules: [Count] })
        .bind(Count)
        .actions.bump(),
    ).to.equal(2);
  });
});

describe("an effect's context", () => {
  useCleanConsole();

  it("has the app, and the model's effects", async () => {
    const { app, Rows, actions, runs } = boot({});
    actions.run(({ actions, dispatch }) => void dispatch(actions.save("a")));
    expect(runs[0].context.app.get(Rows)).to.equal(app.get(Rows));
    expect(runs[0].context.app.store).to.equal(app.store);
  });

  it("lets the call that resets the app run to its end, and no other", async () => {
    const { app, actions, values, runs } = boot({ overlap: "all" });
    const other = actions.save("old");
    await actions.run(async ({ app, dispatch, actions }) => {
      await turn();
      app.reset();
      await turn();
      dispatch(actions.setOther("signed out"));
      return { log: ["done"] };
    });
    runs[0].answer();
    expect([await other, values.effect("run").status]).to.eql([undefined, "fulfilled"]);
    expect(app.store.getState().rows).to.eql({ log: ["done"], other: "signed out" });
  });

  it("resets only what the call names, and aborts the calls of those modules", async () => {
    const [mine, theirs, kept] = ["mine", "theirs", "kept"].map((name) => define({ overlap: "all" }, name));
    const app = createApp({ modules: [mine.Rows, theirs.Rows, kept.Rows] });
    for (const { Rows } of [mine, theirs, kept]) app.bind(Rows).actions.save("a");
    mine.runs[0].context.app.reset({ except: [kept.Rows] });
    expect([mine, theirs, kept].map(({ runs }) => runs[0].context.signal.aborted)).to.eql([
      false,
      true,
      false,
    ]);
  });

  it("does not shield that call from a later reset", async () => {
    const { app, actions, runs } = boot({});
    actions.save("a");
    runs[0].context.app.reset();
    expect(runs[0].context.signal.aborted).to.equal(false);
    app.reset();
    expect(runs[0].context.signal.aborted).to.equal(true);
  });

  it("does not bring back the key of the call that reset the app", async () => {
    const signOut = effect(async (_, { app }) => void (await turn(), app.reset()), { key: (email) => email });
    const Session = () =>
      Modulist({ name: "session", model: Modulist.model({ initialState: {}, effects: { signOut } }) });
    const app = createApp({ modules: [Session] });
    await app.bind(Session).actions.signOut("ada@example.com");
    expect(JSON.stringify(app.snapshot())).to.include("fulfilled").and.not.include("ada");
  });
});

describe("a bare effect that a later call overtakes", () => {
  const { expectConsole, messages } = useCleanConsole();

  it("is named in one warning if it loses a result", async () => {
    expectConsole(/module "losing".*"save".*the result[^]*overlap/);
    const { actions, runs } = boot(undefined, "losing");
    for (const id of [1, 2, 3]) actions.save(id);
    for (const run of runs) run.answer();
    await turn();
    expect(messages).to.have.length(1);
  });

  it("is named in a warning if it loses an action, such as a rollback", () => {
    expectConsole(/module "rolling".*"save".*an action/);
    const { actions, runs, values } = boot(undefined, "rolling");
    for (const id of [1, 2]) actions.save(id);
    runs[0].context.dispatch(runs[0].context.actions.setOther("back"));
    expect(values.other).to.equal("kept");
  });

  it("gets no warning if it read its signal, had no result, or was ended by a reset", async () => {
    const { app, actions, runs } = boot(undefined, "aware");
    for (const id of [1, 2]) actions.save(id);
    expect(runs[0].context.signal.aborted).to.equal(true);
    for (const work of [turn, turn]) actions.run(() => work());
    app.reset();
    for (const run of runs) run.answer();
    await turn();
    expect(messages).to.eql([]);
  });
});
