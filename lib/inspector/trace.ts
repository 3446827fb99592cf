import { isAction, type UnknownAction } from "redux";
import type { AppForReact } from "../app/forReact.js";
import { pathOf } from "../app/snapshot/state.js";
import { describe, fail } from "../common/errors.js";
import { addTo, read, valueAt } from "../common/objects.js";
import { actAs, originOf, type Origin } from "../common/origins.js";
import { soon } from "../common/timers.js";
import type { App, Undo } from "../types/index.js";
import { internalsOf } from "./internals.js";

/** One action that has reached the reducers. */
export interface TraceEntry {
  /** Rises with each action. */
  id: number;
  action: UnknownAction;
  /** The instances whose own state it has changed. */
  changed: string[];
  /** The module and feature that dispatched it, if one did. Only a development build knows. */
  by?: { module: string; feature: string };
  /** The `id` of the action that led to it. Only a development build knows. */
  cause?: number;
}

/** An entry, and the root states around it. */
export type Listener = (entry: TraceEntry, before: unknown, after: unknown) => void;

const listenersOf = /* @__PURE__ */ new WeakMap<AppForReact, Set<Listener>>();

/** One count for all apps, since an action in a scope may cause one in its parent. */
let lastId = 0;

function changedBy(
  { modules }: AppForReact,
  action: UnknownAction,
  before: unknown,
  after: unknown,
): string[] {
  if (before === after) return [];
  const isChanged = (path: readonly string[]): boolean => valueAt(before, path) !== valueAt(after, path);
  const changed = [...modules].filter(([, { info }]) => info?.reducer && info.path && isChanged(info.path));
  const left = action.type === "@modulist/unload" ? (read(action.payload, "instances") as string[]) : [];
  return [...changed.map(([name]) => name), ...left.filter((name) => isChanged(pathOf(name)))];
}

function observe(app: AppForReact, listeners: Set<Listener>): void {
  /** The dispatches under way, innermost last. */
  const open: { id: number; origin: Origin; isReduced?: true }[] = [];
  /** Listeners hear of the actions in the order of their reducing, when the outermost dispatch has ended. */
  const ended: Parameters<Listener>[] = [];
  let isTelling = false;

  function tell(): void {
    if (isTelling) return;
    isTelling = true;
    for (let next; (next = ended.shift());) {
      for (const listener of [...listeners])
        void app.faults.attempt(() => listener(...next), { feature: "trace" });
    }
    isTelling = false;
  }

  app.store.observe({
    dispatch(action, next) {
      if (!isAction(action)) return next(action);
      const id = ++lastId;
      open.push({ id, origin: originOf() });
      try {
        return actAs({ cause: id }, () => next(action));
      } finally {
        open.pop();
        if (!open.length) tell();
      }
    },
    reduced(action, before, after) {
      const dispatch = open[open.length - 1];
      // A middleware may pass an action on late, or pass on several. Time travel replays many with no dispatch at all.
      const isOwn = dispatch && !dispatch.isReduced;
      const { by, cause } = isOwn ? dispatch.origin : originOf();
      if (dispatch) dispatch.isReduced = true;
      else if (!ended.length) soon(tell);
      const entry: TraceEntry = {
        id: isOwn ? dispatch.id : ++lastId,
        action,
        changed: changedBy(app, action, before, after),
        ...(by?.module !== undefined && { by: { module: by.module, feature: by.feature ?? "" } }),
        ...(cause !== undefined && { cause }),
      };
      ended.push([entry, before, after]);
    },
  });
}

export function follow(app: AppForReact, listener: Listener): Undo {
  const listeners = listenersOf.get(app) ?? new Set();
  listenersOf.set(app, listeners);
  if (!listeners.size) observe(app, listeners);
  const remove = addTo(listeners, listener);
  return () => {
    remove();
    if (!listeners.size) app.store.observe(undefined);
  };
}

/** Calls back after each action, with what it changed and what led to it. Returns the function that ends this. */
export function trace(app: App<unknown>, listener: (entry: TraceEntry) => unknown): Undo {
  const internals = internalsOf(app, "trace()");
  if (typeof listener !== "function")
    fail("BAD_ARGUMENT", `After the app, trace() takes a function, got ${describe(listener)}.`);
  return follow(internals, (entry) => listener(entry));
}
