import { runSaga, type MulticastChannel, type SagaMonitor, type Task } from "redux-saga";
import type { UnknownAction } from "redux";
import type { AppStore } from "../../types/index.js";
import { observeEffects } from "./effects.js";

export type ActionChannel = MulticastChannel<UnknownAction>;

type Taker = ((action: unknown) => void) & { cancel?: () => void };

/** What a root saga runs in. */
export interface Surroundings {
  store: AppStore;
  channel: ActionChannel;
  context: object;
  monitor: SagaMonitor | undefined;
  report: (error: unknown) => void;
  /** Makes `settle` wait until the result is called. */
  beginWork: () => () => void;
}

/** One run of a module's root saga, with all the tasks that it forks or spawns. */
export interface Run {
  begin: (saga: Iterator<unknown>, onCrash: (error: unknown) => void) => void;
  /** Whether the present call comes from this run, directly or through an action that it put. */
  isCalling: () => boolean;
  isWaiting: () => boolean;
  /** Drops what it waits for now. A task that is calling goes on, and all is cancelled when that is done. */
  retire: () => void;
  stop: () => void;
}

export function createRun(around: Surroundings, onEnd: () => void): Run {
  const { store, channel } = around;
  const tasks = new Set<Task>();
  const takers = new Set<Taker>();
  const waits = new Set<() => boolean>();
  let phase: "live" | "retired" | "stopped" = "live";
  let depth = 0;

  function enter<T>(work: () => T): T {
    depth++;
    try {
      return work();
    } finally {
      depth--;
    }
  }

  /** `onError` may stop the module, and is called from within a task. */
  const report = (error: unknown): void => enter(() => around.report(error));

  function wait(): () => boolean {
    const endWork = around.beginWork();
    const end = (): boolean => {
      endWork();
      if (phase === "retired") queueMicrotask(stopIfIdle);
      return waits.delete(end);
    };
    waits.add(end);
    return end;
  }

  /** Cancelling a task leaves its `actionChannel` listening, so the run keeps a list of its own. */
  function take(callback: Taker, matches?: ((action: unknown) => boolean) | null): void {
    const taker: Taker = (action) => void (takers.delete(taker) && callback(action));
    callback.cancel = () => void (takers.delete(taker) && taker.cancel?.());
    if (phase !== "live") return;
    takers.add(taker);
    channel.take(taker, (action) => {
      try {
        return !matches || matches(action);
      } catch (error) {
        // It would keep the action from every later saga.
        report(error);
        return false;
      }
    });
  }

  function keep(task: Task): void {
    const forget = (): boolean => tasks.delete(task);
    tasks.add(task);
    task.toPromise().then(forget, forget);
  }

  function cutOff(): void {
    for (const taker of takers) taker.cancel?.();
    takers.clear();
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
    queueMicrotask(cancel);
  }

  const stopIfIdle = (): void => void (waits.size || stop());

  return {
    begin(saga, onCrash) {
      const options = {
        channel: { ...channel, take },
        dispatch: (action: UnknownAction) => enter(() => store.dispatch(action)),
        getState: () => store.getState(),
        context: around.context,
        sagaMonitor: around.monitor,
        effectMiddlewares: [observeEffects({ enter, wait, spawned: keep, report })],
        // Only a spawned task gets this far.
        onError: report,
      };
      function* root(): Generator<unknown, void, unknown> {
        try {
          yield saga;
        } catch (error) {
          enter(() => onCrash(error));
        }
      }
      keep(enter(() => runSaga(options, root)));
    },
    isCalling: () => depth > 0,
    isWaiting: () => waits.size > 0,
    retire() {
      if (!depth || phase === "stopped") return stop();
      phase = "retired";
      cutOff();
      queueMicrotask(stopIfIdle);
    },
    stop,
  };
}
