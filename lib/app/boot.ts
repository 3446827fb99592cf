import { bareOf } from "../container/catalog.js";
import { nameOf, pathTo, type Node } from "../container/node.js";
import type { Request } from "../container/plan.js";
import { asShared } from "../container/references.js";
import { fail, type ModulistError } from "../errors.js";
import type { App, AppStatus } from "../types/index.js";
import { turnOf, type Core } from "./core.js";
import { undoAll } from "./kinds.js";
import { disposedError } from "./loader.js";
import type { Progress } from "./starter.js";
import { drive, reported, type Pending, type Steps } from "./steps.js";

/** The first load: installs what `modules` lists, and registers the lazy entries. */
export function installModules(core: Core): void {
  const { modules = [] } = core.options;
  const requests: Request[] = [];
  modules.forEach((entry, at) => {
    if (!entry) return;
    const origin = `modules[${at}]`;
    const ref = asShared(entry, origin);
    const bare = bareOf(ref);
    if (bare.$ref !== "lazy") requests.push({ ref, origin });
    else if (core.catalog.entry(bare).ref !== bare) {
      fail("DUPLICATE_NAME", `${origin} and an earlier lazy reference share one id.`, { module: bare.id });
    }
  });

  const built = core.resolver.build(requests);
  if (built.unfetched) {
    const [node] = built.unfetched as [Node];
    fail("LAZY_DEPENDENCY", "It is lazy, but a module in `modules` needs it at once.", {
      module: nameOf(node),
      path: pathTo(node),
    });
  }
  core.loader.admit(built, "modules");
  core.holds.commit(built.roots);
}

/** Starts and disposes the app as a whole. `prepare` is what `start` must wait for before anything starts. */
export function createBoot(core: Core, prepare: () => Pending): Pick<App, "start" | "dispose"> & Progress {
  let starting: Promise<void> | undefined;
  let disposing: Promise<void> | undefined;
  let phase: AppStatus["phase"] = "starting";
  let awaited = new Set<Node>();
  let total = 0;

  function tell(status?: Partial<AppStatus>): void {
    const { onStatus } = core.options;
    if (onStatus) undoAll(core, [[() => onStatus({ phase, done: total - awaited.size, total, ...status })]]);
  }

  function* start(resolve: () => void, reject: (error: unknown) => void): Steps {
    // In the middle of a swap, some of the nodes are out of the app.
    yield turnOf(core);
    yield prepare();
    if (core.phase === "disposed") return reject(disposedError());
    const nodes = [...core.nodes].filter((node) => node.needs);
    awaited = new Set(nodes.filter(({ facts }) => facts?.enabled));
    total = awaited.size;
    phase = "starting";
    core.phase = "running";
    tell();

    const holds = nodes
      .filter((node) => core.holds.on(node).length)
      .map((node) => core.holds.add(node, "start"));
    const finish = (error?: ModulistError): void => {
      const stopped = error && core.phase === "running" ? halt(error) : undefined;
      void core.holds.release(holds);
      if (error) return void Promise.resolve(stopped).then(() => reject(error));
      phase = "ready";
      awaited.clear();
      tell();
      resolve();
    };
    core.hub.batch(() => core.holds.start(holds, finish));
  }

  /** A failed start takes back what it did, and leaves the modules installed for another try. */
  function halt(error: ModulistError): Pending {
    core.phase = "idle";
    starting = undefined;
    const stopped = core.lifecycle.stop(core.nodes);
    core.holds.tell(core.nodes, error);
    phase = "failed";
    tell({ module: error.module, error });
    return stopped;
  }

  function* dispose(): Steps {
    const { nodes, lifecycle, cleanups } = core;
    core.phase = "disposed";
    yield turnOf(core);
    for (const child of [...core.children].reverse()) yield child.dispose();
    for (const cleanup of cleanups) cleanup();
    const stopped = lifecycle.stop(nodes);
    const error = disposedError();
    core.loader.abort(error);
    core.holds.tell(nodes, error);
    yield stopped;
    // Those that a hot swap replaced may be stopping still.
    for (const work of lifecycle.stopping.values()) yield work;
    for (const node of [...nodes].reverse()) core.installer.uninstall(node);
    void core.parent?.holds.release([...core.borrowed]);
    core.resolver.container.unbindAll();
    core.kinds.dispose();
    core.parent?.children.delete(core.app);
    core.changed();
  }

  return {
    start() {
      if (core.phase === "disposed") return Promise.reject(disposedError());
      if (starting) return starting;
      let steps!: Steps;
      const promise = (starting = reported(new Promise<void>((...ends) => (steps = start(...ends)))));
      core.track(promise, "start");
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
    show: (module, message) => tell({ module, message }),
    ready: (node) => void (awaited.delete(node) && tell({ module: nameOf(node) })),
  };
}
