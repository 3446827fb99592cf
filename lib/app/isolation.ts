// What `isolated()` adds to an app. An instance is isolated if only isolated loads need it, directly or through others.
// Its fault ejects it: every hold that needs it is given up, so it leaves by the usual way, and keeps its state.
// The first isolated reference brings this part, so other apps neither bundle it nor run any of it.
import { isAction } from "redux";
import { DEV } from "../common/development.js";
import { locate, ModulistError, type FaultSource } from "../common/errors.js";
import { isThenable } from "../common/objects.js";
import { drive, type Steps } from "../common/steps.js";
import { later, soon } from "../common/timers.js";
import { dependenciesOf, nameOf, reach, refOf } from "../container/instance.js";
import { isolate, type Isolation } from "../container/markers.js";
import type { Hold, Instance } from "../container/records.js";
import type { Base, Failure, Isolator } from "./base.js";
import type { Loader } from "./load.js";

/** Keys come from users' data, so the memory of failures is bounded. */
const FAILURES_KEPT = 100;

/** These holds only wait for a start, and belong to nobody. */
const isPassing = ({ by }: Hold): boolean => by === "start" || by === "replace";

interface Uses extends Pick<Base, "store" | "faults" | "turns" | "registry" | "graphChanged"> {
  loader: Loader;
}

const timedOut = (step: string, timeout: number, source: FaultSource): ModulistError =>
  new ModulistError("TIMED_OUT", `${step} took over ${timeout} ms.`, {
    ...source,
    fix: DEV && "Mend the module, or give it more time: isolated(ref, { timeout }).",
  });

export function createIsolator({ store, faults, turns, registry, loader, graphChanged }: Uses): Isolator {
  const leaving = new WeakMap<Instance, Isolation>();
  const failures = new Map<string, Failure>();
  /** A fault in a reducer is dealt with when that action has ended. */
  const waiting: (() => void)[] = [];

  const needing = (instance: Instance): Instance[] => [
    ...reach([instance], ({ dependents }) => [...dependents].filter(({ needs }) => needs)),
  ];

  function of(instance: Instance): Isolation | undefined {
    if (!instance.needs) return leaving.get(instance);
    let found: Isolation | undefined;
    for (const each of needing(instance)) {
      const holds = [...each.holds].filter((hold) => !isPassing(hold));
      // While one load asks for isolation, a plain `load` or `useModule` beside it leaves the module isolated.
      // A plain entry in `modules` always makes it the host's.
      const isClaimed = holds.some(({ isolation }) => isolation && !isolation.isInherited);
      if (holds.some(({ isolation, by }) => !isolation && (!isClaimed || by === "modules"))) return undefined;
      found ??= holds.find(({ isolation }) => isolation)?.isolation;
    }
    return found;
  }

  function noteFailure(name: string, failure: Failure): void {
    failures.delete(name);
    failures.set(name, failure);
    if (failures.size > FAILURES_KEPT) failures.delete(failures.keys().next().value as string);
  }

  function forgetRecovered(): void {
    for (const [name, { ref }] of failures) if (registry.find(ref)?.needs) failures.delete(name);
  }
  loader.onEnd(({ state }) => void (state === "ready" && forgetRecovered()));

  function noteFailed(instance: Instance, isolation: Isolation, error: ModulistError): void {
    if (instance.owner || !instance.registration) return;
    noteFailure(nameOf(instance), { ref: isolate(refOf(instance), isolation), error });
  }

  function* eject(instance: Instance, error: ModulistError, report: () => void): Steps {
    yield turns.afterGraphEdit();
    const isolation = of(instance);
    const users = needing(instance);
    const brought = [...reach(users, (each) => dependenciesOf(each).filter(of))];
    store.batch(() => {
      if (isolation) for (const each of users) noteFailed(each, isolation, error);
      loader.eject(
        users.flatMap(({ holds }) => [...holds]),
        error,
        () => {
          for (const each of brought) if (!each.needs) each.isEjected = true;
        },
      );
      report();
    });
  }

  function contain(instance: Instance, thrown: unknown, source: FaultSource, isReported = false): boolean {
    if (instance.isEjected) return true;
    if (!of(instance)) return false;
    instance.isEjected = true;
    const error = locate(thrown, "MODULE_FAILED", "It threw", source);
    const work = (): void =>
      void drive(eject(instance, error, () => isReported || faults.report(error, source)));
    if (source.feature === "reducers" || source.feature === "middleware") {
      waiting.push(work);
      // An action that an enhancer dispatches passes no middleware.
      soon(catchUp);
    } else work();
    return true;
  }

  function catchUp(): void {
    for (const work of waiting.splice(0)) work();
  }

  store.use(
    () => (next) => (action) => {
      const result = next(action);
      if (waiting.length) catchUp();
      return result;
    },
    true,
  );

  /** What comes out of `next` or of another dispatch is not this middleware's fault. */
  const guard: Isolator["guard"] = (instance, middleware) => (api) => (next) => {
    const source = { module: nameOf(instance), feature: "middleware" };
    let call: { hasPassed?: boolean; result?: unknown } = {};
    const passedLate = new WeakSet<object>();
    const handle = middleware(api)((action) => {
      const own = call;
      own.hasPassed = true;
      if (isAction(action)) passedLate.add(action);
      try {
        return (own.result = next(action));
      } catch (error) {
        throw faults.noteEscape(error);
      }
    });
    return (action) => {
      if (instance.isEjected) return next(action);
      const [outer, own] = [call, (call = {} as typeof call)];
      function recover(error: unknown, hasPassed = own.hasPassed): unknown {
        if (faults.hasEscaped(error) || !contain(instance, error, source)) throw error;
        const result = hasPassed ? own.result : next(action);
        catchUp();
        return result;
      }
      try {
        const result = handle(action);
        if (!isThenable(result) || result === own.result) return result;
        return result.then(undefined, (error) =>
          recover(error, own.hasPassed ?? passedLate.has(action as object)),
        );
      } catch (error) {
        return recover(error);
      } finally {
        call = outer;
      }
    };
  };

  return {
    of,
    contain,
    guard,
    noteFailure,
    failures: () => (forgetRecovered(), failures),
    beforeRelease(holds) {
      const note = (instance: Instance): boolean => {
        const isolation = of(instance);
        if (isolation) leaving.set(instance, isolation);
        else leaving.delete(instance);
        return !!isolation;
      };
      const seen = new Set<Instance>();
      const isNew = (each: Instance): boolean => !seen.has(each) && note(each) && !!seen.add(each);
      reach(holds.map(({ instance }) => instance).filter(isNew), (each) =>
        dependenciesOf(each).filter(isNew),
      );
    },
    limitStart(run, step, work, onTimeout) {
      const { timeout } = of(run.instance) ?? {};
      if (timeout === undefined) return work;
      return new Promise((resolve) => {
        // The time that it waits for its dependencies does not count.
        const cancel = later(timeout - run.time, () => {
          if (run.instance.run === run && !of(run.instance)) return;
          if (run.instance.run === run) onTimeout(timedOut(step, timeout, { module: nameOf(run.instance) }));
          resolve();
        });
        const end = (): void => (cancel(), resolve());
        run.undos.push([end, {}]);
        void work.then(end);
      });
    },
    limitStop(instance, step, work) {
      const isolation = work && of(instance);
      if (!isolation) return work;
      return new Promise((resolve) => {
        const cancel = later(isolation.timeout, () => {
          const source = { module: nameOf(instance), feature: "lifecycle" };
          const error = timedOut(`Its ${step}`, isolation.timeout, source);
          // A load that is waiting for this stop to end goes on.
          if (!instance.needs && !instance.isEjected) {
            instance.isEjected = true;
            noteFailed(instance, isolation, error);
            graphChanged();
          }
          faults.report(error, source);
          resolve();
        });
        void work.then(() => (cancel(), resolve()));
      });
    },
    limitImport: (unfetched, work, timeout) =>
      new Promise((resolve, reject) => {
        const cancel = later(timeout, () => {
          // The next load asks for the code again.
          for (const { registration } of unfetched) if (registration) registration.fetching = undefined;
          reject(timedOut("Its import", timeout, { module: nameOf(unfetched[0] as Instance) }));
        });
        work.finally(cancel).then(resolve, reject);
      }),
  };
}
