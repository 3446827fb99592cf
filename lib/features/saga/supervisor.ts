import { DEV } from "../../common/development.js";
import { refuse } from "../declaration.js";
import { isIterator } from "./effects.js";
import { createRun, type Run, type Surroundings } from "./run.js";

/** Looks after one module's root saga, from the module's start until it stops. */
export interface Supervisor {
  launch: () => void;
  /** Ends the work that began before a reset. Says whether the saga must be launched again. */
  interrupt: () => boolean;
  stop: () => void;
}

export const SAGA_USAGE = DEV && "Write function* (Module) { ... }.";

export function supervise(saga: () => unknown, around: Surroundings, restarts: number): Supervisor {
  const runs = new Set<Run>();
  let current: Run | undefined;
  let left = restarts;

  function iterate(): Iterator<unknown> {
    const iterator = saga();
    if (isIterator(iterator) && !(Symbol.asyncIterator in iterator)) return iterator;
    return refuse(DEV && "The declaration is not a synchronous generator function.", SAGA_USAGE);
  }

  // Made now, so that a declaration of the wrong sort fails the load.
  let first: Iterator<unknown> | undefined = iterate();

  function launch(): void {
    const iterator = first ?? iterate();
    first = undefined;
    const run = createRun(around, () => runs.delete(run));
    current = run;
    runs.add(run);
    run.begin(iterator, () => {
      if (current !== run || !left) return;
      left--;
      run.stop();
      launch();
    });
  }

  return {
    launch,
    interrupt() {
      for (const run of [...runs]) if (run !== current) run.retire();
      // A saga that asks for the reset is left alone, unless it has other work in flight.
      if (!current || (current.isCalling() && !current.isBusy())) return false;
      const run = current;
      current = undefined;
      run.retire();
      return true;
    },
    stop() {
      current = undefined;
      for (const run of [...runs]) run.stop();
    },
  };
}
