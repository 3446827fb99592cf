import { createApi } from "@reduxjs/toolkit/query";
import { act, render } from "@testing-library/react";
import { expect } from "chai";
import { createLogic } from "redux-logic";
import {
  AppProvider,
  AppScope,
  effect,
  fromApi,
  inject,
  keyed,
  lazy,
  listeners,
  Modulist,
  own,
  useApp,
} from "redux-modulist";
import { logic } from "redux-modulist/logic";
import { sagas } from "redux-modulist/saga";
import { call, put, takeEvery } from "redux-saga/effects";
import { useDom } from "../support/dom.js";
import { flush, gate, useApps } from "./support.js";

const notes = (name, needs = [], config = {}) =>
  inject(needs, () => Modulist({ name, model: Modulist.model({ initialState: { text: "" } }), ...config }));

/** A module that answers "ask" in an effect, a saga, a logic and a listener, each once `answer` has settled. */
const worker = (answer) => () =>
  Modulist(
    {
      name: "worker",
      model: Modulist.model({
        initialState: { effect: "", queued: "", saga: "", logic: "", listener: "" },
        effects: {
          ask: async () => ({ effect: `${await answer}effect` }),
          queue: effect(async () => ({ queued: `${await answer}queued` }), { overlap: "queue" }),
          refuse: effect((text) => Promise.reject(new Error(text)), { key: (text) => `${text} key` }),
        },
      }),
      *sagas({ actions }) {
        yield takeEvery("ask", function* () {
          yield put(actions.setSaga(`${yield call(() => answer)}saga`));
        });
      },
      logic: ({ actions }) => [
        createLogic({ type: "ask", process: async () => actions.setLogic(`${await answer}logic`) }),
      ],
      listeners:
        ({ actions }) =>
        (listen) =>
          listen({
            type: "ask",
            effect: async (_, api) => api.dispatch(actions.setListener(`${await answer}listener`)),
          }),
    },
    [sagas, logic, listeners],
  );

describe("a sign-out", () => {
  useDom();
  const { start, faults } = useApps();
  const PLACES = [
    ...[
      "plain",
      "preloaded",
      "loaded",
      "keyed",
      "owned",
      "retained",
      "retainedKeyed",
      "retainedOwned",
      "waiting",
    ],
    ...["child", "tracked", "mounted", "kept", "keptInKept", "keptInMounted", "cached", "requested"],
    ...["failure", "failure key", "effect", "queued", "saga", "logic", "listener"],
  ];

  /** Plants "secret:PLACE" in every place, calls `signOut`, lets all work end, and reports what can still be found. */
  async function visit(signOut) {
    const answer = gate();
    const [Theme, Field, Draft] = [notes("ui.theme"), notes("field"), notes("ui.draft")];
    const [Profile, Inbox] = [
      notes("ui.profile", [own(Field)]),
      notes("inbox", [own(Field)], { retain: true }),
    ];
    const Orders = lazy("orders", async () => notes("orders"));
    const Worker = worker(answer.promise);
    const api = createApi({
      baseQuery: async (place) => ({
        data: `${place === "cached" ? "secret:" : await answer.promise}${place}`,
      }),
      endpoints: (build) => ({ get: build.query({ query: (place) => place }) }),
    });
    const app = await start({
      modules: [Theme, Profile, keyed(Draft, "ui.theme"), Orders, Worker, fromApi(api)],
      reducer: { plain: (state = "", { type, payload }) => (type === "plain" ? payload : state) },
      snapshot: { version: 1, loaded: [], state: { orders: { text: "secret:waiting" } } },
      preloadedState: { forgotten: "secret:preloaded" },
    });
    const plant = (where, ref, place) => act(() => void where.bind(ref).actions.setText(`secret:${place}`));

    app.bind(Theme).actions.setText("dark");
    app.store.dispatch({ type: "plain", payload: "secret:plain" });
    plant(app, Profile, "loaded");
    plant(app, "field#ui.profile", "owned");
    plant(app, keyed(Draft, "ui.theme"), "keyed");
    const { release } = await app.load([Inbox, keyed(Inbox, "ui.theme")]);
    plant(app, Inbox, "retained");
    plant(app, keyed(Inbox, "ui.theme"), "retainedKeyed");
    plant(app, "field#inbox", "retainedOwned");
    release();

    const Shared = notes("shared");
    await app.load(Shared);
    const child = app.child({ modules: [notes("dialog", [Shared, Theme])] });
    plant(child, "dialog", "child");
    plant(app, Shared, "tracked");

    const scopes = {};
    const Capture = ({ id }) => void (scopes[id] = useApp());
    const scope = (id, inner = null) => (
      <AppScope key={id} id={id} persist modules={[Draft]}>
        <Capture id={id} />
        {inner}
      </AppScope>
    );
    const page = (isFull) => (
      <AppProvider app={app}>
        {scope("mounted", isFull && scope("keptInMounted"))}
        {isFull && scope("kept", scope("keptInKept"))}
      </AppProvider>
    );
    const { rerender } = render(page(true));
    for (const id of Object.keys(scopes)) plant(scopes[id], Draft, id);
    rerender(page(false));
    await act(flush);

    const { actions } = app.bind(Worker);
    await app.store.dispatch(api.endpoints.get.initiate("cached"));
    await actions.refuse("secret:failure").catch(() => faults());
    void [actions.ask(), actions.queue(), actions.queue()];
    app.store.dispatch(api.endpoints.get.initiate("requested"));
    app.store.dispatch({ type: "ask" });
    await flush();

    act(() => void signOut(app, Theme));
    answer.open("secret:");
    await act(() => app.settle());
    await app.load([Orders, Inbox, keyed(Inbox, "ui.theme")]);
    rerender(page(true));
    await act(flush);

    const states = [app, child, ...Object.values(scopes)].map((each) => each.store.getState());
    const text = JSON.stringify([states, app.snapshot(), app.graph()]);
    return {
      found: [...new Set([...text.matchAll(/secret:([\w ]+)/g)].map(([, place]) => place))],
      themes: [app, child].map((each) => each.bind(Theme).values.text),
    };
  }

  it("is needed: without one, the marker is found in every place", async () => {
    expect((await visit(() => {})).found).to.have.members(PLACES);
  });

  for (const [what, entry] of [
    ["a factory", (Theme) => Theme],
    ["a name", () => "ui.theme"],
  ]) {
    it(`leaves nothing of the user but the exception, given as ${what}`, async () => {
      const left = await visit((app, Theme) => app.reset({ except: [entry(Theme)] }));
      expect(left).to.eql({ found: [], themes: ["dark", "dark"] });
    });
  }

  it("leaves nothing at all with no exception", async () => {
    expect(await visit((app) => app.reset())).to.eql({ found: [], themes: ["", ""] });
  });

  it("has changed nothing, and ended no work, if it is refused", async () => {
    const { found } = await visit((app, Theme) => {
      const Unfetched = lazy("unfetched", gate().wait);
      for (const lists of [
        { except: [Theme, Unfetched] },
        { only: ["worker", undefined] },
        { but: [Theme] },
      ]) {
        expect(() => app.reset(lists)).to.throw(/NOT_LOADED|UNDEFINED_DEPENDENCY|BAD_ARGUMENT/);
      }
      expect(() => app.reset(Unfetched)).to.throw("NOT_LOADED");
    });
    expect(found).to.have.members(PLACES);
  });

  it("reaches a listed module in every scope, mounted or kept, and no other", async () => {
    const { found } = await visit((app) => app.reset({ only: ["ui.draft"] }));
    const gone = PLACES.filter((place) => !found.includes(place));
    expect(gone).to.eql(["keyed", "mounted", "kept", "keptInKept", "keptInMounted"]);
  });
});
