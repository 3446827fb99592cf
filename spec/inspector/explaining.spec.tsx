import { fireEvent, screen, within } from "@testing-library/react";
import { expect } from "chai";
import { createLogic } from "redux-logic";
import {
  inject,
  isolated,
  listeners,
  middleware,
  ModuleLoader,
  Modulist,
  useModule,
  useModuleState,
  useValues,
  watch,
  watchers,
} from "redux-modulist";
import { Inspector, trace } from "redux-modulist/inspector";
import { logic } from "redux-modulist/logic";
import { sagas } from "redux-modulist/saga";
import { delay, put, takeEvery } from "redux-saga/effects";
import { add, counter, failure, flush, throwing, useApps } from "../app/support.js";
import { useStage } from "../react/stage.js";
import { useCleanConsole } from "../support/console.js";

const [Source, Target] = [counter("source"), counter("target")];
const echo = { type: "target/add", payload: 1 };

describe("trace", () => {
  useCleanConsole();
  const { start, faults } = useApps();

  async function traced(modules) {
    const app = await start({ modules: [Source, Target, ...modules] });
    const entries = [];
    return { app, entries, end: trace(app, (entry) => entries.push(entry)) };
  }

  const FEATURES = {
    sagas: [
      sagas,
      function* () {
        yield takeEvery("source/add", function* () {
          yield delay(1);
          yield put(echo);
        });
      },
    ],
    listeners: [
      listeners,
      () => (listen) =>
        listen({
          type: "source/add",
          effect: async (_, api) => void (await api.delay(1), api.dispatch(echo)),
        }),
    ],
    logic: [logic, [createLogic({ type: "source/add", process: () => echo })]],
    middleware: [
      middleware,
      () => (api) => (next) => (action) =>
        [next(action), action.type === "source/add" && api.dispatch(echo)][0],
    ],
    watchers: [
      watchers,
      () => ({
        count: watch(
          (root: any) => root.source.count,
          () => current.store.dispatch(echo),
        ),
      }),
    ],
  };
  let current;
  for (const [feature, [kind, declaration]] of Object.entries<any>(FEATURES)) {
    it(`names a module's ${feature} as who dispatched, and the action that led to it`, async () => {
      const { app, entries } = await traced([
        () => Modulist({ name: "relay", [feature]: declaration }, [kind]),
      ]);
      current = app;
      add(app, Source);
      await app.settle();
      const [{ id }] = entries;
      expect(entries).to.eql([
        { id, action: { type: "source/add", payload: 1 }, changed: ["source"] },
        { id: id + 1, action: echo, changed: ["target"], by: { module: "relay", feature }, cause: id },
      ]);
    });
  }

  it("follows a hook through a thunk and an effect, across their awaits", async () => {
    const { app, entries } = await traced([]);
    const model = Modulist.model({ initialState: {}, effects: { fetch: async () => {} } });
    const lifecycle = ({ actions }) => ({
      init: ({ dispatch }) => dispatch(async (send) => (await flush(), send(echo), send(actions.fetch()))),
    });
    await app.load(() => Modulist({ name: "late", model, lifecycle }));
    expect(entries.map(({ action, by }) => [action.type, by?.feature])).to.eql([
      ["@modulist/load", undefined],
      ["target/add", "lifecycle"],
      ["late/fetch/pending", "effects"],
      ["late/fetch/fulfilled", "effects"],
    ]);
  });

  it("reports a listener that throws, ends with its undo, and refuses what is no app", async () => {
    const { app, entries, end } = await traced([]);
    const endOther = trace(app, throwing("Oops"));
    add(app, Source);
    end();
    endOther();
    add(app, Source);
    expect([entries.length, faults().length]).to.eql([1, 1]);
    expect((await failure(() => trace({} as any, () => {}))).code).to.equal("BAD_ARGUMENT");
  });
});

describe("the inspector", () => {
  const { start, mount, step, until } = useStage({ acts: true });
  const group = (name) => screen.getByRole("group", { name }).textContent;
  const select = (name) =>
    step(() => void fireEvent.click(screen.getByRole("option", { name: new RegExp(`^${name}`) })));

  function Count() {
    return useValues(useModule<any>(Target)).count;
  }
  function Parity() {
    return String(useModuleState(useModule<any>(Target), ({ count }: any) => count % 2));
  }
  const Relay = () =>
    Modulist(
      {
        name: "relay",
        listeners: () => (listen) =>
          listen({ type: "source/add", effect: (_, api) => void api.dispatch(echo) }),
      },
      [listeners],
    );
  const Watching = inject([Target], (target: any) =>
    Modulist({ name: "watching", watchers: () => ({ total: watch(target.selectors.count, () => {}) }) }, [
      watchers,
    ]),
  );

  it("says why a state changed, and whom that woke", async () => {
    const app = await start({ modules: [Source, Target, Relay, Watching] });
    await mount(
      app,
      <>
        <Inspector />
        <Count />
        <Parity />
      </>,
    );
    await step(() => add(app, Source));
    await select("target");
    expect(group("Recent actions")).to.include("target/add").and.not.include("source/add");
    await step(() => void fireEvent.click(screen.getByRole("button", { name: "target/add" })));
    expect(["By", "Caused by", "Changed"].map(group)).to.eql([
      "Byrelay, listeners",
      "Caused bysource/add",
      "Changedtarget.count: 0 → 1",
    ]);
    for (const who of ["<Count>", "<Parity>", "watcher total of watching"])
      expect(group("Woke")).to.include(`${who} reads target`);
  });

  it("keeps a bounded history", async () => {
    const app = await start({ modules: [Source] });
    await mount(app, <Inspector />);
    await step(() => Array.from({ length: 300 }, () => add(app, Source)));
    expect(
      within(screen.getByRole("group", { name: "Recent actions" })).getAllByRole("button"),
    ).to.have.length(50);
  });

  it("says who holds an instance", async () => {
    const app = await start();
    const openTarget = () => app.load(Target);
    await openTarget();
    await mount(
      app,
      <>
        <Inspector />
        <Count />
        <ModuleLoader module={Target}>shown</ModuleLoader>
      </>,
    );
    await select("target");
    expect(group("Held by"))
      .to.match(/openTarget \(explaining.spec.tsx:\d+\)/)
      .and.include("<Count>")
      .and.include("<ModuleLoader>");
  });

  it("shows a read of a module that the reader does not inject", async () => {
    const Peeking = () => Modulist({ name: "peeking", views: Count });
    const app = await start({ modules: [Target, Watching] });
    await mount(
      app,
      <>
        <Inspector />
        <ModuleLoader module={Peeking} />
      </>,
    );
    await select("target");
    await until(() => screen.queryByRole("group", { name: "Read without injection by" }));
    expect(group("Read without injection by"))
      .to.match(/peeking$/)
      .and.not.include("watching");
  });

  it("shows an isolated module's error", async () => {
    const app = await start({
      modules: [isolated(counter("plugin", [], { lifecycle: { init: throwing("<b>No key</b>") } }))],
    });
    await mount(app, <Inspector />);
    expect(group("Isolated and failed")).to.include("plugin").and.include("<b>No key</b>");
  });
});
