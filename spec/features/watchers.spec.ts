import { expect } from "chai";
import { inject, Modulist, watch, watchers } from "redux-modulist";
import { counterModel, observedApp, refusal, sleep, startedApp } from "./optIn.js";

const Counter = () => Modulist({ name: "counter", model: counterModel });
const watching = (...callbacks: ((next: number, previous: number) => unknown)[]) =>
  inject([Counter], ({ selectors }) => {
    const entries = callbacks.map((callback, at) => [`w${at}`, watch(selectors.count, callback)] as const);
    return Modulist({ name: "spy", watchers: () => Object.fromEntries(entries) }, [watchers]);
  });

describe("watchers", () => {
  it("calls back with the new and the old value, only on a change and only while started", async () => {
    const calls: unknown[] = [];
    const { app, send } = observedApp({ modules: [watching((...values) => calls.push(values))] });
    const { setCount, setOther } = app.bind(Counter).actions;
    setCount(1);
    await app.start();
    setOther(1);
    send("unheard");
    setCount(2);
    setCount(2);
    await app.dispose();
    setCount(3);
    expect(calls).to.eql([[2, 1]]);
  });

  it("reports one that throws or rejects, and calls the others", async () => {
    const error = new Error("boom");
    const seen: number[] = [];
    const explode = () => {
      throw error;
    };
    const Spy = watching(
      explode,
      () => sleep(5).then(explode),
      (next) => seen.push(next),
    );
    const { app, faults } = await startedApp({ modules: [Spy] });
    app.bind(Counter).actions.setCount(1);
    await app.settle();
    const fault = { error, module: "spy", feature: "watchers" };
    expect([faults, seen]).to.eql([[fault, fault], [1]]);
  });

  it("waits for a thenable that is no native promise, and reports its rejection", async () => {
    const error = new Error("boom");
    const Spy = watching(() => ({
      then: (_done: () => void, fail: (error: unknown) => void) => sleep(5).then(() => fail(error)),
    }));
    const { app, faults } = await startedApp({ modules: [Spy] });
    app.bind(Counter).actions.setCount(1);
    await app.settle();
    expect(faults).to.eql([{ error, module: "spy", feature: "watchers" }]);
  });

  it("tells nobody a stale value when one dispatches", async () => {
    const calls: unknown[] = [];
    const Spy = watching(
      (next) => next > 10 && setCount(10),
      (...values) => calls.push(values),
    );
    const { app } = await startedApp({ modules: [Spy] });
    const { setCount } = app.bind(Counter).actions;
    setCount(99);
    expect(calls).to.eql([[10, 0]]);
  });

  it("calls no more of them once one has unloaded the module", async () => {
    const seen: number[] = [];
    const { app, faults } = await startedApp({ modules: [Counter] });
    const Spy = watching(
      () => hold.release(),
      (next) => seen.push(next),
    );
    const hold = await app.load(Spy);
    app.bind(Counter).actions.setCount(1);
    expect([app.has(Spy), seen, faults]).to.eql([false, [], []]);
  });

  it("refuses what is not an object of pairs", async () => {
    for (const wrong of [
      [],
      Promise.resolve({}),
      { a: () => 1 },
      { a: [() => 1] },
      { a: ["count", () => 1] },
    ]) {
      const error = await refusal(() =>
        Modulist({ name: "wrong", watchers: () => wrong as never }, [watchers]),
      );
      expect(error).to.include({ code: "BAD_DECLARATION", feature: "watchers" });
    }
  });
});
