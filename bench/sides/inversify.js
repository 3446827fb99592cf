// A floor: the same graph bound and resolved in a bare container, with no slices and no store.
import { Container } from "inversify";
import { serializeState } from "./plain.js";

export const define = (plan) => plan;
export const pathOf = ({ key }) => [key];

export function create(plan) {
  const container = new Container({ jitless: true });
  const state = {};
  for (const { key, needs } of plan) {
    container
      .bind(key)
      .toDynamicValue(() => {
        for (const index of needs) container.get(plan[index].key);
        return { count: 0 };
      })
      .inSingletonScope();
    state[key] = container.get(key);
  }
  const store = { getState: () => state };
  return {
    store,
    adder:
      ({ key }) =>
      () =>
        container.get(key).count++,
    serialize: () => serializeState(store),
    dispose() {},
  };
}
