import type { UnknownAction } from "redux";
import { runSaga, type MulticastChannel, type Saga, type SagaMonitor, type Task } from "redux-saga";
import type { FaultSource } from "../../common/errors.js";
import { soon } from "../../common/timers.js";
import type { AppStore } from "../../types/index.js";
import { observeEffects } from "./effects.js";
import { watchSpawns } from "./monitor.js";
import { createTakes } from "./takes.js";

/** redux-saga's types leave this method out. */
type RootTask = Task & { isAborted: () => boolean };

/** What a root saga runs in. */
export interface Surroundings {
  /** What a monitor and a saga stack call the root saga. */
  name: string;
  source: FaultSource;
  store: AppStore;
  channel: MulticastChannel<UnknownAction>;
  context: object;
  monitor: SagaMonitor | undefined;
  report: (error: unknown, sagaStack?: string) => void;
  /** Whether an action comes from before a restart that cleared the module. */
  isOutdated: (action: unknown) => boolean;
  /** Makes `settle` wait until the result is called. */
  beginWork: () => () => void;
}

/** One run of a module's root saga, with all the tasks that it forks or spawns. */
export interface Run {
  /** `onCrash` is called when a throw has ended the root saga, and has been reported. */
  begin: (saga: Iterator<unknown>, onCrash: () => void) => void;
  /** Whether the present call comes from this run, directly or through an action that it put. */
  isCalling: () => boolean;
  /** Whether it has work in flight, rather than only watchers. */
  isBusy: () => boolean;
  /** Drops what it waits for now. A task that is calling goes on, and all is cancelled when that is done. */
  retire: () => void;
  stop: () => void;
}

export function createRun(around: Surroundings, onEnd: () => void): Run {
  const { store, channel } = around;
  const tasks = new Set<Task>();
  const waits = new Set<() => boolean>();
  let phase: "live" | "retired" | "stopped" = "live";
  let depth = 0;

  const isCalling = (): boolean => depth > 0;

  function enter<T>(work: () => T): T {
    depth++;
    try {
      return work();
    } finally {
      depth--;
    }
  }

  /** `onError` may stop the module, and is called from within a task. */
  const report: Surroundings["report"] = (...fault) => enter(() => around.report(...fault));

  function wait(): () => boolean {
    const endWork = around.beginWork();
    const end = (): boolean => {
      endWork();
      if (phase === "retired") soon(stopIfIdle);
      return waits.delete(end);
    };
    waits.add(end);
    return end;
  }

  const takes = createTakes(channel, { isCalling, report, isOutdated: around.isOutdated });
  const effects = observeEffects({
    source: around.source,
    enter,
    wait,
    report,
    channelFor: takes.channelFor,
    dispatch: (action) => store.dispatch(action as UnknownAction),
  });

  function keep(task: Task): void {
    const forget = (): boolean => tasks.delete(task);
    tasks.add(task);
    task.toPromise().then(forget, forget);
  }

  function cutOff(): void {
    takes.close();
    for (const end of waits) end();
  }

  function cancel(): void {
    cutOff();
    for (const task of [...tasks].reverse()) task.cancel();
    onEnd();
  }

  function stop(): void {
    if (phase === "stopped") return;
    phase = "stopped";
    if (!depth) return cancel();
    // A generator cannot be cancelled from within itself.
    cutOff();
    soon(cancel);
  }

  const stopIfIdle = (): void => void (waits.size || stop());

  return {
    begin(saga, onCrash) {
      let root: RootTask | undefined = undefined;
      function checkRoot(): void {
        if (!root?.isAborted()) return;
        root = undefined;
        enter(onCrash);
      }
      const options = {
        channel: { ...channel, ...takes.actions },
        dispatch: effects.dispatch,
        getState: () => store.getState(),
        context: around.context,
        sagaMonitor: watchSpawns(around.monitor, keep),
        effectMiddlewares: [effects.middleware],
        onError(error: unknown, { sagaStack }: { sagaStack: string }) {
          report(error, sagaStack);
          checkRoot();
        },
      };
      const named = Object.defineProperty(() => effects.guard(saga), "name", { value: around.name });
      root = enter(() => runSaga(options, named as Saga) as RootTask);
      keep(root);
      // It may have thrown before `runSaga` returned.
      checkRoot();
    },
    isCalling,
    isBusy: () => waits.size > 0 || takes.isMidway(),
    retire() {
      if (phase === "stopped") return;
      if (!depth) {
        effects.dropQueuedPuts();
        return stop();
      }
      phase = "retired";
      cutOff();
      soon(stopIfIdle);
    },
    stop,
  };
}
