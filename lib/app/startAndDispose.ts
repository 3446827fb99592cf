import type { ModulistError } from "../common/errors.js";
import { drive, markHandled, type Pending, type Steps } from "../common/steps.js";
import { reach } from "../container/instance.js";
import type { Resolver } from "../container/resolver.js";
import type { App } from "../types/index.js";
import type { Track } from "./activity.js";
import { disposedError, type AppPhase } from "./appPhase.js";
import { addHold, tellHolds } from "./holds.js";
import type { Installer } from "./install.js";
import type { Loader } from "./load.js";
import type { Progress } from "./progress.js";
import type { Start } from "./start.js";
import type { Stopper } from "./stop.js";
import type { Turns } from "./turns.js";

/** What else the app does when it starts and is disposed. */
export interface AppSteps {
  beforeStart: () => Pending;
  beforeDispose: () => Steps;
  afterDispose: () => Steps;
}

/** Starts and disposes the app as a whole. */
export function createStartAndDispose(
  app: { now: AppPhase["now"] },
  resolver: Resolver,
  installer: Installer,
  loader: Loader,
  start: Start,
  stopper: Stopper,
  progress: Progress,
  asOneChange: (work: () => void) => void,
  turns: Turns,
  track: Track,
  { beforeStart, beforeDispose, afterDispose }: AppSteps,
): Pick<App, "start" | "dispose"> {
  let starting: Promise<void> | undefined;
  let disposing: Promise<void> | undefined;

  function* startAll(resolve: () => void, reject: (error: unknown) => void): Steps {
    // In the middle of a swap, some of the instances are out of the app.
    yield turns.afterUserCode();
    yield beforeStart();
    if (app.now === "disposed") return reject(disposedError());
    const instances = installer.instances().filter(({ needs }) => needs);
    app.now = "running";
    progress.begin(instances);

    const holds = instances.filter((each) => each.holds.size).map((each) => addHold(each, "start"));
    const finish = (error?: ModulistError): void => {
      const stopped = error && app.now === "running" ? halt(error) : undefined;
      void stopper.release(holds);
      if (error) return void Promise.resolve(stopped).then(() => reject(error));
      progress.end({ phase: "ready" });
      resolve();
    };
    asOneChange(() => start(holds, finish));
  }

  /** A failed start takes back what it did, and leaves the modules installed for another try. */
  function halt(error: ModulistError): Pending {
    app.now = "idle";
    starting = undefined;
    const stopped = stopper.stop(installer.instances());
    tellHolds(installer.instances(), error);
    progress.end({ phase: "failed", module: error.module, error });
    return stopped;
  }

  function* dispose(): Steps {
    app.now = "disposed";
    yield turns.afterUserCode();
    yield* beforeDispose();
    // What a hot swap has replaced may be stopping still, and must leave before all that it uses.
    const all = reach([...installer.instances(), ...stopper.stopping.keys()], ({ dependents }) => dependents);
    const stopped = stopper.unload([...all]);
    const error = disposedError();
    loader.open.forEach((end) => end(error));
    tellHolds(installer.instances(), error);
    yield stopped;
    const instances = installer.instances().reverse();
    for (const instance of instances) installer.uninstall(instance);
    resolver.discardAll(instances);
    yield* afterDispose();
  }

  return {
    start() {
      if (app.now === "disposed") return Promise.reject(disposedError());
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
