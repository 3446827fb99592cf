import { DEV } from "../common/development.js";
import { ModulistError } from "../common/errors.js";
import { nameOf } from "../container/instance.js";
import type { Instance } from "../container/records.js";
import type { LoadStatus } from "../types/index.js";

/** Where an app stands as a whole. `lifetime.ts` alone changes `now`. */
export interface AppPhase {
  readonly now: "idle" | "running" | "disposed";
  /** Set while a restart stops the modules. Nothing starts until this has settled. */
  pause?: Promise<void> | undefined;
}

export const disposedError = (feature?: string): ModulistError =>
  new ModulistError("APP_DISPOSED", DEV && "The app is disposed.", { feature });

export const disabledError = (instance: Instance): ModulistError =>
  new ModulistError("DISABLED", DEV && "It is disabled.", { module: nameOf(instance) });

/** An installed instance's status. Until the app starts, being installed is all that can be asked of it. */
export function statusOf({ needs, enabled, error, phase }: Instance, app: AppPhase): LoadStatus {
  if (!needs || !enabled) return "idle";
  if (error) return "failed";
  return app.now === "running" && phase !== "running" ? "loading" : "ready";
}
