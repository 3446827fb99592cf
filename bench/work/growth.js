// Work on lists, and work that is in flight many times. Each runs at two sizes, to show how its cost grows.
import { setImmediate as nextTask } from "node:timers/promises";
import { createApp, effect, inject, keyed, Modulist, param } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { counter } from "../sides/modulist.js";

const Item = () => counter("item");
const Stored = () => counter("item", { persist: {} }, [persist]);

const listOf = (factory, size) => Array.from({ length: size }, (_, index) => keyed(factory, `k${index}`));
const entriesFor = (size) =>
  new Map(
    Array.from({ length: size }, (_, at) => [
      `modulist#item#k${at}`,
      '{"format":1,"version":1,"state":{"count":1}}',
    ]),
  );
const itemsOf = (app) => Object.values(app.store.getState()["item#"] ?? {});
const sumOf = (app) => itemsOf(app).reduce((sum, { count }) => sum + count, 0);

const storageOf = (texts) => ({
  getItem: (key) => texts.get(key),
  setItem: (key, text) => void texts.set(key, text),
  removeItem: (key) => void texts.delete(key),
});

/** `prepare(size)` gives an `app`, the `work` to time, and a `check` that must hold afterwards. */
const timing =
  (prepare) =>
  (_side, { length: size }, clock) => {
    let figures;
    return {
      async run(count) {
        for (let done = 0; done < count; done++) {
          const { app, work, check, measured } = await prepare(size);
          clock.start();
          await work();
          clock.stop(1);
          if (!check()) throw new Error("The work has not had its effect.");
          figures = measured?.();
          await app.dispose();
          await nextTask();
        }
      },
      finish: () => figures,
    };
  };

async function started(options) {
  const app = createApp(options);
  await app.start();
  return app;
}

export const keyedCalls = timing(async (size) => {
  const save = effect(async () => (state) => void state.count++, { key: (id) => id });
  const Rows = () =>
    Modulist({ name: "rows", model: Modulist.model({ initialState: { count: 0 }, effects: { save } }) });
  const app = await started({ modules: [Rows] });
  const { actions, values } = app.bind(Rows);
  const work = () => Promise.all(Array.from({ length: size }, (_, id) => actions.save(id)));
  return { app, work, check: () => values.count === size };
});

/** `act(app, refs)` is timed on an app in which every instance has counted one. */
const onInstances = (act, expected) =>
  timing(async (size) => {
    const refs = listOf(Item, size);
    const preloadedState = { "item#": Object.fromEntries(refs.map((_, at) => [`k${at}`, { count: 1 }])) };
    const app = await started({ preloadedState });
    const load = await app.load(refs);
    return { app, work: () => act(app, refs, load), check: () => sumOf(app) === expected * size };
  });

const half = (refs) => refs.slice(refs.length / 2);

export const resetHalf = onInstances((app, refs) => app.reset({ only: half(refs) }), 0.5);
export const restartHalf = onInstances((app, refs) => app.restart({ except: half(refs) }), 0.5);
export const snapshotHalf = onInstances((app, refs) => app.hydrate(app.snapshot({ only: half(refs) })), 1);
export const releaseList = onInstances((_app, _refs, { release }) => release(), 0);

export const loadStored = timing(async (size) => {
  const app = await started({ features: [persist.with({ storage: storageOf(entriesFor(size)) })] });
  return { app, work: () => app.load(listOf(Stored, size)), check: () => sumOf(app) === size };
});

/** A hundred widgets to a workspace. */
export const loadParams = timing(async (size) => {
  const Workspace = inject([param("ws")], () => counter("workspace"));
  const Widget = inject([Workspace, param("id")], () => counter("item"));
  const app = await started();
  const refOf = (_, at) => keyed(Widget, { ws: `w${Math.floor(at / 100)}`, id: `k${at % 100}` });
  return {
    app,
    work: () => app.load(Array.from({ length: size }, refOf)),
    check: () => itemsOf(app).length === size,
  };
});

export const newEntries = timing(async (size) => {
  const texts = new Map();
  let bytes = 0;
  const storage = {
    ...storageOf(texts),
    setItem: (key, text) => void ((bytes += text.length), texts.set(key, text)),
  };
  const app = await started({ features: [persist.with({ storage })] });
  async function work() {
    for (const ref of listOf(Stored, size)) {
      const { module, release } = await app.load(ref);
      app.store.dispatch(module.actions.added(1));
      release();
    }
  }
  return { app, work, check: () => texts.size > size, measured: () => ({ bytes }) };
});

/** One tab signs out. The other's handling of the events that a browser would send is timed. */
export const otherTab = timing(async (size) => {
  const texts = entriesFor(size);
  const events = [];
  let keys;
  function change(key, newValue = null) {
    events.push({ key, oldValue: texts.get(key) ?? null, newValue, storageArea: localStorage });
    if (newValue === null) texts.delete(key);
    else texts.set(key, newValue);
    keys = undefined;
  }
  const localStorage = {
    getItem: (key) => texts.get(key) ?? null,
    setItem: change,
    removeItem: change,
    key: (at) => (keys ??= [...texts.keys()])[at],
    get length() {
      return texts.size;
    },
  };
  function openTab() {
    Object.assign(globalThis, {
      window: Object.assign(new EventTarget(), { localStorage }),
      document: new EventTarget(),
    });
    return started({ modules: listOf(Stored, size) });
  }
  const [first, app] = [await openTab(), await openTab()];
  await first.restart();
  await first.dispose();
  const sent = events.map((event) => Object.assign(new Event("storage"), event));
  function work() {
    for (const event of sent) globalThis.window.dispatchEvent(event);
    return app.settle();
  }
  return { app, work, check: () => sumOf(app) === 0 };
});
