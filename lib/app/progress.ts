import { nameOf } from "../container/instance.js";
import type { Instance } from "../container/records.js";
import type { AppOptions, AppStatus } from "../types/index.js";
import type { Faults } from "./faults.js";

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
