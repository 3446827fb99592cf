import type { App, AppDispatch, RootState } from "./app.js";

/** What every lifecycle hook is given. Augment it to type the `hookParams` of your own kinds. */
export interface HookParams {
  readonly app: App;
  readonly dispatch: AppDispatch;
  readonly getState: () => RootState;
  /** Aborted when the module stops. */
  readonly signal: AbortSignal;
  /** True at the first start with state from a snapshot, in whose app this module's `init` had ended. */
  readonly hydrated: boolean;
  /** Passes a message to `onStatus`. */
  readonly showStatus: (message: string) => void;
}

/** A module's hooks, in the order in which they run. */
export interface Lifecycle {
  willStart?: (params: HookParams) => unknown;
  /** Waits for the `init` of the module's dependencies. */
  init?: (params: HookParams) => unknown;
  didStart?: (params: HookParams) => unknown;
  stop?: (params: HookParams) => unknown;
}
