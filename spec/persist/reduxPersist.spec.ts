import { combineReducers } from "@reduxjs/toolkit";
import { expect } from "chai";
import { createApp, fromReducer } from "redux-modulist";
import { persistReducer, persistStore } from "redux-persist";
import { useCleanConsole } from "../support/console.js";
import { createDisk, nextTask } from "./support.js";

const user = (state = { name: "" }, { type, name }: any) => (type === "signIn" ? { name } : state);

describe("a persistReducer in fromReducer", () => {
  useCleanConsole();

  const persisted = (storage) => persistReducer({ key: "user", storage, timeout: 0 }, user);
  const storedName = (disk) => JSON.parse(JSON.parse(disk.texts.get("persist:user")).name);
  function open(modules) {
    const app = createApp({ modules, middleware: (getDefault) => getDefault({ serializableCheck: false }) });
    return { app, persistor: persistStore(app.store) };
  }
  function slowDisk() {
    const disk = createDisk({ "persist:user": JSON.stringify({ name: '"first"' }) });
    disk.slow();
    return disk;
  }

  const shapes = {
    alone: persisted,
    "inside combineReducers": (disk) => combineReducers({ inner: persisted(disk) }),
  };
  for (const [shape, reducerFor] of Object.entries(shapes)) {
    it(`stores a reset, and the changes after it, ${shape}`, async () => {
      const disk = slowDisk();
      const { app, persistor } = open([fromReducer("user", reducerFor(disk))]);
      await disk.answer();
      expect(JSON.stringify(app.store.getState())).to.include("first");
      app.reset();
      await Promise.all([persistor.flush(), disk.answer()]);
      expect(storedName(disk)).to.equal("");
      app.store.dispatch({ type: "signIn", name: "second" });
      await Promise.all([persistor.flush(), disk.answer()]);
      expect(storedName(disk)).to.equal("second");
    });
  }

  it("does not bring the user back from a read that was under way", async () => {
    const disk = slowDisk();
    const { app, persistor } = open([fromReducer("user", persisted(disk))]);
    app.reset();
    await disk.answer();
    await Promise.all([persistor.flush(), disk.answer()]);
    expect([app.store.getState().user.name, storedName(disk)]).to.eql(["", ""]);
  });

  it("is restored by persistor.persist() when it is loaded late", async () => {
    const disk = slowDisk();
    const { app, persistor } = open([]);
    await app.load(fromReducer("user", persisted(disk)));
    persistor.persist();
    await disk.answer();
    await nextTask();
    expect(app.store.getState().user.name).to.equal("first");
  });
});
