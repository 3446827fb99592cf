"use client";
import { Suspense, useEffect, useLayoutEffect, useState, type ReactNode } from "react";
import type { Core } from "../app/core.js";
import { AppProvider } from "./AppProvider.js";
import { useCore } from "./context.js";
import { keeperOf } from "./keeper.js";
import { createScope, type Scope, type ScopeOptions } from "./scopes.js";

export interface AppScopeProps extends ScopeOptions {
  /** Shown while the children suspend. A scope is a Suspense boundary, so that it outlives their waiting. */
  fallback?: ReactNode;
  children?: ReactNode;
}

/** StrictMode renders twice with one props object. Both renders get the same scope, so none is left over. */
const unmountedScopes = new WeakMap<AppScopeProps, Scope>();

/** React 18 warns of a layout effect on the server. */
const useBrowserLayoutEffect: typeof useLayoutEffect = (...args) =>
  (typeof window === "undefined" ? useEffect : useLayoutEffect)(...args);

function scopeFor(parent: Core, props: AppScopeProps): Scope {
  const known = unmountedScopes.get(props);
  if (known?.parent === parent && !known.dropped && !known.mounted) return known;
  const options = { ...props };
  delete options.children;
  delete options.fallback;
  const scope = createScope(parent, options);
  unmountedScopes.set(props, scope);
  return scope;
}

/** Gives a subtree a child app, which starts on mounting and is disposed on unmounting. Options are read once. */
export function AppScope(props: AppScopeProps): ReactNode {
  const parent = useCore("<AppScope>");
  return <Mounted key={props.id} parent={parent} props={props} />;
}

function Mounted({ parent, props }: { parent: Core; props: AppScopeProps }): ReactNode {
  const [scope, setScope] = useState(() => scopeFor(parent, props));
  if (scope.parent !== parent) setScope(scopeFor(parent, props));
  const [firstProps] = useState(props);

  useEffect(() => {
    // It was hidden for a while, or its render took too long, or one element is mounted in two places.
    if (scope.dropped || scope.mounted) return setScope(scopeFor(scope.parent, { ...firstProps }));
    scope.parent.hub.flush();
    scope.activate();
    return keeperOf(scope.parent).mount(scope);
  }, [scope, firstProps]);

  return (
    <AppProvider app={scope.app}>
      <Start scope={scope} />
      <Suspense fallback={props.fallback}>{props.children}</Suspense>
    </AppProvider>
  );
}

/** As the first child, it starts the app before any other child's layout effect can dispatch. */
function Start({ scope }: { scope: Scope }): null {
  useBrowserLayoutEffect(() => {
    if (!scope.dropped) void scope.app.start();
  }, [scope]);
  return null;
}
