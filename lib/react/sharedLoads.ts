import { disabledError } from "../app/appPhase.js";
import type { AppForReact } from "../app/forReact.js";
import type { Load } from "../app/load.js";
import type { SharedRef } from "../container/markers.js";
import type { ModulistError } from "../errors.js";
import type { Ref } from "../types/index.js";
import { deferred, resourcesOf, type Resource } from "./resources.js";

/**
 * React renders again at once after an error, and must meet the same error then. A render that
 * comes later than this, in milliseconds, is an error boundary's retry and loads again.
 * It doubles with each such load, or a page that renders slower than this would load forever.
 */
const RETHROW_WINDOW = 250;

/** The one load, and so the one hold, that all components of an app share for a reference. */
export interface SharedLoad extends Resource {
  load: Load;
  /** When its error was last thrown to an error boundary. */
  thrownAt?: number | undefined;
  rethrowWindow: number;
  /** Changes whenever the outcome does. */
  version: () => unknown;
  retry: () => void;
  /** Throws to the nearest error boundary. */
  raise: (error: ModulistError) => never;
}

export type Outcome = { module: unknown; error?: undefined } | { module?: undefined; error: ModulistError };

const byApp = /* @__PURE__ */ new WeakMap<AppForReact, Map<string, SharedLoad>>();
const waits = /* @__PURE__ */ new WeakMap<Load, Promise<unknown>>();

/** Finds or starts the load for a render. Subscribers hear of it only after that render. */
export function sharedLoadOf(app: AppForReact, ref: SharedRef): SharedLoad {
  const loads = byApp.get(app) ?? new Map<string, SharedLoad>();
  byApp.set(app, loads);
  const id = app.registry.idOf(ref);
  const load = (): Load => deferred(app, () => app.load(ref));

  const shared: SharedLoad = loads.get(id) ?? {
    mounted: 0,
    expected: false,
    load: load(),
    rethrowWindow: RETHROW_WINDOW,
    drop: () => loads.get(id) === shared && loads.delete(id),
    version() {
      const { state, holds, error } = shared.load;
      return state === "ready" ? holds[0]?.instance : (error ?? state);
    },
    raise(error) {
      shared.thrownAt = performance.now();
      throw error;
    },
    retry() {
      if (shared.load.state !== "failed") return;
      shared.thrownAt = undefined;
      shared.load = load();
    },
  };
  loads.set(id, shared);
  if (shared.load.state === "failed") {
    const isLate =
      shared.thrownAt !== undefined && performance.now() - shared.thrownAt > shared.rethrowWindow;
    if (isLate) shared.rethrowWindow *= 2;
    if (isLate || app.app.status(ref as Ref) === "ready") shared.retry();
  }
  resourcesOf(app).touch(shared);
  return shared;
}

/** The module or the error. While there is neither, this suspends the component. */
export function outcomeOf(load: Load): Outcome {
  if (load.error) return { error: load.error };
  const instance = load.state === "ready" && load.holds[0]?.instance;
  if (instance) return instance.enabled ? { module: instance.value } : { error: disabledError(instance) };
  const wait = waits.get(load) ?? load.promise.catch(() => undefined);
  waits.set(load, wait);
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- the way to suspend that React 18 and 19 share
  throw wait;
}
