"use client";
import { Suspense, useSyncExternalStore, type ElementType, type ReactNode } from "react";
import type { Core } from "../app/core.js";
import { fail, type ModulistError } from "../errors.js";
import type { Ref } from "../types/index.js";
import type { Claim } from "./claims.js";
import { useCore } from "./context.js";
import { InModule } from "./providers.js";
import { useClaim, useOutcome } from "./useModule.js";

/** What the `error` view of a {@link ModuleLoader} gets. */
export interface LoadFailure {
  error: ModulistError;
  retry: () => void;
}

export interface ModuleLoaderProps<T> {
  module: Ref<T>;
  /** Shown while it loads, or while the children suspend. */
  fallback?: ReactNode;
  /** Shown if loading fails. Without it, the error goes to the nearest error boundary. */
  error?: ReactNode | ((failure: LoadFailure) => ReactNode);
  /** By default, the module's `view`. */
  children?: ReactNode | ((module: T) => ReactNode);
}

/** Loads a module, holds it while mounted, and shows a loading view or a failure view in its place. */
export function ModuleLoader<T>(props: ModuleLoaderProps<T>): ReactNode {
  const core = useCore("<ModuleLoader>");
  // Held outside the boundary, so that the module stays however long the children suspend.
  const claim = useClaim(core, props.module, "<ModuleLoader>");
  return (
    <Suspense fallback={props.fallback}>
      <Loaded {...props} core={core} claim={claim} />
    </Suspense>
  );
}

/** A module that was loaded before its app started, as in a scope, fails only when that start does. */
function useFailedStart(
  { app, lifecycle, holds }: Core,
  { lease: { hold } }: Claim,
): LoadFailure | undefined {
  const read = (): ModulistError | undefined => hold && lifecycle.failed.get(hold.node);
  const error = useSyncExternalStore(app.onGraphChange, read, () => undefined);
  if (!error || !hold) return undefined;
  const retry = (): void => {
    // Only one of these acts: the first if the app runs, the second if it does not.
    holds.start([hold], () => undefined);
    app.start().catch(() => undefined);
  };
  return { error, retry };
}

function Loaded<T>(props: ModuleLoaderProps<T> & { core: Core; claim: Claim }): ReactNode {
  const { core, claim, error: errorView, children } = props;
  const { module, error } = useOutcome(core, claim);
  const failedStart = useFailedStart(core, claim);
  const failure = error ? { error, retry: claim.retry } : failedStart;
  if (failure && errorView !== undefined)
    return typeof errorView === "function" ? errorView(failure) : errorView;
  if (error) claim.raise(error);
  if (children === undefined) {
    const { view: View, instance } = (module ?? {}) as { view?: ElementType; instance?: string };
    return View ? (
      <View />
    ) : (
      fail("BAD_ARGUMENT", "It has no view, and <ModuleLoader> has no children.", { module: instance })
    );
  }
  return (
    <InModule module={module}>{typeof children === "function" ? children(module as T) : children}</InModule>
  );
}
