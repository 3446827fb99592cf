import type { SharedRef } from "../container/markers.js";
import type { Instance } from "../container/records.js";
import type { Registry } from "../container/registry.js";
import type { ModulistError } from "../errors.js";
import { soon } from "../timers.js";
import type { LoadStatus } from "../types/index.js";
import { statusOf, type AppPhase } from "./appPhase.js";
import type { Faults } from "./faults.js";

/** Keys come from users' data, so the memory of failed loads is bounded. */
const ERRORS_KEPT = 1000;

/** What an app knows of references that have no instance: which are waiting for code, and which have failed. */
export interface Statuses {
  /** Imports the code of planned instances, and settles with the first. Each import that fails is reported once. */
  fetch: (unfetched: readonly Instance[]) => Promise<void>;
  /** Counts these references as loading until the work has settled. */
  whileLoading: (refs: readonly SharedRef[], work: Promise<unknown>) => Promise<unknown>;
  setError: (refs: readonly SharedRef[], error: ModulistError | undefined) => void;
  errorOf: (ref: SharedRef) => ModulistError | undefined;
  statusOf: (ref: SharedRef) => LoadStatus;
}

export function createStatuses(
  app: AppPhase,
  registry: Registry,
  faults: Faults,
  graphChanged: () => void,
): Statuses {
  const waiting = new Map<string, number>();
  const errors = new Map<string, ModulistError>();

  function count(refs: readonly SharedRef[], change: 1 | -1): void {
    for (const id of refs.map(registry.idOf)) {
      const total = (waiting.get(id) ?? 0) + change;
      if (total) waiting.set(id, total);
      else waiting.delete(id);
    }
  }

  function status(ref: SharedRef): LoadStatus {
    if (app.now === "disposed") return "idle";
    const instance = registry.find(ref);
    const id = registry.idOf(ref);
    if (instance?.needs) return statusOf(instance, app);
    if (waiting.has(id) || registry.resolve(ref)[0].fetching) return "loading";
    return errors.has(id) ? "failed" : "idle";
  }

  return {
    fetch(unfetched) {
      const onError = (error: ModulistError): never => {
        faults.reportFailure(error, "Importing");
        throw error;
      };
      return Promise.race(unfetched.map((instance) => registry.fetch(instance).catch(onError)));
    },
    whileLoading(refs, work) {
      const end = (): void => {
        count(refs, -1);
        // By then a load that waited for this work has gone on, so listeners see no "idle" in between.
        soon(graphChanged);
      };
      count(refs, 1);
      work.then(end, end);
      graphChanged();
      return work;
    },
    setError(refs, error) {
      for (const id of error || errors.size ? refs.map(registry.idOf) : []) {
        if (error) errors.set(id, error);
        else errors.delete(id);
        if (errors.size > ERRORS_KEPT) errors.delete(errors.keys().next().value as string);
      }
    },
    errorOf: (ref) =>
      status(ref) === "failed" ? (registry.find(ref)?.error ?? errors.get(registry.idOf(ref))) : undefined,
    statusOf: status,
  };
}
