// How a module leaves, from top to bottom. A "run" is one start of one instance.
//   release  holds are given up, and what they alone kept is no longer needed; `unload` does the other two steps:
//   stop     each instance, dependents first, aborts its signal, runs its `stop` hook and stops its kinds;
//   remove   each is uninstalled and discarded, and one action takes their state out.
// An instance that is needed again before `remove` stays, and starts anew once it has stopped.
import { DEV } from "../common/development.js";
import type { FaultSource } from "../common/errors.js";
import { actAs, originOf } from "../common/origins.js";
import { all, drive, type Pending, type Steps } from "../common/steps.js";
import { soon } from "../common/timers.js";
import { inOrder, nameOf, namesOf, ownedBy, reach } from "../container/instance.js";
import type { HookName } from "../container/markers.js";
import { isQueued, moveOnStop, moveOnStopped } from "../container/phases.js";
import type { Hold, Instance, Run } from "../container/records.js";
import type { Edit } from "../store/edits.js";
import type { Base } from "./base.js";
import { checkHookResult } from "./checks/given.js";
import { removeHolds } from "./holds.js";
import type { Installer } from "./install.js";
import type { Kinds } from "./kinds.js";

export const sourceOf = (run: Run, feature = "lifecycle"): FaultSource => ({
  module: nameOf(run.instance),
  feature,
});

/** Calls a lifecycle hook of a module or a service, if it has that one. */
export function callHook(run: Run, name: HookName): unknown {
  const result = actAs(originOf(sourceOf(run)), () => run.instance.hooks?.[name]?.(run.params?.() ?? {}));
  if (DEV && name !== "stop") checkHookResult(result, name, sourceOf(run));
  return result;
}

/** A stop takes the run from its instance. */
export const isAlive = (run: Run): boolean => run.instance.run === run;

export interface Stopper {
  /**
   * Gives holds up, and settles when all that this made unneeded has stopped and left.
   * `beforeStop` runs when the holds are gone and nothing has stopped yet.
   */
  release: (holds: readonly Hold[], beforeStop?: () => void) => Pending;
  /** Stops and removes instances that are no longer needed. */
  unload: (unneeded: readonly Instance[]) => Pending;
  /** Stops instances, and leaves them installed. */
  stop: (instances: readonly Instance[]) => Pending;
  /** Stops waiting for the `stop` hooks of these instances. Those that are yet to be called still are. Returns the slow ones. */
  giveUp: (instances: readonly Instance[]) => Instance[];
  /** The end of each stop that is under way. */
  stopping: ReadonlyMap<Instance, Promise<void>>;
}

interface Uses extends Omit<Base, "registry" | "bindings"> {
  installer: Installer;
  kinds: Kinds;
}

export function createStopper(uses: Uses): Stopper {
  const { phase, store, installer, kinds, resolver, turns, faults, track, fences, graphChanged } = uses;
  /** For each `stop` hook that is being awaited, the function that ends the wait. */
  const awaited = new Map<Instance, () => void>();
  const givenUp = new WeakSet<Instance>();
  const stopping = new Map<Instance, Promise<void>>();
  const stopsOf = (instances: Iterable<Instance>): Pending =>
    stopping.size ? all([...instances].map((each) => stopping.get(each))) : undefined;

  function release(holds: readonly Hold[], beforeStop?: () => void): Pending {
    uses.isolator()?.beforeRelease(holds);
    const unneeded = removeHolds(holds);
    beforeStop?.();
    return unload(unneeded);
  }

  function unload(unneeded: readonly Instance[]): Pending {
    const leave = (): void => store.batch(() => remove(unneeded));
    return store.batch(() => {
      const stopped = stop(unneeded, true);
      return stopped ? stopped.then(leave) : void leave();
    });
  }

  function stop(instances: readonly Instance[], isLeaving = false): Pending {
    // Every run is ended before any hook is called, since a hook may ask for a start or a stop itself.
    const begun = inOrder(instances.flatMap(({ run }) => run ?? []))
      .reverse()
      .filter(takeRun);
    // If a hook asked for this stop, it begins when that hook has returned.
    const turn = turns.afterUserCode();
    let previous = turn;
    for (const run of begun) {
      const { instance } = run;
      const work = turns.callUserCode(() => drive(stopRun(run, previous, isLeaving)));
      if (!work) continue;
      previous = work.then(() => void stopping.delete(instance));
      stopping.set(instance, previous);
      track(previous, `${nameOf(instance)} stop`);
    }
    graphChanged();
    return turn ? turn.then(() => stopsOf(instances)) : stopsOf(instances);
  }

  /** Takes a run from its instance, and says whether anything of it had begun. */
  function takeRun(run: Run): boolean {
    const { instance, group } = run;
    if (run.params)
      run.fence = {
        dispatch: fences.dispatchFor(fences.begin(sourceOf(run)), store.redux.dispatch as never),
      };
    const hadBegun = !isQueued(instance);
    // Later, so that a group that is failing as a whole is stopped before its `didStart` could run.
    if (instance.phase !== "running") soon(group.countDown);
    instance.run = undefined;
    moveOnStop(instance);
    return hadBegun;
  }

  /** A run only ever waits for runs that began after it, so no two wait for each other. */
  function* stopRun(run: Run, previous: Pending, isLeaving: boolean): Steps {
    const { instance } = run;
    yield previous;
    yield stopsOf(instance.dependents);
    // An instance that a hot swap has replaced is uninstalled already.
    if (isLeaving && installer.has(instance))
      yield waitFor(instance, "willUnload", all(kinds.tell(instance.info, "willUnload")));
    run.controller?.abort();
    if (instance.hooks) {
      const hook = faults.attempt(() => turns.callUserCode(() => callHook(run, "stop")), sourceOf(run));
      yield waitFor(instance, "stop", hook);
    }
    givenUp.delete(instance);
    faults.undoAll(run.undos);
    moveOnStopped(instance);
  }

  /** Waits for a hook until it ends, or until `giveUp`. */
  function waitFor(instance: Instance, name: string, hook: Pending): Pending {
    if (!hook || givenUp.has(instance)) return undefined;
    const forget = uses.noteHook(nameOf(instance), name);
    return new Promise((resolve) => {
      const end = (): void => {
        if (awaited.get(instance) === end) awaited.delete(instance);
        forget();
        resolve();
      };
      awaited.set(instance, end);
      void (uses.isolator()?.limitStop(instance, `${name} hook`, hook) ?? hook).then(end);
    });
  }

  function giveUp(instances: readonly Instance[]): Instance[] {
    const slow = instances.filter((each) => awaited.has(each));
    for (const instance of instances) if (stopping.has(instance)) givenUp.add(instance);
    for (const instance of slow) awaited.get(instance)?.();
    return slow;
  }

  /** An owner must outlast its private instances, or its next instance would make them a second time. */
  const ownsStopping = (instance: Instance): boolean =>
    stopping.size > 0 && [...reach([instance], ownedBy)].some((each) => stopping.has(each));

  function remove(candidates: readonly Instance[]): void {
    const gone: Instance[] = [];
    const edits: Edit[][] = [];
    const queue = inOrder(candidates).reverse();
    for (const instance of queue) {
      const { needs, dependents } = instance;
      if (instance.phase !== "installed" || needs || dependents.size || ownsStopping(instance)) continue;
      // An instance that a hot swap replaced is uninstalled already, and its state has passed on.
      if (installer.has(instance)) {
        // Disposing uninstalls the rest itself, and keeps their state.
        if (phase.now === "disposed") continue;
        edits.push(installer.uninstall(instance));
        gone.push(instance);
      }
      turns.editGraph(() => resolver.discard(instance));
      // A dependency can leave only after its last dependent.
      for (const { to } of instance.edges) if (to.dependents.delete(instance)) queue.push(to);
    }
    const names = namesOf(gone);
    // `editGraph` makes a load wait for this action. Else middleware could load one of them again, and lose its new state.
    if (names.length) turns.editGraph(() => store.announce("unload", names, edits.flat()));
    graphChanged();
  }

  return { release, unload, stop, giveUp, stopping };
}

/**
 * Destroys the values of discarded instances one at a time, so that an async `@preDestroy` can still use what its
 * class injects. The second function gives the work that is under way.
 */
export function createDestroy({
  faults: { attempt },
  turns,
  track,
  isolator,
}: Pick<Base, "faults" | "turns" | "track" | "isolator">): [(instance: Instance) => void, () => Pending] {
  let last: Pending;
  function destroy(instance: Instance): void {
    const [undo, module] = [instance.destroy as () => unknown, nameOf(instance)];
    function run(): Pending {
      const work = attempt(() => turns.callUserCode(undo), { module });
      return isolator()?.limitStop(instance, "@preDestroy", work) ?? work;
    }
    const work = (last ? last.then(run) : run())?.then(() => {
      if (last === work) last = undefined;
    });
    if (work) track((last = work), `destroying ${module}`);
  }
  return [destroy, () => last];
}
