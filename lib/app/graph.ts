import { addTo } from "../common/objects.js";
import { nameOf } from "../container/instance.js";
import type { Instance } from "../container/records.js";
import type { App, AppGraph, GraphInstance } from "../types/index.js";
import { statusOf, type AppPhase } from "./appPhase.js";
import type { Faults } from "./faults.js";

export function describeGraph(
  all: readonly Instance[],
  app: AppPhase,
  idOf: (instance: Instance) => string,
): AppGraph {
  const instances = all.map((instance): GraphInstance => {
    const { info, fromParent, registration, run } = instance;
    return {
      id: idOf(instance),
      label: nameOf(instance),
      type: info ? "module" : fromParent ? "parent" : registration?.constant ? "value" : "service",
      status: instance.enabled ? statusOf(instance, app) : "disabled",
      kinds: info?.features.map(({ kind }) => kind.feature) ?? [],
      holders: [...instance.holds].map(({ by }) => by),
      statePath: info?.reducer && info.path ? [...info.path] : null,
      startTime: run && instance.phase === "running" ? run.time : null,
    };
  });
  const edges = all.flatMap((from) =>
    from.edges.map(({ to, type }) => ({ from: idOf(from), to: idOf(to), type })),
  );
  return { instances, edges };
}

/** The listeners of `onGraphChange`, and the function that tells them. They are told when the store's subscribers are. */
export function createGraphListeners(
  notify: (listener: () => void) => void,
  { attempt }: Faults,
): [subscribe: App["onGraphChange"], changed: () => void] {
  const listeners = new Set<() => void>();
  const emit = (): void => listeners.forEach((listener) => void attempt(listener));
  return [(listener) => addTo(listeners, () => listener()), () => void (listeners.size && notify(emit))];
}
