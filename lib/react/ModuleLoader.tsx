"use client";
import { Suspense, useContext, useSyncExternalStore, type ElementType, type ReactNode } from "react";
import type { AppForReact } from "../app/forReact.js";
import { DEV } from "../common/development.js";
import { fail, type ModulistError } from "../common/errors.js";
import type { Ref } from "../types/index.js";
import { AppContext, useAppForReact } from "./context.js";
import { OwnedBy } from "./owners.js";
import { InModule } from "./providers.js";
import type { SharedLoad } from "./sharedLoads.js";
import { useOutcome, useSharedLoad } from "./useModule.js";

/** What the `error` view of a {@link ModuleLoader} gets. */
export interface LoadFailure {
  error: ModulistError;
  retry: () => void;
}

export interface ModuleLoaderProps<T> {
  module: Ref<T>;
  /** Shown while it loads, or while the children suspend. */
  fallback?: ReactNode;
  /** Shown if loading fails. Without it, the error goes to the nearest error boundary, unless the module is isolated. */
  error?: ReactNode | ((failure: LoadFailure) => ReactNode);
  /** By default, the module's `view`. */
  children?: ReactNode | ((module: T) => ReactNode);
}

/** Loads a module, holds it while mounted, and shows a loading view or a failure view in its place. */
export function ModuleLoader<T>(props: ModuleLoaderProps<T>): ReactNode {
  const app = useAppForReact("<ModuleLoader>");
  // Held outside the boundary, so that the module stays however long the children suspend.
  const shared = useSharedLoad(app, props.module, "<ModuleLoader>");
  return (
    <Suspense fallback={props.fallback}>
      <Loaded {...props} app={app} shared={shared} />
    </Suspense>
  );
}

/** A module that was loaded before its app started, as in a scope, fails only when that start does. */
function useFailedStart(
  { app, restart }: AppForReact,
  {
    load: {
      holds: [hold],
    },
  }: SharedLoad,
): LoadFailure | undefined {
  const read = (): ModulistError | undefined => hold?.instance.error;
  const error = useSyncExternalStore(app.onGraphChange, read, () => undefined);
  if (!error || !hold) return undefined;
  const retry = (): void => {
    // Only one of these acts: the first if the app runs, the second if it does not.
    restart(hold);
    app.start().catch(() => undefined);
  };
  return { error, retry };
}

function Loaded<T>(props: ModuleLoaderProps<T> & { app: AppForReact; shared: SharedLoad }): ReactNode {
  const { app, shared, error: errorView, children } = props;
  const { module, error } = useOutcome(app, shared);
  const failedStart = useFailedStart(app, shared);
  const { guarded } = useContext(AppContext);
  const failure = error ? { error, retry: shared.retry } : failedStart;
  if (failure && errorView !== undefined)
    return typeof errorView === "function" ? errorView(failure) : errorView;
  if (error) return shared.load.isIsolated ? null : shared.raise(error);
  if (children === undefined) {
    const View = (module as { view?: ElementType } | undefined)?.view;
    const view = View ? <View /> : <NoView module={module} />;
    if (!shared.load.isIsolated) return view;
    return (
      <InModule module={module} fallback={props.fallback}>
        {view}
      </InModule>
    );
  }
  const content = typeof children === "function" ? children(module as T) : children;
  return (
    <InModule module={module} fallback={props.fallback}>
      {shared.load.isIsolated ? <OwnedBy guarded={guarded}>{content}</OwnedBy> : content}
    </InModule>
  );
}

function NoView({ module }: { module: unknown }): never {
  const { instance } = (module ?? {}) as { instance?: string };
  return fail("BAD_ARGUMENT", DEV && "It has no view, and <ModuleLoader> has no children.", {
    module: instance,
  });
}
