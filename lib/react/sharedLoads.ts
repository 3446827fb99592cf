import { disabledError } from "../app/base.js";
import type { AppForReact } from "../app/forReact.js";
import type { Load } from "../app/load.js";
import type { ModulistError } from "../common/errors.js";
import { bareOf, isolationIn, keyOf, textOf, type SharedRef } from "../container/markers.js";
import { afterEarlierApps } from "./remadeApps.js";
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
  /** Whether this load has failed, and another has brought the module since. The next render then loads again. */
  isBack?: () => boolean;
  /** Throws to the nearest error boundary. */
  raise: (error: ModulistError) => never;
}

export type Outcome = { module: unknown; error?: undefined } | { module?: undefined; error: ModulistError };

const byApp = /* @__PURE__ */ new WeakMap<AppForReact, Map<unknown, SharedLoad>>();
const waits = /* @__PURE__ */ new WeakMap<Load, Promise<unknown>>();

/**
 * Components share a load if its id is the same, so the id must not change while the load lasts. Which params a module
 * needs is known only once all its code is here. So a module that is ready goes by its instance, and any other by all
 * the values that were given.
 */
function idOfLoad(app: AppForReact, ref: SharedRef): string {
  const [key, isolation] = [keyOf(ref), isolationIn(ref)];
  // A hold is isolated or it is not, so such loads are not shared with the others.
  const kind = isolation ? (isolation.isInherited ? "~" : "!") : "";
  if (typeof key !== "object") return kind + app.registry.idOf(ref);
  const loads = byApp.get(app);
  const byValues = `${kind}${app.registry.register(bareOf(ref)).number}${textOf(key)}`;
  if (loads?.has(byValues)) return byValues;
  const byInstance = `${kind}=${app.registry.idOf(ref)}`;
  return loads?.has(byInstance) || app.app.status(ref) === "ready" ? byInstance : byValues;
}

/** Finds or starts the load of a reference for a render. Subscribers hear of it only after that render. */
export function sharedLoadOf(app: AppForReact, ref: SharedRef): SharedLoad {
  const shared = share(app, idOfLoad(app, ref), bareOf(ref), () => app.load(ref));
  shared.isBack ??= () => shared.load.state === "failed" && app.app.status(ref) === "ready";
  if (shared.isBack()) shared.retry();
  return shared;
}

/** The same for any load. `id` names it within this app, and `subject` is the same object for another app. */
export function share(app: AppForReact, id: unknown, subject: object, begin: () => Load): SharedLoad {
  const loads = byApp.get(app) ?? new Map<unknown, SharedLoad>();
  byApp.set(app, loads);
  let shared = loads.get(id);
  if (!shared) {
    const [made, forget] = afterEarlierApps<SharedLoad>(app, subject, (earlier) =>
      createShared(() => deferred(app, begin), earlier?.load.state === "failed" ? earlier : undefined),
    );
    made.drop = () => {
      forget?.();
      if (loads.get(id) === made) loads.delete(id);
    };
    loads.set(id, (shared = made));
  }
  if (shared.thrownAt !== undefined && performance.now() - shared.thrownAt > shared.rethrowWindow) {
    shared.rethrowWindow *= 2;
    shared.retry();
  }
  resourcesOf(app).touch(shared);
  return shared;
}

/** `failed` is the load of an app that React has thrown away. Its error is still to be shown. */
function createShared(load: () => Load, failed: SharedLoad | undefined): SharedLoad {
  const shared: SharedLoad = {
    mounted: 0,
    expected: false,
    load: failed ? { ...failed.load, holds: [] } : load(),
    thrownAt: failed?.thrownAt,
    rethrowWindow: failed?.rethrowWindow ?? RETHROW_WINDOW,
    drop: () => undefined,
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
  return shared;
}

/** The module or the error. While there is neither, this suspends the component. */
export function outcomeOf(load: Load): Outcome {
  if (load.error) return { error: load.error };
  const instance = load.state === "ready" && load.holds[0]?.instance;
  if (instance) return instance.enabled ? { module: instance.value } : { error: disabledError(instance) };
  return waitFor(load);
}

/** Suspends the component until the load has ended. */
export function waitFor(load: Load): never {
  const wait = waits.get(load) ?? load.promise.catch(() => undefined);
  waits.set(load, wait);
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- the way to suspend that React 18 and 19 share
  throw wait;
}
