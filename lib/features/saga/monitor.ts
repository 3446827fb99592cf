import type { Middleware, UnknownAction } from "redux";
import type { SagaMonitor, Task } from "redux-saga";
import { effectTypes } from "redux-saga/effects";
import type { Effect } from "./effects.js";

/** A monitor is the only one to be shown a spawned task. This one passes every event on to the user's. */
export function watchSpawns(monitor: SagaMonitor | undefined, onSpawn: (task: Task) => void): SagaMonitor {
  const spawns = new Set<number>();
  return {
    rootSagaStarted: (event) => monitor?.rootSagaStarted?.(event),
    effectTriggered(event) {
      const effect = event.effect as Partial<Effect> | null | undefined;
      if (effect?.type === effectTypes.FORK && effect.payload?.detached) spawns.add(event.effectId);
      monitor?.effectTriggered?.(event);
    },
    effectResolved(id, result) {
      if (spawns.delete(id)) onSpawn(result as Task);
      monitor?.effectResolved?.(id, result);
    },
    effectRejected: (id, error) => monitor?.effectRejected?.(id, error),
    effectCancelled: (id) => monitor?.effectCancelled?.(id),
  };
}

/** The actions that are being dispatched, in any app, and the monitors that have been told of each. */
const told = /* @__PURE__ */ new Map<unknown, Set<SagaMonitor>>();

/** A child app shares its parent's monitor, and an action that crosses between them passes both stores. */
export const followAction: Middleware = () => (next) => (action) => {
  if (told.has(action)) return next(action);
  told.set(action, new Set());
  try {
    return next(action);
  } finally {
    told.delete(action);
  }
};

/** Tells a monitor of an action, once for each dispatch that `followAction` follows. */
export function announce(monitor: SagaMonitor, action: UnknownAction): void {
  const monitors = told.get(action);
  if (monitors?.has(monitor)) return;
  monitors?.add(monitor);
  monitor.actionDispatched?.(action);
}
