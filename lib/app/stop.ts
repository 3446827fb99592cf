// How a module leaves, from top to bottom. A "run" is one start of one instance.
//   release  holds are given up, and what they alone kept is no longer needed; `unload` does the other two steps:
//   stop     each instance, dependents first, aborts its signal, runs its `stop` hook and stops its kinds;
//   remove   each is uninstalled and discarded, and one action takes their state out.
// An instance that is needed again before `remove` stays, and starts anew once it has stopped.
import type { FaultSource } from "../common/errors.js";
import { all, drive, type Pending, type Steps } from "../common/steps.js";
import { soon } from "../common/timers.js";
import { inOrder, nameOf, namesOf, ownedBy, reach } from "../container/instance.js";
import type { HookName } from "../container/markers.js";
import { isQueued, moveOnStop, moveOnStopped } from "../container/phases.js";
import type { Hold, Instance, Run } from "../container/records.js";
import type { Edit } from "../store/edits.js";
import type { Base } from "./base.js";
import { removeHolds } from "./holds.js";
import type { Installer } from "./install.js";

export const sourceOf = (run: Run, feature = "lifecycle"): FaultSource => ({
  module: nameOf(run.instance),
  feature,
});

/** Calls a lifecycle hook of a module or a service, if it has that one. */
export const callHook = (run: Run, name: HookName): unknown =>
  run.instance.hooks?.[name]?.(run.params?.() ?? {});

/** A stop takes the run from its instance. */
export const isAlive = (run: Run): boolean => run.instance.run === run;

export interface Stopper {
  /** Gives holds up. Settles when all that this made unneeded has stopped and left. */
  release: (holds: readonly Hold[]) => Pending;
  /** Stops and removes instances that are no longer needed. */
  unload: (unneeded: readonly Instance[]) => Pending;
  /** Stops instances, and leaves them installed. */
  stop: (instances: readonly Instance[]) => Pending;
  /** The end of each stop that is under way. */
  stopping: ReadonlyMap<Instance, Promise<void>>;
}

interface Uses extends Pick<
  Base,
  "phase" | "store" | "resolver" | "turns" | "faults" | "track" | "graphChanged"
> {
  installer: Installer;
}

export function createStopper(uses: Uses): Stopper {
  const { phase, store, installer, resolver, turns, faults, track, graphChanged } = uses;
  const stopping = new Map<Instance, Promise<void>>();
  const stopsOf = (instances: Iterable<Instance>): Pending =>
    stopping.size ? all([...instances].map((each) => stopping.get(each))) : undefined;

  const release = (holds: readonly Hold[]): Pending => unload(removeHolds(holds));

  function unload(unneeded: readonly Instance[]): Pending {
    const leave = (): void => store.batch(() => remove(unneeded));
    return store.batch(() => {
      const stopped = stop(unneeded);
      return stopped ? stopped.then(leave) : void leave();
    });
  }

  function stop(instances: readonly Instance[]): Pending {
    // Every run is ended before any hook is called, since a hook may ask for a start or a stop itself.
    const begun = inOrder(instances.flatMap(({ run }) => run ?? []))
      .reverse()
      .filter(takeRun);
    // If a hook asked for this stop, it begins when that hook has returned.
    const turn = turns.afterUserCode();
    let previous = turn;
    for (const run of begun) {
      const { instance } = run;
      const work = turns.callUserCode(() => drive(stopRun(run, previous)));
      if (!work) continue;
      previous = work.then(() => void stopping.delete(instance));
      stopping.set(instance, previous);
      track(previous, `${nameOf(instance)} stop`);
    }
    graphChanged();
    return turn ? turn.then(() => stopsOf(instances)) : stopsOf(instances);
  }

  /** Takes a run from its instance, and says whether anything of it had begun. */
  function takeRun({ instance, group }: Run): boolean {
    const hadBegun = !isQueued(instance);
    // Later, so that a group that is failing as a whole is stopped before its `didStart` could run.
    if (instance.phase !== "running") soon(group.countDown);
    instance.run = undefined;
    moveOnStop(instance);
    return hadBegun;
  }

  /** A run only ever waits for runs that began after it, so no two wait for each other. */
  function* stopRun(run: Run, previous: Pending): Steps {
    const { instance } = run;
    yield previous;
    yield stopsOf(instance.dependents);
    run.controller?.abort();
    if (instance.hooks)
      yield faults.attempt(() => turns.callUserCode(() => callHook(run, "stop")), sourceOf(run));
    faults.undoAll(run.undos);
    moveOnStopped(instance);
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
    // Middleware that loaded one of them again before this action is reduced would lose its new state.
    if (names.length) turns.editGraph(() => store.announce("unload", names, edits.flat()));
    graphChanged();
  }

  return { release, unload, stop, stopping };
}

/**
 * Destroys the values of discarded instances one at a time, so that an async `@preDestroy` can still use what its
 * class injects. The second function gives the work that is under way.
 */
export function createDestroy({
  faults: { attempt },
  turns,
  track,
}: Pick<Base, "faults" | "turns" | "track">): [(instance: Instance) => void, () => Pending] {
  let last: Pending;
  function destroy(instance: Instance): void {
    const [undo, module] = [instance.destroy as () => unknown, nameOf(instance)];
    const run = (): Pending => attempt(() => turns.callUserCode(undo), { module });
    const work = (last ? last.then(run) : run())?.then(() => {
      if (last === work) last = undefined;
    });
    if (work) track((last = work), `destroying ${module}`);
  }
  return [destroy, () => last];
}
