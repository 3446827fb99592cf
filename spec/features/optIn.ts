import { setTimeout as sleep } from "node:timers/promises";
import { createApp, Modulist, ModulistError, type AppOptions } from "redux-modulist";

export { sleep };

/** An app that records its faults and the actions that reach its reducers, the library's own aside. */
export function observedApp(options: AppOptions = {}) {
  const faults: { error: unknown; module?: string | undefined; feature?: string | undefined }[] = [];
  const types: string[] = [];
  const app = createApp({
    onError: (error, source) => faults.push({ error, ...source }),
    ...options,
    reducer: {
      log(state = null, { type }) {
        if (!type.startsWith("@")) types.push(type);
        return state as null;
      },
    },
  });
  return { app, faults, types, send: (type: string, more = {}) => app.store.dispatch({ type, ...more }) };
}

export async function startedApp(options: AppOptions = {}) {
  const observed = observedApp(options);
  await observed.app.start();
  return observed;
}

export const counterModel = Modulist.model({ initialState: { count: 0, other: 0 } });

export function deferred<T = void>() {
  let resolve!: (value: T) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise<T>((...ends) => ([resolve, reject] = ends));
  return { promise, resolve, reject };
}

/** The ModulistError that this throws or rejects with. */
export async function refusal(work: () => unknown): Promise<ModulistError> {
  try {
    await work();
  } catch (error) {
    if (error instanceof ModulistError) return error;
    throw error;
  }
  throw new Error("It was not refused.");
}

/** How many timers keep the process alive. */
export const timerCount = () =>
  process.getActiveResourcesInfo().filter((resource) => resource === "Timeout").length;
