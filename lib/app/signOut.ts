// Signing out, from top to bottom. `restart` takes all four steps, and `reset` only the third.
//   choose  the lists become a selection; whatever can be refused is refused here, before anything changes
//   stop    the covered instances and their dependents stop, child apps first, within the time limit
//   clear   the kinds end their work in flight, one action removes the state, and the kinds clear what they keep
//   start   the stopped instances start again, parent first
// Each step fails closed: a module that throws or hangs is reported, and the others go on.
import { isPlainObject } from "redux";
import { DEV } from "../common/development.js";
import { locate, ModulistError } from "../common/errors.js";
import { checkOptions, DURATION, LIST } from "../common/options.js";
import { all, drive, type Pending, type Steps } from "../common/steps.js";
import { later } from "../common/timers.js";
import { asShared } from "../container/checks.js";
import { nameOf, namesOf, ownedBy, reach } from "../container/instance.js";
import { bareOf, type SharedRef } from "../container/markers.js";
import type { Hold, Instance } from "../container/records.js";
import { infoIn } from "../module/info.js";
import type { Edit } from "../store/edits.js";
import type { App, Assembly, ModuleLists, Ref, RestartOptions, Undo } from "../types/index.js";
import type { ResetDetails } from "../types/kind.js";
import { disposedError, type Base } from "./base.js";
import { checkListedNames, checkPersistMarks } from "./checks/resets.js";
import type { Callers } from "./fences.js";
import { addHold } from "./holds.js";
import { removalsOf, type Installer } from "./install.js";
import type { Kinds } from "./kinds.js";
import type { Lazies } from "./lazy.js";
import { instanceOf, removalsFor, select, type Removals, type Selection } from "./selection.js";
import type { Start } from "./start.js";
import type { Stopper } from "./stop.js";

/** How many milliseconds the `stop` hooks of a restart get, all together. */
const STOP_TIMEOUT = 5000;

/** The parts of an app that a sign-out goes through, in that app and in each of its child apps. */
export interface FamilyMember extends Pick<Base, "phase" | "store" | "faults"> {
  installer: Installer;
  kinds: Kinds;
  start: Start;
  stopper: Stopper;
  children: Iterable<{ parts: FamilyMember }>;
  lazies: () => Lazies | undefined;
}

interface Uses extends FamilyMember, Pick<Base, "registry" | "resolver" | "turns" | "fences" | "track"> {
  prefetch: App["prefetch"];
}

export interface SignOut {
  reset: App["reset"];
  /** `askers` is the work that called `restart`, which is not cut off. */
  restart: (options: unknown, askers: Callers, reason?: unknown) => Promise<void>;
  /** During a reset, the work that asked for it. */
  askers: () => Callers;
  /** A reset on a kind's behalf. */
  resetFor: (lists: ModuleLists | undefined, reason: unknown) => void;
}

/** What one app clears. */
interface Clearing {
  instances: Instance[];
  covers: (name: string) => boolean;
  removals: Removals;
  reachesScopes: boolean;
  how: ResetDetails;
}

/** An app, and then the apps below it, each after its parent. */
const familyOf = (app: FamilyMember): FamilyMember[] => [
  app,
  ...[...app.children].flatMap(({ parts }) => familyOf(parts)),
];

export function createSignOut(app: Uses): SignOut {
  const { phase, store, resolver, faults, turns, fences } = app;
  /** The last restart that has yet to make its reset. The next waits for that. */
  let previous: Pending;
  /** Set while a restart makes its reset. A plain reset is made by the work that is running. */
  let restarters: Callers | undefined;

  /**
   * Turns the lists into a selection. If the name of a module in `except` cannot be learnt, that is reported and the
   * module is cleared too. The exception is a lazy module given to `reset`, which cannot wait for code, and so throws.
   */
  function choose(
    lists: ModuleLists | undefined,
    isRestart: boolean,
    reason?: unknown,
  ): Selection | undefined {
    function onUnknown(error: unknown): void {
      if (!lists?.except || (!isRestart && (error as ModulistError).code === "NOT_LOADED")) throw error;
      const fix = DEV && "List the module by its name. Until then, it is cleared with the rest.";
      const { code, problem, module } = locate(error, "BAD_FACTORY", false, {});
      faults.report(new ModulistError(code, problem, { module, fix, cause: error }), { module });
    }
    const selection = lists && select(lists, { ...app, onUnknown });
    // A kind's list comes from elsewhere, such as another tab.
    if (DEV && lists && reason === undefined) checkListedNames(lists, app);
    return selection;
  }

  /** A lazy reference tells its module's name only once its code is here. */
  function* fetchListed(entries: readonly (Ref | string)[], startTimer: () => Promise<void>): Steps {
    const isUnfetched = (ref: SharedRef): boolean =>
      bareOf(ref).$ref === "lazy" && !app.registry.resolve(ref)[0].factory;
    const refs = entries.filter((each) => typeof each !== "string" && isUnfetched(asShared(each)));
    // A failed import has been reported.
    if (refs.length) yield Promise.race([startTimer(), Promise.allSettled(refs.map(app.prefetch))]);
  }

  /** Returns the instances that each app has stopped. */
  function* stopAll(
    selection: Selection | undefined,
    deadline: Promise<void>,
  ): Steps<Map<FamilyMember, Instance[]>> {
    const stopped = new Map<FamilyMember, Instance[]>();
    const values = new Set<unknown>();
    for (const member of familyOf(app)) {
      // A service with no hooks has nothing to stop. A child app's record of a parent's instance stops if that instance does.
      const isDue = (each: Instance): boolean =>
        each.fromParent
          ? values.has(each.value)
          : !!(each.info ?? each.hooks) && (selection?.coversInstance(each) ?? true);
      const seeds = [...member.installer.instances(), ...member.stopper.stopping.keys()].filter(isDue);
      const instances = [...reach(seeds, ({ dependents }) => dependents)];
      stopped.set(member, instances);
      for (const { value } of instances) values.add(value);
    }
    for (const [{ store, stopper, faults }, instances] of [...stopped].reverse()) {
      const work = store.batch(() => stopper.stop(instances));
      if (!work) continue;
      yield Promise.race([work, deadline]);
      for (const module of stopper.giveUp(instances).map(nameOf)) {
        const source = { module, feature: "lifecycle" };
        faults.report(
          new ModulistError(
            "TIMED_OUT",
            DEV && "Its stop hook is still under way, and the restart goes on without it.",
            source,
          ),
          source,
        );
      }
      yield work;
    }
    return stopped;
  }

  const knownOwners = (): ResetDetails["owners"] =>
    Object.fromEntries([...app.installer.owners].map(([name, owners]) => [name, [...owners]]));

  function clearAll(selection: Selection | undefined, isRestart: boolean, reason: unknown): void {
    const covers = selection?.covers ?? (() => true);
    const how = { isRestart, lists: selection?.lists, owners: knownOwners(), reason };
    (function clearBelow(member: FamilyMember): void {
      const instances = member.installer.instances().filter((each) => each.info && covers(nameOf(each)));
      const removals: Removals = (state) =>
        selection ? removalsFor(selection, member.store, true, state) : [{ path: [] }];
      member.store.batch(() => {
        clear(member, { instances, covers, removals, reachesScopes: true, how });
        for (const { parts } of member.children) clearBelow(parts);
      });
    })(app);
  }

  /** Gives the first fault, once every app has started all that can start. */
  function* startAll(stopped: Map<FamilyMember, Instance[]>): Steps<ModulistError | undefined> {
    let fault: ModulistError | undefined;
    const waits = [...stopped].map(([{ store, installer, start, stopper }, before]) => {
      // A hot swap may have replaced an instance meanwhile. It starts the new one itself.
      const holds = before
        .filter((each) => each.needs && installer.has(each))
        .map((each) => addHold(each, "start"));
      return new Promise<void>((resolve) => {
        // `start` calls back at the first fault. The instances that the fault did not reach are still waited for.
        function startOrWait(rest: Hold[]): void {
          start(rest, (error) => {
            fault ??= error;
            const others = error ? rest.filter(({ instance }) => instance.run && !instance.error) : [];
            if (others.length && others.length < rest.length) return startOrWait(others);
            void stopper.release(holds);
            resolve();
          });
        }
        store.batch(() => startOrWait(holds));
      });
    });
    yield all(waits);
    return fault;
  }

  function restart(options: unknown, askers: Callers, reason?: unknown): Promise<void> {
    const earlier = previous;
    let onCleared!: () => void;
    const pause = (previous = new Promise<void>((resolve) => (onCleared = resolve)));
    let finish = (settle: () => void): void => settle();
    let members: FamilyMember[] = [];
    let cancelTimer: Undo | undefined;

    function resume(): void {
      cancelTimer?.();
      restarters = undefined;
      for (const member of members) if (member.phase.pause === pause) member.phase.pause = undefined;
      if (previous === pause) previous = undefined;
      onCleared();
    }

    function* steps(): Steps {
      try {
        yield earlier ?? turns.afterUserCode();
        checkOptions(options, { only: LIST, except: LIST, timeout: DURATION }, "app.restart");
        const { timeout = STOP_TIMEOUT, ...lists } = options as RestartOptions;
        const entries = lists.only ?? lists.except;
        // The imports and the `stop` hooks each get the whole time.
        const startTimer = (): Promise<void> => {
          cancelTimer?.();
          return new Promise((resolve) => (cancelTimer = later(timeout, resolve)));
        };
        yield* fetchListed(entries ?? [], startTimer);
        if (phase.now === "disposed") throw disposedError();
        const selection = choose(entries && (lists as ModuleLists), true, reason);

        members = familyOf(app);
        for (const member of members) member.phase.pause = pause;
        const stopped = yield* stopAll(selection, startTimer());

        const stores = familyOf(app).map((member) => member.store.id);
        finish = fences.endEra(selection?.covers ?? (() => true), stores, askers);
        restarters = askers;
        clearAll(selection, true, reason);
        resume();

        const fault = yield* startAll(stopped);
        for (const member of familyOf(app)) tellKinds(member, (part) => part.afterRestart?.());
        if (fault) throw fault;
      } finally {
        resume();
      }
    }

    const promise = new Promise<void>((resolve, reject) => {
      function* guarded(): Steps {
        try {
          yield* steps();
          finish(resolve);
        } catch (error) {
          const reason = error as Error;
          finish(() => reject(reason));
        }
      }
      void drive(guarded());
    });
    app.track(promise, "restart");
    return promise;
  }

  return {
    restart,
    askers: () => restarters ?? fences.running(),
    resetFor: (lists, reason) => clearAll(choose(lists, false, reason), false, reason),
    reset(...args) {
      const [given] = args;
      if (!args.length || (isPlainObject(given) && !("$ref" in given) && !infoIn(given)))
        return clearAll(choose(given as ModuleLists | undefined, false), false, undefined);
      // One instance of this app. If it is not loaded, it may have left state behind.
      const instances = [...reach([instanceOf(resolver, asShared(given))], ownedBy)];
      const names = new Set(instances.map(nameOf));
      const how = { isRestart: false, lists: { only: [...names] }, owners: {}, reason: undefined };
      const removals = (): Edit[] => instances.flatMap(removalsOf);
      store.batch(() =>
        clear(app, { instances, covers: (name) => names.has(name), removals, reachesScopes: false, how }),
      );
    },
  };
}

function tellKinds({ kinds, faults }: FamilyMember, tell: (part: Assembly) => unknown): void {
  for (const [feature, part] of kinds.parts) void faults.attempt(() => tell(part), { feature });
}

/** The kinds end their work in flight first. That may change the state, so the edits are worked out after it. */
function clear(member: FamilyMember, { instances, covers, removals, reachesScopes, how }: Clearing): void {
  const { store, installer, kinds } = member;
  for (const { info } of instances.filter(installer.has)) void kinds.tell(info, "reset");
  const before = store.peek();
  member.lazies()?.followReset(removals);
  store.announce("reset", namesOf(instances), removals(store.redux.getState()));
  if (DEV) checkPersistMarks(before, store.peek());
  const except = how.lists ? how.lists.except : [];
  tellKinds(member, (part) => part.afterReset?.(covers, reachesScopes, except, how));
}
