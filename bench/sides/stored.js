import { inject } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { counter, create as createWith } from "./modulist.js";

export function define(plan) {
  const factories = [];
  for (const { path, needs } of plan) {
    const dependencies = needs.map((index) => factories[index]);
    factories.push(inject(dependencies, () => counter(path.join("."), { persist: {} })));
  }
  return factories;
}

export async function create(factories) {
  const texts = new Map();
  let writes = 0;
  const storage = {
    getItem: (key) => texts.get(key),
    setItem: (key, text) => void (writes++, texts.set(key, text)),
    removeItem: (key) => void texts.delete(key),
  };
  const made = await createWith(factories, [persist.with({ storage })]);
  return {
    ...made,
    flush: made.feature(persist).flush,
    writes: () => writes,
    storedCount: ({ path }) => JSON.parse(texts.get(`modulist#${path.join(".")}`)).state.count,
  };
}
