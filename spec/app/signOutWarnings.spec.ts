import { setTimeout as sleep } from "node:timers/promises";
import { createAsyncThunk, createSlice } from "@reduxjs/toolkit";
import { expect } from "chai";
import { effect, fromSlice, lazy, Modulist } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { useCleanConsole } from "../support/console.js";
import { createDisk } from "../persist/support.js";
import { counter, useApps } from "./support.js";

describe("warnings of work or data that would go astray", () => {
  const { start } = useApps();
  const { expectConsole, messages } = useCleanConsole();

  describe("a name in a list", () => {
    const Chunk = lazy("docChunk", async () => counter("document"));
    const open = async () => {
      const app = await start({ modules: [counter("prefs"), counter("shop.step1"), Chunk] });
      await app.load(Chunk);
      return app;
    };

    for (const [name, advice] of [
      ["Prefs", 'Did you mean "prefs"?'],
      ["pref", 'Did you mean "prefs"?'],
      ["perfs", 'Did you mean "prefs"?'],
      ["prefs.count", 'whole states, such as "prefs"'],
      ["docChunk", 'its module\'s name, "document"'],
    ]) {
      it(`such as "${name}" gets a warning, in a reset and in a snapshot`, async () => {
        const app = await open();
        app.reset({ only: [name] });
        app.snapshot({ except: [name] });
        expectConsole(`"${name}" in \`only\``, `"${name}" in \`except\``);
        for (const message of messages) expect(message).to.include(advice);
      });
    }

    it("gets none if it may be a module that has not been loaded", async () => {
      (await open()).reset({ except: ["inbox", "shop", "shop.step2", "shop.step12", "prefs#a", "press"] });
      expect(messages).to.eql([]);
    });
  });

  describe("an async thunk", () => {
    async function appWith(name, work) {
      const thunk = createAsyncThunk(name, () => work(app));
      const extraReducers = (builder) => void builder.addCase(thunk.fulfilled, (_, { payload }) => payload);
      const slice = createSlice({ name: "user", initialState: "", reducers: {}, extraReducers });
      const app = await start({ modules: [fromSlice(slice)] });
      return { app, request: app.store.dispatch(thunk()) };
    }

    for (const isSpared of [false, true]) {
      it(`that outlives a reset gets ${isSpared ? "none if its state is spared" : "a warning"}`, async () => {
        let answer;
        const { app, request } = await appWith("fetch", () => new Promise((resolve) => (answer = resolve)));
        await sleep(1);
        app.reset({ except: isSpared ? ["user"] : [] });
        await sleep(5);
        answer("Ada");
        await request;
        if (isSpared) expect(messages).to.eql([]);
        else expectConsole('"fetch/fulfilled" has put the result');
      });
    }

    it("that resets as its first or last step gets none", async () => {
      const first = await appWith("first", (app) => (app.reset(), sleep(5, "Ada")));
      const last = await appWith("last", (app) => sleep(5).then(() => (app.reset(), "Ada")));
      await Promise.all([first.request, last.request]);
      expect([first.app.store.getState(), messages]).to.eql([{ user: "Ada" }, []]);
    });
  });

  for (const isReset of [false, true]) {
    it(`a queued call that never ran gets ${isReset ? "none after a reset" : "a warning on unloading"}`, async () => {
      const effects = { save: effect(() => sleep(5), { overlap: "queue" }) };
      const Page = () =>
        Modulist({ name: `page${isReset}`, model: Modulist.model({ initialState: {}, effects }) });
      const app = await start();
      const { release } = await app.load(Page);
      const calls = [app.bind(Page).actions.save(), app.bind(Page).actions.save()];
      if (isReset) app.reset();
      release();
      await Promise.all(calls);
      if (isReset) expect(messages).to.eql([]);
      else expectConsole('a call of "save" waited in the queue');
    });
  }

  it("a kind that arrives after the reset that it should have heard gets a warning", async () => {
    const kind = persist.with({ storage: createDisk() });
    const Drafts = () => Modulist({ name: "drafts", reducers: (text = "") => text, persist: {} }, [kind]);
    const listed = await start({ features: [kind] });
    listed.reset();
    await listed.load(Drafts);
    expect(messages).to.eql([]);

    const app = await start();
    app.reset();
    await app.load(Drafts);
    expectConsole("createApp({ features: [persist] })");
  });

  it("a stored key that becomes undefined gets a warning, unless it begins so", async () => {
    const model = Modulist.model({ initialState: { note: undefined, filter: "all" } });
    const List = () => Modulist({ name: "list", model, persist: {} }, [persist]);
    const app = await start({ modules: [List], features: [persist.with({ storage: createDisk() })] });
    app.bind(List).actions.setFilter(undefined);
    await app.feature(persist).flush();
    expectConsole('"filter" is undefined');
  });
});
