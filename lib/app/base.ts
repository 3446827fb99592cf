// What every part of an app stands on. A part picks the members that it uses.
import type { Middleware } from "redux";
import { isThenable } from "../common/objects.js";
import type { Bindings } from "../container/bindings.js";
import type { Isolation } from "../container/markers.js";
import type { Instance } from "../container/records.js";
import type { Registry } from "../container/registry.js";
import type { Resolver } from "../container/resolver.js";
import { createStore, type ModularStore } from "../store/createStore.js";
import type { AppOptions } from "../types/index.js";
import type { Activity, Track } from "./activity.js";
import type { AppPhase } from "./appPhase.js";
import type { Faults } from "./faults.js";
import type { Fences } from "./fences.js";
import type { Isolator } from "./isolation.js";
import type { Turns } from "./turns.js";

export interface Base {
  phase: AppPhase;
  store: ModularStore;
  turns: Turns;
  faults: Faults;
  /** Makes `settle` wait for work. */
  track: Track;
  noteHook: Activity["noteHook"];
  fences: Fences;
  /** Tells the listeners of `onGraphChange`, when the store's subscribers are told. */
  graphChanged: () => void;
  registry: Registry;
  bindings: Bindings;
  resolver: Resolver;
  /** Nothing until the app has met an isolated reference, which is given here. */
  isolator: (isolation?: Isolation) => Isolator | undefined;
}

/** The store that an app's options describe. */
export function createAppStore(
  options: AppOptions,
  uses: Pick<Base, "faults" | "fences" | "track" | "isolator">,
): ModularStore {
  const {
    faults: { report, noteEscape },
    isolator,
    fences,
    track,
  } = uses;
  // Waiting on a promise marks it as handled, so only Redux Toolkit's own async thunks are tracked.
  // One of those rejects only if dispatching its outcome throws, and that fault must not be lost.
  const tracked = new WeakSet();
  const followThunks: Middleware = () => (next) => (action) => {
    let result: unknown;
    try {
      result = fences.pass(action, next);
    } catch (error) {
      throw isolator() && typeof action !== "function" ? noteEscape(error) : error;
    }
    if (isThenable(result) && "requestId" in result && !tracked.has(result)) {
      tracked.add(result);
      track(result.then(undefined, report), "an async thunk");
    }
    return result;
  };

  // `configureStore` reads only the options that it knows.
  const preloadedState = { ...options.preloadedState, ...options.snapshot?.state };
  return createStore({ ...options, preloadedState }, options, {
    firstMiddleware: followThunks,
    report,
    contain: (instance, error, source) => !!isolator()?.contain(instance as Instance, error, source),
  });
}
