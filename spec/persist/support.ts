import { setImmediate as nextTask } from "node:timers/promises";
import { expect } from "chai";
import { createApp, Modulist } from "redux-modulist";
import { persist } from "redux-modulist/persist";

export { nextTask };

export const CART = "modulist#cart";

export const entry = (state, version = 1) => JSON.stringify({ format: 1, version, state });

export const cartModel = Modulist.model({
  initialState: { lines: [], coupon: "" },
  reducers: { add: (state, { payload }) => void state.lines.push(payload) },
});

export const cartWith =
  (declaration = {}, more = {}) =>
  () =>
    Modulist({ name: "cart", model: cartModel, persist: declaration, ...more }, [persist]);

export const Cart = cartWith();

/** A storage that cannot list its keys. After `slow()`, each call waits for `answer()`, and reads give what was there when asked. */
export function createDisk(entries = {}) {
  const texts = new Map<string, string>(Object.entries(entries));
  const waiting = [];
  const writes = [];
  let isSlow = false;
  const inTime = (work) => (isSlow ? new Promise((go) => waiting.push(go)).then(work) : work());
  return {
    texts,
    writes,
    getItem(key) {
      const text = texts.get(key);
      return inTime(() => text);
    },
    setItem: (key, text) => inTime(() => void (writes.push(key), texts.set(key, text))),
    removeItem: (key) => inTime(() => void texts.delete(key)),
    slow: () => void (isSlow = true),
    /** Answers one of the calls that are waiting, by default the oldest. */
    async answerOne(at = 0) {
      waiting.splice(at % waiting.length, 1)[0]?.();
      await nextTask();
    },
    /** Answers the newest call first, until none is left. */
    async answer() {
      for (await nextTask(); waiting.length; await nextTask()) waiting.pop()();
    },
    stateAt: (key) => JSON.parse(texts.get(key) ?? "{}").state,
  };
}

/** Call inside a `describe`. Apps are disposed after each test, and a fault that the test has not taken fails it. */
export function useApps() {
  const apps = [];
  const faults = [];
  afterEach("dispose the apps", () => {
    for (const app of apps.splice(0)) void app.dispose();
    expect(faults.splice(0)).to.eql([]);
  });

  function make(storage, modules = [Cart], { serializer, prefix, ...options }: any = {}) {
    const features = [persist.with({ storage, serializer, prefix })];
    const onError = (error, source) => faults.push({ error, ...source });
    const app = createApp({ modules, features, onError, ...options });
    apps.push(app);
    return app;
  }
  return {
    make,
    async start(...args: Parameters<typeof make>) {
      const app = make(...args);
      await app.start();
      return app;
    },
    takeFaults: () => faults.splice(0),
  };
}

export const flush = (app) => app.feature(persist).flush();
export const add = (app, line, ref: any = "cart") => app.bind(ref).actions.add(line);
export const cartOf = (app) => app.store.getState().cart;

/** A cart whose `edit` runs any function on its draft. */
export const editable = (initialState, declaration = {}) => {
  const reducers = {
    edit: {
      prepare: (run) => ({ payload: edits.push(run) - 1 }),
      reducer: (state, { payload }) => void edits[payload](state),
    },
  };
  return cartWith(declaration, { model: Modulist.model({ initialState, reducers }) });
};
const edits = [];
export const edit = (app, run) => app.bind("cart").actions.edit(run);
