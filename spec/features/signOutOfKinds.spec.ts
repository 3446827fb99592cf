import { createApi } from "@reduxjs/toolkit/query";
import { expect } from "chai";
import { createLogic } from "redux-logic";
import { fromApi, keyed, listeners, Modulist } from "redux-modulist";
import { logic } from "redux-modulist/logic";
import { sagas } from "redux-modulist/saga";
import { put, takeEvery } from "redux-saga/effects";
import { useCleanConsole } from "../support/console.js";
import { deferred, sleep, startedApp } from "./optIn.js";

/** A module whose saga, logic and listener each store one answer. */
const asking = (name, answer) => () =>
  Modulist(
    {
      name,
      model: Modulist.model({ initialState: { saga: "", logic: "", listener: "" } }),
      *sagas({ actions }) {
        yield takeEvery("ask", function* () {
          yield put(actions.setSaga(yield answer));
        });
      },
      logic: ({ actions }) => [createLogic({ type: "ask", process: () => answer.then(actions.setLogic) })],
      listeners:
        ({ actions }) =>
        (listen) =>
          listen({
            type: "ask",
            effect: async (_action, api) => api.dispatch(actions.setListener(await answer)),
          }),
    },
    [sagas, logic, listeners],
  );

describe("signing out of sagas, logic, listeners and an API together", () => {
  useCleanConsole();

  it("drops their answers in keyed instances and child apps, spares an excepted module, and asks again", async () => {
    const { promise, resolve } = deferred();
    const [Mail, Theme] = [asking("mail", promise), asking("theme", promise)];
    const api = createApi({
      baseQuery: async () => ({ data: await promise }),
      endpoints: (build) => ({ me: build.query({ query: () => "" }) }),
    });
    const { app, faults } = await startedApp({ modules: [keyed(Mail, "a"), Theme] });
    const child = app.child({ modules: [Mail, fromApi(api)] });
    await child.start();
    const settle = () => Promise.all([app.settle(), child.settle()]);
    const answers = () =>
      JSON.stringify([app.store.getState(), child.store.getState()]).split("answer").length - 1;
    function ask() {
      child.store.dispatch({ type: "ask" });
      child.store.dispatch(api.endpoints.me.initiate());
    }

    ask();
    await sleep(1);
    app.reset({ except: [Theme] });
    resolve("answer");
    await settle();
    expect(app.store.getState().theme).to.eql({ saga: "answer", logic: "answer", listener: "answer" });
    expect(answers()).to.equal(3);

    ask();
    await settle();
    expect([answers(), faults]).to.eql([10, []]);
    await app.dispose();
  });
});
