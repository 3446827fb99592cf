import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { effect, inject, keyed, Modulist } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { sliceOf } from "redux-modulist/testing";
import { counter, failure, flush, gate, throwing, useApps } from "../app/support.js";
import { createDisk } from "../persist/support.js";
import { useCleanConsole } from "../support/console.js";

const STEPS = ["pending", "fulfilled", "rejected", "aborted"];
const logging = Object.fromEntries(
  STEPS.map((step) => [step, (state, { meta }) => void state.log.push(`${step} ${meta.arg}`)]),
);

const rowsWith =
  (save, config = {}, kinds = []) =>
  () =>
    Modulist(
      { name: "rows", model: Modulist.model({ initialState: { log: [] }, effects: { save } }), ...config },
      kinds,
    );

describe("an effect", () => {
  const { expectConsole } = useCleanConsole();
  const { start, faults } = useApps();

  async function open(run, options?) {
    const Rows = rowsWith(options ? effect(run, options) : run);
    const app = await start({ modules: [Rows] });
    return { app, ...app.bind<any>(Rows) };
  }

  describe("with step reducers", () => {
    it("runs pending at once for a call that waits, and gives any result as the payload", async () => {
      const { actions, values } = await open(async (n) => n * 10, {
        overlap: "queue",
        ...logging,
        fulfilled: (state, { payload }) => void state.log.push(payload),
      });
      const calls = [actions.save(1), actions.save(2)];
      expect(values.log).to.eql(["pending 1", "pending 2"]);
      expect([await Promise.all(calls), values.log.slice(2)]).to.eql([
        [10, 20],
        [10, 20],
      ]);
    });

    it("takes an overtaken call back before the next one shows", async () => {
      const { actions, values } = await open(async () => {}, logging);
      await Promise.all([actions.save(1), actions.save(2)]);
      expect(values.log).to.eql(["pending 1", "aborted 1", "pending 2", "fulfilled 2"]);
    });

    it("takes a call back when its module unloads, also in storage", async () => {
      const disk = createDisk();
      const Rows = rowsWith(effect(gate().wait, logging), { persist: {} }, [persist]);
      const app = await start({ features: [persist.with({ storage: disk })] });
      const { module, release } = await app.load<any>(keyed(Rows, "a"));
      void app.store.dispatch(module.actions.save(1));
      release();
      expect(disk.stateAt("modulist#rows#a").log).to.eql(["pending 1", "aborted 1"]);
    });

    it("is rejected if its own reducer throws", async () => {
      const { actions, values } = await open(async () => {}, { ...logging, fulfilled: throwing("Oops") });
      expectConsole("Its reducer threw");
      expect(await actions.save(1).catch(String)).to.equal("Error: Oops");
      expect([values.log, faults().length]).to.eql([["pending 1", "rejected 1"], 1]);
    });

    it("runs no reducer for a status that only a snapshot has left pending", async () => {
      const Rows = rowsWith(effect(async () => {}, logging));
      const preloadedState = {
        "@modulist": { model: { rows: { save: { status: "pending", error: null } } } },
      };
      const { values } = (await start({ modules: [Rows], preloadedState })).bind<any>(Rows);
      expect([values.log, values.effect("save").status]).to.eql([[], "idle"]);
    });
  });

  for (const [how, run] of Object.entries({
    returns: async (fields, { rejectWithValue }) => rejectWithValue(fields),
    throws: (fields, { rejectWithValue }) => {
      throw rejectWithValue(fields);
    },
  })) {
    it(`that ${how} rejectWithValue gives the value to its caller and its status, and not to onError`, async () => {
      const { actions, values } = await open(run);
      const fields = { title: "Too long" };
      expect(await actions.save(fields).catch((value) => [value])).to.eql([fields]);
      expect(values.effect("save")).to.eql({
        status: "rejected",
        error: { message: "Rejected" },
        value: fields,
      });
    });
  }

  describe("with a debounce", () => {
    it("runs the last call of each key, and settle waits for it", async () => {
      const ran = [];
      const { app, actions, values } = await open((arg) => void ran.push(arg), {
        debounce: 10,
        key: (arg) => arg[0],
      });
      for (const arg of ["a1", "b1", "a2"]) void actions.save(arg);
      expect([ran, values.effect("save", "a").status]).to.eql([[], "pending"]);
      await app.settle();
      expect([ran, values.effect("save", "a").status]).to.eql([["b1", "a2"], "fulfilled"]);
    });

    it("runs a waiting call at once when its module unloads, and the module stays for its end", async () => {
      const answer = gate();
      const Rows = rowsWith(effect(answer.wait, { debounce: 60_000, ...logging }));
      const app = await start();
      const { module, release } = await app.load<any>(Rows);
      void app.store.dispatch(module.actions.save(1));
      release();
      await flush();
      answer.open();
      await app.settle();
      expect([app.has(Rows), app.store.getState().rows]).to.eql([
        false,
        { log: ["pending 1", "fulfilled 1"] },
      ]);
    });

    it("lets the calls that run or queue end too, when its module unloads", async () => {
      const answer = gate();
      const Rows = rowsWith(
        effect(() => answer.promise, { debounce: 1, overlap: "queue", fulfilled: logging.fulfilled }),
      );
      const app = await start();
      const { module, release } = await app.load<any>(Rows);
      for (const row of [1, 2]) {
        void app.store.dispatch(module.actions.save(row));
        await sleep(10);
      }
      release();
      await flush();
      answer.open();
      await app.settle();
      expect(app.store.getState().rows).to.eql({ log: ["fulfilled 1", "fulfilled 2"] });
    });

    it("drops a waiting call at a reset", async () => {
      const { app, actions, values } = await open(throwing("It ran"), { debounce: 1, ...logging });
      const call = actions.save(1);
      app.reset();
      await sleep(5);
      expect([await call, values.log]).to.eql([undefined, []]);
    });
  });

  for (const step of ["pending", "fulfilled"]) {
    it(`keeps its course when a subscriber throws on ${step}`, async () => {
      const { app, actions, values } = await open(async () => ({ log: ["done"] }));
      const unsubscribe = app.store.subscribe(() => {
        if (values.effect("save").status === step) throw (unsubscribe(), new Error("Oops"));
      });
      expect(await actions.save()).to.eql({ log: ["done"] });
      expect([values.effect("save").status, faults().map(({ error }) => error.message)]).to.eql([
        "fulfilled",
        ["Oops"],
      ]);
    });
  }

  it("copies few statuses for a step, however many keys are in flight", async () => {
    const answer = gate();
    const { app, actions, values } = await open(answer.wait, { key: (id) => id });
    for (let id = 0; id < 640; id++) void actions.save(id);
    const statuses = app.store.getState()["@modulist"]["model"].rows;
    const sizes = [statuses, ...Object.values(statuses["save@pending"].keys)].map(
      (each) => Object.keys(each).length,
    );
    expect(Math.max(...sizes)).to.be.below(40);
    expect([0, 639, 640].map((id) => values.effect("save", id).status)).to.eql([
      "pending",
      "pending",
      "idle",
    ]);
    answer.open();
  });
});

describe("sliceOf", () => {
  it("gives a reducer, actions and selectors on the module's own state", () => {
    const Rows = rowsWith(effect(async () => {}, logging));
    const { reducer, actions, selectors, getInitialState } = sliceOf<any>(Rows) as any;
    const state = reducer(getInitialState(), actions.save.pending("request", "a"));
    expect(selectors.log(reducer(state, actions.save.rejected(new Error("No"), "request", "a")))).to.eql([
      "pending a",
      "rejected a",
    ]);
  });

  it("takes fakes, and refuses a module with no state", async () => {
    const Limit = throwing("The real one was built");
    const Counter = inject([Limit], (limit) =>
      Modulist({ name: "shop.count", reducers: (state = limit) => state }),
    );
    expect(sliceOf<any, any>(Counter, { fakes: [[Limit, 5]] }).getInitialState()).to.equal(5);
    expect((await failure(() => sliceOf(() => Modulist({ name: "none" })))).message).to.include("has state");
    expect((await failure(() => sliceOf(counter("a") as any, { fake: [] } as any))).message).to.include(
      '"fakes"',
    );
  });
});
