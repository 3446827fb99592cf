"use client";
import type { AppForReact } from "../app/forReact.js";
import { resourcesOf, type Resource } from "./resources.js";
import * as React from "react";

/**
 * A React with no Activity does not undo an insertion effect that Suspense hides when it unmounts. Builds that
 * frameworks bundle call themselves by a later version, so the version does not tell.
 */
const hasActivity = (): boolean => "Activity" in React;

/** Keeps it until the component unmounts, whether or not the component is hidden meanwhile. */
export function useResource(app: AppForReact, resource: Resource): void {
  // The only effect that Activity leaves in place when it hides content.
  React.useInsertionEffect(
    () => (hasActivity() ? resourcesOf(app).mount(resource) : undefined),
    [app, resource],
  );
  // The last effect to be undone, so that the children's cleanups still find their module.
  React.useEffect(() => {
    app.store.flush();
    return resourcesOf(app).mount(resource);
  }, [app, resource]);
}

/** React 18 warns of a layout effect on the server. */
export const useBrowserLayoutEffect: typeof React.useLayoutEffect = (...args) =>
  (typeof window === "undefined" ? React.useEffect : React.useLayoutEffect)(...args);
