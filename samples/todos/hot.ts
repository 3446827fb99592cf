/// <reference types="vite/client" />
import type { App, Resolvable } from "redux-modulist";

let running: App | undefined;

/** Names the app that hot updates go to. */
export function swapInto(app: App): void {
  running = app;
}

/** For `import.meta.hot.accept`: puts the edited file's export in the place of `factory`. */
export const swap = (factory: Resolvable, name: string) => (file?: Record<string, unknown>) => {
  const next = file?.[name];
  // A file with a syntax error gives nothing. A swap that fails goes to `onError`, and the old module runs on.
  if (isFactory(next)) void running?.replace(factory, next);
};

const isFactory = (value: unknown): value is Resolvable => typeof value === "function";
