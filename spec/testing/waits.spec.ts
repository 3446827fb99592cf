import { mock } from "node:test";
import { expect } from "chai";
import { Modulist } from "redux-modulist";
import { testModule } from "redux-modulist/testing";
import { Api, rejectionOf, Todos } from "./todos.js";

describe("waiting in a module test", () => {
  let t;
  beforeEach(async () => {
    t = await testModule(Todos, { fakes: [[Api, { list: async () => ["tea"] }]], timeout: 20 });
  });
  afterEach(() => t.finish());

  it("counts an action that has come already, and gives the next one to the next wait", async () => {
    t.actions.added("a");
    const waits = [1, 2, 3].map(() => t.waitForAction(t.module.actions.added));
    const again = t.actions.added("b");
    t.app.store.dispatch(again);
    expect((await Promise.all(waits)).map(({ payload }) => payload)).to.eql(["a", "b", "b"]);
  });

  it("finds actions by type, by an effect's step or by a test, in any order", async () => {
    void t.actions.fetchAll();
    await t.waitForAction(t.module.actions.fetchAll.fulfilled, { timeout: Infinity });
    expect(t.values.items).to.eql(["tea"]);
    expect((await t.waitForAction(({ type }) => type.endsWith("pending"))).type).to.include("fetchAll");
  });

  it("gives the first state that passes, even one that does not last", async () => {
    expect(await t.waitForState(() => true)).to.eql({ items: [] });
    const one = t.waitForState(({ items }) => items.length === 1);
    t.actions.added("a");
    t.actions.added("b");
    expect(await one).to.eql({ items: ["a"] });
  });

  it("says on a timeout what was dispatched, what the state is, and which line waited", async () => {
    t.actions.added("a");
    await t.waitForAction("todos/added");
    const error = await rejectionOf(t.waitForAction("todos/added"));
    expect(error.code).to.equal("TEST_FAILED");
    expect(error.problem.split("\n")).to.eql([
      'Timed out after 20 ms waiting for the action "todos/added".',
      "Dispatched:",
      '  1. todos/added "a" (returned by an earlier wait)',
      'State: {"items":["a"]}',
    ]);
    expect(error.stack).to.include("waits.spec.ts");
  });

  it("quotes the test of a state that never came", async () => {
    const { message } = await rejectionOf(t.waitForState((state) => state.items.length > 5, { timeout: 1 }));
    expect(message).to.include("after 1 ms").and.include("items.length > 5").and.include("No action was");
  });

  it("keeps the message short for many actions, and for payloads that are long or not JSON", async () => {
    const Bare = () => Modulist({ name: "bare" });
    const bare = await testModule(Bare, { middleware: (all) => all({ serializableCheck: false }) });
    for (let at = 0; at < 98; at++) bare.app.store.dispatch({ type: "long", payload: "x".repeat(5000) });
    bare.app.store.dispatch({ type: "big", payload: 1n });
    bare.app.store.dispatch({ type: "plain" });
    const { message } = await rejectionOf(bare.waitForAction(() => false, { timeout: 0 }));
    expect(message).to.include("the last 20 of 100").and.include("big (not JSON)\n  100. plain\n");
    expect(message.length).to.be.below(4000);
    await bare.finish();
  });

  it("times out under fake timers too", async () => {
    mock.timers.enable({ apis: ["setTimeout"] });
    try {
      expect((await rejectionOf(t.waitForAction("never"))).message).to.include("Timed out");
    } finally {
      mock.timers.reset();
    }
  });

  it("rejects with what a test throws, and leaves the dispatch alone", async () => {
    const waiting = t.waitForAction((action) => action.meta.id);
    t.actions.added("a");
    expect(await rejectionOf(waiting)).to.be.instanceOf(TypeError);
  });

  it("rejects a wait that is still open when the test finishes", async () => {
    const waiting = rejectionOf(t.waitForAction("never", { timeout: 60_000 }));
    await t.finish();
    expect((await waiting).message).to.include("The test finished while waiting");
  });

  it("refuses what would match anything or nothing", async () => {
    t.actions.added("a");
    for (const waiting of [
      () => t.waitForAction(undefined),
      () => t.waitForAction(t.module.actions.fetchAll),
      () => t.waitForAction(() => ({ type: "a creator" })),
      () => t.waitForAction(t.actions.added),
      () => t.waitForAction(async () => false),
      () => t.waitForAction("todos/added", { timeout: -1 }),
      () => t.waitForState({ items: [] }),
      () => t.waitForState(async () => false),
    ]) {
      expect((await rejectionOf(waiting())).code, String(waiting)).to.equal("BAD_ARGUMENT");
    }
    expect(t.values.items).to.eql(["a"]);
  });
});
