// What every part of an app stands on. A part picks the members that it uses.
import type { Middleware } from "redux";
import { DEV } from "../common/development.js";
import { ModulistError, type FaultSource } from "../common/errors.js";
import { isThenable } from "../common/objects.js";
import type { Pending } from "../common/steps.js";
import type { Bindings } from "../container/bindings.js";
import { nameOf } from "../container/instance.js";
import type { Isolation, SharedRef } from "../container/markers.js";
import type { Hold, Instance, Run } from "../container/records.js";
import type { Registry } from "../container/registry.js";
import type { Resolver } from "../container/resolver.js";
import { createStore, type ModularStore } from "../store/createStore.js";
import type { AppOptions, LoadStatus } from "../types/index.js";
import type { Activity, Track } from "./activity.js";
import type { Faults } from "./faults.js";
import type { Fences } from "./fences.js";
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

export interface Failure {
  /** The isolated reference that brings it back. */
  ref: SharedRef;
  error: ModulistError;
}

/** What the other parts ask of isolation.ts, which is built on them. */
export interface Isolator {
  /** Nothing for an instance that the host needs. */
  of: (instance: Instance) => Isolation | undefined;
  /** Ejects an isolated instance for a fault, and says whether it is one. It may be called inside a reducer. */
  contain: (instance: Instance, thrown: unknown, source: FaultSource, isReported?: boolean) => boolean;
  /** Waits for a step of an isolated instance's leaving, until its timeout. */
  limitStop: (instance: Instance, step: string, work: Pending) => Pending;
  /** Fails with `TIMED_OUT` if the code does not arrive in time. */
  limitImport: (unfetched: readonly Instance[], work: Promise<void>, timeout: number) => Promise<void>;
  /** Waits for a step of an isolated instance's start, until its timeout. Then `onTimeout` gets the error. */
  limitStart: (
    run: Run,
    step: string,
    work: Promise<void>,
    onTimeout: (error: ModulistError) => void,
  ) => Promise<void>;
  guard: (instance: Instance, middleware: Middleware) => Middleware;
  /** An instance that leaves has no holds left to tell whether it was isolated. */
  beforeRelease: (holds: readonly Hold[]) => void;
  /** A load of this reference has failed. */
  noteFailure: (name: string, failure: Failure) => void;
  /** The isolated modules that have failed and are not back, by name. */
  failures: () => ReadonlyMap<string, Failure>;
}

/** Where an app stands as a whole. `lifetime.ts` alone changes `now`. */
export interface AppPhase {
  readonly now: "idle" | "running" | "disposed";
  /** Set while a restart stops the modules. Nothing starts until this has settled. */
  pause?: Promise<void> | undefined;
}

export const disposedError = (feature?: string): ModulistError =>
  new ModulistError("APP_DISPOSED", DEV && "The app is disposed.", { feature });

export const disabledError = (instance: Instance): ModulistError =>
  new ModulistError("DISABLED", DEV && "It is disabled.", { module: nameOf(instance) });

/** An installed instance's status. Until the app starts, being installed is all that can be asked of it. */
export function statusOf({ needs, enabled, error, phase }: Instance, app: AppPhase): LoadStatus {
  if (!needs || !enabled) return "idle";
  if (error) return "failed";
  return app.now === "running" && phase !== "running" ? "loading" : "ready";
}
