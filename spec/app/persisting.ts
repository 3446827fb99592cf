import { persistReducer, persistStore } from "redux-persist";
import { flush, gate } from "./support.js";

/** An app on real redux-persist, whose storage answers when the spec calls `rehydrate`. */
export async function startPersisted(start, text, options = {}, settings = {}) {
  const reading = gate();
  const storage = {
    getItem: reading.wait,
    setItem: async (_key, value) => void (text = value),
    removeItem: async () => void (text = undefined),
  };
  const config = { key: "root", storage, blacklist: ["@modulist"], timeout: 0, ...settings };
  const app = await start({
    wrapReducer: (reducer) => persistReducer(config, reducer),
    middleware: (getDefault) => getDefault({ serializableCheck: false }),
    ...options,
  });
  const persistor = persistStore(app.store);
  return {
    app,
    async rehydrate(error?) {
      if (error) reading.fail(error);
      else reading.open(text);
      await flush();
    },
    async stored() {
      await persistor.flush();
      const { _persist, ...texts } = JSON.parse(text);
      return Object.fromEntries(Object.entries(texts).map(([key, value]) => [key, JSON.parse(value)]));
    },
  };
}
