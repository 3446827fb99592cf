import type { ModulistError } from "../common/errors.js";
import { drive, markHandled, type Pending, type Steps } from "../common/steps.js";
import { nameOf, reach } from "../container/instance.js";
import type { Instance } from "../container/records.js";
import type { App, AppOptions, AppStatus } from "../types/index.js";
import { disposedError, type AppPhase, type Base } from "./base.js";
import type { Faults } from "./faults.js";
import { addHold, tellHolds } from "./holds.js";
import type { Installer } from "./install.js";
import type { Loader } from "./load.js";
import type { Start } from "./start.js";
import type { Stopper } from "./stop.js";

interface Uses extends Pick<Base, "phase" | "store" | "resolver" | "turns" | "track"> {
  installer: Installer;
  loader: Loader;
  start: Start;
  stopper: Stopper;
  progress: Progress;
  /** What else the app does when it starts and when it is disposed. */
  beforeStart: () => Pending;
  beforeDispose: () => Steps;
  afterDispose: () => Steps;
}

/** Starts and disposes the app as a whole. */
export function createLifetime(uses: Uses): Pick<App, "start" | "dispose"> {
  const { store, resolver, installer, loader, start, stopper, progress, turns, track } = uses;
  const phase: { now: AppPhase["now"] } = uses.phase;
  let starting: Promise<void> | undefined;
  let disposing: Promise<void> | undefined;

  function* startAll(resolve: () => void, reject: (error: unknown) => void): Steps {
    // In the middle of a swap, some of the instances are out of the app.
    yield turns.afterUserCode();
    yield uses.beforeStart();
    if (phase.now === "disposed") return reject(disposedError());
    const instances = installer.instances().filter(({ needs }) => needs);
    phase.now = "running";
    progress.begin(instances);

    const holds = instances.filter((each) => each.holds.size).map((each) => addHold(each, "start"));
    const finish = (error?: ModulistError): void => {
      const stopped = error && phase.now === "running" ? halt(error) : undefined;
      void stopper.release(holds);
      if (error) return void Promise.resolve(stopped).then(() => reject(error));
      progress.end({ phase: "ready" });
      resolve();
    };
    store.batch(() => start(holds, finish));
  }

  /** A failed start takes back what it did, and leaves the modules installed for another try. */
  function halt(error: ModulistError): Pending {
    phase.now = "idle";
    starting = undefined;
    const stopped = stopper.stop(installer.instances());
    tellHolds(installer.instances(), error);
    progress.end({ phase: "failed", module: error.module, error });
    return stopped;
  }

  function* dispose(): Steps {
    phase.now = "disposed";
    yield turns.afterUserCode();
    yield* uses.beforeDispose();
    // What a hot swap has replaced may be stopping still, and must leave before all that it uses.
    const all = reach([...installer.instances(), ...stopper.stopping.keys()], ({ dependents }) => dependents);
    const stopped = stopper.unload([...all]);
    // Making an error takes a stack, and mostly nothing is waiting to hear it.
    const isAwaited =
      loader.open.size > 0 ||
      installer.instances().some(({ holds }) => [...holds].some(({ onStart }) => onStart));
    if (isAwaited) {
      const error = disposedError();
      loader.open.forEach((end) => end(error));
      tellHolds(installer.instances(), error);
    }
    yield stopped;
    const instances = installer.instances().reverse();
    for (const instance of instances) installer.uninstall(instance);
    resolver.discardAll(instances);
    yield* uses.afterDispose();
  }

  return {
    start() {
      if (phase.now === "disposed") return Promise.reject(disposedError());
      if (starting) return starting;
      let steps!: Steps;
      const promise = (starting = markHandled(new Promise<void>((...ends) => (steps = startAll(...ends)))));
      track(promise, "start");
      void drive(steps);
      return promise;
    },
    dispose() {
      // A hook that disposes the app again finds the promise set.
      if (disposing) return disposing;
      let end!: (work: Pending) => void;
      disposing = new Promise((resolve) => (end = resolve));
      end(drive(dispose()));
      return disposing;
    },
  };
}

/** What `onStatus` hears of an app's start. */
export interface Progress {
  begin: (instances: readonly Instance[]) => void;
  onRunning: (instance: Instance) => void;
  show: (instance: Instance, message: string) => void;
  end: (outcome: Pick<AppStatus, "phase" | "module" | "error">) => void;
}

export function createProgress(onStatus: AppOptions["onStatus"], { attempt }: Faults): Progress {
  let phase: AppStatus["phase"] = "starting";
  let awaited = new Set<Instance>();
  let total = 0;

  function tell(status?: Partial<AppStatus>): void {
    if (onStatus) void attempt(() => onStatus({ phase, done: total - awaited.size, total, ...status }));
  }

  return {
    begin(instances) {
      if (onStatus) awaited = new Set(instances.filter(({ info }) => info?.enabled));
      total = awaited.size;
      phase = "starting";
      tell();
    },
    onRunning: (instance) => void (awaited.delete(instance) && tell({ module: nameOf(instance) })),
    show: (instance, message) => tell({ module: nameOf(instance), message }),
    end(outcome) {
      phase = outcome.phase;
      if (phase === "ready") awaited.clear();
      tell(outcome);
    },
  };
}
