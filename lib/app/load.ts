// A load, from top to bottom, with the undo of each step:
//   plan     references become a checked graph, and missing code is fetched   (nothing to undo)
//   resolve  inversify runs the factories, and the instances are built                 discard
//   install  reducers are mounted and the kinds add their features            uninstall
//   hold     the load keeps its instances, and one action gives them state    release
//   start    the lifecycle hooks and the kinds run                            stop
// `resolve` and `install` undo themselves if they fail. From `hold` on, releasing the holds undoes it all: see stop.ts.
import type { Caller } from "../common/callers.js";
import { DEV } from "../common/development.js";
import { fail, ModulistError } from "../common/errors.js";
import { addTo } from "../common/objects.js";
import { drive, markHandled, type Pending, type Steps } from "../common/steps.js";
import { asShared } from "../container/checks.js";
import { namesOf, placeOf } from "../container/instance.js";
import { labelOf } from "../container/labels.js";
import { bareOf, isolationIn, type Isolation, type SharedRef } from "../container/markers.js";
import type { Plan } from "../container/plan.js";
import type { Hold, Instance } from "../container/records.js";
import type { Built } from "../container/resolver.js";
import type { Undo } from "../types/index.js";
import { disabledError, disposedError, type Base, type Isolator } from "./base.js";
import { addHold } from "./holds.js";
import type { Installer } from "./install.js";
import type { Start } from "./start.js";
import type { Stopper } from "./stop.js";

/** One load, from the request until its holds are given up. */
export interface Load extends LoadOptions {
  refs: readonly SharedRef[];
  state: "loading" | "ready" | "failed" | "released";
  /** One for each reference, while its instances are installed. */
  holds: Hold[];
  /** What it loaded. */
  values?: unknown[];
  error?: ModulistError;
  /** It loads an isolated module. React then shows its failure in place, and does not throw it. */
  isIsolated?: boolean;
  promise: Promise<void>;
}

export interface LoadOptions {
  /** Names its holds in the graph. */
  by: string;
  /**
   * Only the boot has these: a label for each reference, such as `modules[2]`.
   * A boot cannot wait for code, throws its fault, and lets a module be disabled.
   */
  origins?: readonly string[];
  /** In development: the place of the call, or the components that share the load. */
  callers?: Set<Caller> | undefined;
  /** Its code is fetched at once, but nothing is made before this has settled. That keeps a snapshot's loads in order. */
  after?: Pending;
  /** Subscribers hear of it later, as they must of what a render does. */
  isDeferred?: boolean;
  /** It goes on without an isolated member that is ejected. */
  isLenient?: boolean;
  /** One more step between `hold` and `start`, in which `hydrate` sets the state. */
  beforeStart?: (load: Load) => void;
  undoBeforeStart?: Undo;
}

export interface Loader {
  /** If its code is at hand and its hooks are synchronous, the load is ready when this returns. */
  load: (refs: readonly SharedRef[], options: LoadOptions) => Load;
  /** Gives up loads together, so that their modules leave in one action. One that is under way is cancelled. */
  release: (loads: readonly Load[]) => void;
  /** Takes these holds from their loads, which fail with the error. */
  eject: (holds: readonly Hold[], error: ModulistError, beforeStop: () => void) => void;
  /** The step `plan` alone: it fetches all the code that these need. */
  fetchCode: (refs: readonly SharedRef[]) => Pending;
  /** Adds members to a load that has yet to start. Their code must be at hand. */
  extend: (load: Load, refs: readonly SharedRef[]) => void;
  /** The steps `install` and `hold` alone, for `app.get`, which makes a service on demand. */
  installAndHold: (built: Built, by: string) => Hold[];
  /** Hears each load that ends, however it does. */
  onEnd: (listener: (load: Load) => void) => Undo;
  /** The loads that are under way, each with the function that ends it. */
  open: ReadonlyMap<Load, End>;
}

type End = (error?: ModulistError) => void;

interface Uses extends Pick<
  Base,
  "phase" | "store" | "resolver" | "turns" | "faults" | "track" | "graphChanged" | "registry" | "isolator"
> {
  installer: Installer;
  start: Start;
  stopper: Stopper;
  /** Imports the code of planned instances. */
  fetch: (unfetched: readonly Instance[]) => Promise<void>;
  /** With `hot`, swaps in the new versions among what is about to be loaded. */
  adopt: ((ref: SharedRef) => void) | undefined;
}

const isAskedFor = (isolation: Isolation | undefined): boolean => !!isolation && !isolation.isInherited;

export function createLoader(uses: Uses): Loader {
  const { phase, store, resolver, installer, start, stopper, fetch, turns, faults, track, graphChanged } =
    uses;
  const open = new Map<Load, End>();
  const listeners = new Set<(load: Load) => void>();

  function isolationOf(ref: SharedRef): Isolation | undefined {
    const own = isolationIn(ref);
    if (!uses.isolator(own)) return undefined;
    const registration = uses.registry.register(bareOf(ref));
    if (isAskedFor(own)) return (registration.lastIsolation = own);
    return registration.isolation ?? own;
  }

  /** An isolated reference's time limit covers only the code that no other reference of the load needs. */
  function fetchFor(refs: readonly SharedRef[], unfetched: readonly Instance[]): Promise<void> {
    const work = fetch(unfetched);
    const isolation = refs.map(isolationOf).find(Boolean);
    if (!isolation) return work;
    const others = resolver.plan({ refs: refs.filter((ref) => !isolationOf(ref)) }).unfetched;
    const unlimited = new Set(others.map(({ registration }) => registration));
    const limited = unfetched.filter(({ registration }) => !unlimited.has(registration));
    return limited.length
      ? (uses.isolator() as Isolator).limitImport(limited, work, isolation.timeout)
      : work;
  }

  /** Gives a plan whose code is all at hand, or nothing if that is no longer wanted. */
  function* planWithCode(
    { refs, origins, after }: Pick<Load, "refs" | "origins" | "after">,
    isWanted: () => boolean,
  ): Steps<Plan | undefined> {
    while (isWanted()) {
      if (DEV && !origins) for (const ref of refs) uses.adopt?.(ref);
      const plan = resolver.plan({ refs, origins });
      if (origins && plan.unfetched[0]) failLazy(plan.unfetched[0]);
      // Code that arrives may need more code, so the plan is made again.
      if (plan.unfetched.length) yield fetchFor(refs, plan.unfetched);
      else if (after) yield after.then(() => (after = undefined));
      else return plan;
    }
    return undefined;
  }

  function* steps(load: Load, end: End): Steps {
    /** Asked after every wait: the load may have been released meanwhile, or the app disposed. */
    const isWanted = (): boolean => {
      if (phase.now === "disposed") end(disposedError());
      return open.has(load);
    };
    // A factory or a kind may call `load`. That waits until the graph is whole again.
    yield turns.afterGraphEdit();

    // plan
    load.isIsolated = load.refs.some((ref) => isAskedFor(isolationOf(ref)));
    const plan = yield* planWithCode(load, isWanted);
    if (!plan) return;

    // resolve
    const built = turns.editGraph(() => resolver.resolve(plan));

    (load.isDeferred ? store.defer : store.batch)(() => {
      // install, hold
      const holds = installAndHold(built, load.by, load);
      // Whatever heard the modules arrive may have given the load up.
      if (!open.has(load)) return void stopper.release(holds);
      load.holds = holds;

      // start
      try {
        if (load.by !== "modules") refuseDisabled(holds);
        load.beforeStart?.(load);
        start(load.holds, end);
      } catch (thrown) {
        end(faults.reportFailure(thrown));
      }
    });
  }

  function extend(load: Load, refs: readonly SharedRef[]): void {
    const plan = resolver.plan({ refs });
    const built = turns.editGraph(() => resolver.resolve(plan));
    const holds = installAndHold(built, load.by, load, refs);
    if (!open.has(load)) return void stopper.release(holds);
    load.refs = [...load.refs, ...refs];
    load.holds.push(...holds);
    refuseDisabled(holds);
  }

  function installAndHold({ roots, fresh }: Built, by: string, load?: Load, refs = load?.refs): Hold[] {
    installer.install(fresh);
    const holds = roots.map((instance, at) => {
      const hold = addHold(instance, by);
      hold.load = load;
      hold.isolation = refs && !load?.origins ? isolationOf(refs[at] as SharedRef) : undefined;
      return hold;
    });
    const names = namesOf(fresh);
    if (names.length) store.announce("load", names);
    graphChanged();
    return holds;
  }

  function succeed(load: Load): void {
    const instances = load.holds.map(({ instance }) => instance);
    load.state = "ready";
    load.values = instances.map(({ value }) => value);
    // Unloading an instance of an unfinished load undoes what its reducers did. After this, it keeps retained state instead.
    installer.commit(instances);
  }

  function takeFromLoad(hold: Hold): void {
    const load = hold.load as Load;
    const isOther = (_: unknown, at: number): boolean => load.holds[at] !== hold;
    Object.assign(load, { refs: load.refs.filter(isOther), holds: load.holds.filter(isOther) });
    hold.load = undefined;
    installer.markFailed([hold.instance]);
  }

  /** A load rejects only when all that it did is undone. */
  async function undo(load: Load, error: ModulistError): Promise<never> {
    load.error = error;
    if (load.state === "loading") load.state = "failed";
    const [ref] = load.refs;
    if (ref && load.isIsolated && load.state === "failed" && load.refs.length === 1)
      uses.isolator()?.noteFailure(labelOf(ref), { ref, error });
    const holds = load.holds.splice(0);
    const isGivenUp = load.state === "released" || phase.now === "disposed";
    if (!isGivenUp) installer.markFailed(holds.map(({ instance }) => instance));
    load.undoBeforeStart?.();
    await (holds.length ? stopper.release(holds) : undefined);
    throw error;
  }

  return {
    load(refs, options) {
      let settle!: (outcome: Pending) => void;
      const promise = markHandled(new Promise<void>((resolve) => (settle = resolve)));
      const load: Load = { ...options, refs, state: "loading", holds: [], promise };

      const end: End = (error) => {
        if (!open.delete(load)) return;
        settle(error ? undo(load, error) : void succeed(load));
        for (const listener of listeners) listener(load);
        graphChanged();
      };
      function* guarded(): Steps {
        try {
          yield* steps(load, end);
        } catch (thrown) {
          if (load.origins) throw thrown;
          end(faults.reportFailure(thrown));
        }
      }
      open.set(load, end);

      void drive(guarded());
      if (load.state !== "ready") track(promise, `loading ${labelOfLoad(load) ?? ""}`);
      return load;
    },

    release(loads) {
      const holds = loads.flatMap((load) => {
        load.state = "released";
        const end = open.get(load);
        end?.(
          new ModulistError("CANCELLED", DEV && "It was released while it loaded.", {
            module: labelOfLoad(load),
          }),
        );
        return load.holds.splice(0);
      });
      if (holds.length) void stopper.release(holds);
    },

    eject(holds, error, beforeStop) {
      for (const hold of holds) if ((hold.load as Load | undefined)?.isLenient) takeFromLoad(hold);
      const loads = new Set(holds.map(({ load }) => load as Load | undefined));
      for (const load of loads) {
        if (!load) continue;
        load.isIsolated = true;
        // A list that has loaded keeps its other members.
        if (load.state === "ready" && load.refs.length === 1)
          Object.assign(load, { state: "failed", error, holds: [] });
        if (open.has(load)) installer.markFailed(load.holds.map(({ instance }) => instance));
      }
      const waits = holds.map(({ onStart, load }) => !load && onStart);
      for (const hold of holds) hold.onStart = undefined;
      void stopper.release(holds, beforeStop);
      for (const load of loads) if (load) open.get(load)?.(error);
      // A start of the whole app, and a lenient load, go on without them.
      for (const onStart of waits) if (onStart) onStart();
    },

    fetchCode: (refs) => drive(planWithCode({ refs }, () => phase.now !== "disposed")),
    extend,
    installAndHold,
    onEnd: (listener) => addTo(listeners, listener),
    open,
  };
}

function refuseDisabled(holds: readonly Hold[]): void {
  for (const { instance } of holds) if (!instance.enabled) throw disabledError(instance);
}

const failLazy = (instance: Instance): never =>
  fail(
    "LAZY_DEPENDENCY",
    DEV && "It is lazy, but a module in `modules` needs it at once.",
    placeOf(instance),
  );

/** The first load: installs what `modules` lists, and registers the lazy entries. An isolated entry has a load of its own. */
export function boot(
  modules: readonly unknown[],
  { registry, loader, isolator }: Pick<Base, "registry" | "isolator"> & { loader: Loader },
): void {
  const refs: SharedRef[] = [];
  const origins: string[] = [];
  const apart: SharedRef[] = [];
  modules.forEach((entry, at) => {
    if (!entry) return;
    const origin = `modules[${at}]`;
    const ref = asShared(entry, origin);
    const bare = bareOf(ref);
    const isolation = isolationIn(ref);
    if (isolation && isolator(isolation)) registry.register(bare).isolation = isolation;
    if (bare.$ref !== "lazy") {
      (isolation ? apart : refs).push(ref);
      if (!isolation) origins.push(origin);
    } else if (registry.register(bare).ref !== bare) {
      fail("DUPLICATE_NAME", DEV && `${origin} and an earlier lazy reference share one id.`, {
        module: bare.id,
      });
    }
  });
  loader.load(refs, { by: "modules", origins });
  for (const ref of apart) loader.load([ref], { by: "modules" });
}

/** In messages, a list goes by its first member. */
const labelOfLoad = ({ refs: [first] }: Load): string | undefined => first && labelOf(first);
