import { createAsyncThunk } from "@reduxjs/toolkit";
import { expect } from "chai";
import { Modulist } from "redux-modulist";
import { sagas } from "redux-modulist/saga";
import { call, put, takeEvery } from "redux-saga/effects";
import { setTimeout as sleep } from "node:timers/promises";
import { counter, countOf, failure, gate, slowImport, throwing, useApps } from "./support.js";

describe("app.settle", () => {
  const { start, log, logged, faults } = useApps();
  const fetching = (fetch) => () =>
    Modulist({ name: "page", model: Modulist.model({ initialState: { n: 0 }, effects: { fetch } }) });

  it("waits for an effect and the saga worker that it sets off, and not for the idle watcher", async () => {
    const Page = fetching(() => sleep(5, { n: 1 }));
    function* watch() {
      yield takeEvery("page/fetch/fulfilled", function* () {
        yield put({ type: "detail/add", payload: yield call(sleep, 5, 7) });
      });
    }
    const Detail = counter("detail", [], { sagas: watch }, [sagas]);
    const app = await start({ modules: [Page, Detail] });
    app.bind(Page).actions.fetch();
    await app.settle();
    expect(countOf(app, Detail)).to.equal(7);
  });

  it("waits for a load, its didStart and an async thunk", async () => {
    const thunk = createAsyncThunk("x", async () => log.push(await sleep(5, "thunk")));
    const didStart = ({ dispatch }) => sleep(5).then(() => void dispatch(thunk()));
    const late = slowImport("late", logged("late", [], { didStart }));
    const app = await start();
    app.load(late.ref);
    late.arrive();
    await app.settle();
    expect(log.at(-1)).to.equal("thunk");
  });

  it("does not hide a reducer that throws on the outcome of an async thunk that it waits for", async () => {
    const thunk = createAsyncThunk("x", async () => 1);
    const picky = (state = 0, action) => (thunk.fulfilled.match(action) ? throwing("typo")() : state);
    const app = await start({ reducer: { picky } });
    app.store.dispatch((dispatch) => dispatch(thunk()));
    await app.settle();
    expect(faults().map(({ error }) => error.message)).to.eql(["typo"]);
  });

  it("times out, and says what is still busy", async () => {
    const Page = fetching(gate().wait);
    const app = await start({ modules: [Page] });
    app.bind(Page).actions.fetch();
    const error = await failure(app.settle({ timeout: 5 }));
    expect(error.code).to.equal("SETTLE_TIMEOUT");
    expect(error.message).to.include("page/fetch");
  });

  it("ends when the app is disposed", async () => {
    const app = await start({ modules: [logged("a", [], { didStart: gate().wait })] });
    const settling = app.settle({ timeout: Infinity }).then(() => "settled");
    await app.dispose();
    expect(await settling).to.equal("settled");
  });
});
