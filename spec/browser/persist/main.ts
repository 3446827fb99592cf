import * as devalue from "devalue";
import { del, get, keys, set } from "idb-keyval";
import { createApp, lazy, Modulist } from "redux-modulist";
import { persist } from "redux-modulist/persist";

const model = Modulist.model({
  initialState: { lines: [] },
  reducers: { add: (state, { payload }) => void state.lines.push(payload) },
});
const stored = (name: string) => () => Modulist({ name, model, persist: {} }, [persist]);

const indexedDb = { storage: { getItem: get, setItem: set, removeItem: del }, serializer: devalue };
const Fields = () =>
  Modulist(
    {
      name: "fields",
      reducers: (state = {}, { type, key }: any) => (type === "put" ? { ...state, [key]: true } : state),
      lifecycle: { init: () => void starts++ },
      persist: {},
    },
    [persist],
  );
let starts = 0;
const faults: string[] = [];
const app = createApp({
  modules: [
    stored("cart"),
    stored("theme"),
    Fields,
    () => Modulist({ name: "notes", model }),
    lazy("drafts", async () => stored("drafts")),
  ],
  features: [location.search === "?indexedDB" ? persist.with(indexedDb) : persist],
  onError: (error) => faults.push((error as Error).name),
});

let writes = 0;
const { setItem } = Storage.prototype;
Storage.prototype.setItem = function (...args) {
  writes++;
  setItem.apply(this, args);
};

await app.start();
Object.assign(window, {
  app,
  faults,
  starts: () => starts,
  put: (key: string) => app.store.dispatch({ type: "put", key }),
  fieldsOf: () => app.store.getState().fields,
  indexedKeys: keys,
  countWrites: () => writes,
  flush: app.feature(persist).flush,
  add: (name: string, line: unknown) => app.bind<any>(name).actions.add(line),
  linesOf: (name: string) => app.bind<any>(name).values.lines,
});
