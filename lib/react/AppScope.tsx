"use client";
import { Suspense, useMemo, useState, type ReactNode } from "react";
import type { AppForReact } from "../app/forReact.js";
import { AppProvider, interfaceOf } from "./AppProvider.js";
import { useAppForReact } from "./context.js";
import { overlayOfScope, useOverlays, WithOverlay } from "./overlay.js";
import { createScope, type Scope, type ScopeOptions } from "./scopes.js";
import { useBrowserLayoutEffect, useResource } from "./useResource.js";

export interface AppScopeProps extends ScopeOptions {
  /** Shown while the children suspend. A scope is a Suspense boundary, so that it outlives their waiting. */
  fallback?: ReactNode;
  children?: ReactNode;
}

/** StrictMode renders twice with one props object. Both renders get the same scope, so none is left over. */
const unmountedScopes = new WeakMap<AppScopeProps, Scope>();

function scopeFor(parent: AppForReact, props: AppScopeProps): Scope {
  const known = unmountedScopes.get(props);
  if (known?.parent === parent && !known.dropped && !known.owner) return known;
  const options = { ...props };
  delete options.children;
  delete options.fallback;
  const scope = createScope(parent, options);
  unmountedScopes.set(props, scope);
  return scope;
}

/** Gives a subtree a child app, which starts on mounting and is disposed on unmounting. Options are read once. */
export function AppScope(props: AppScopeProps): ReactNode {
  const parent = useAppForReact("<AppScope>");
  return <Mounted key={props.id} parent={parent} props={props} />;
}

function Mounted({ parent, props }: { parent: AppForReact; props: AppScopeProps }): ReactNode {
  const [scope, setScope] = useState(() => scopeFor(parent, props));
  if (scope.parent !== parent) setScope(scopeFor(parent, props));
  const [self] = useState({ props });

  useResource(scope.parent, scope);
  useBrowserLayoutEffect(() => {
    // Its render was slow to commit, or one element is mounted in two places.
    if (scope.dropped || (scope.owner ??= self) !== self) setScope(scopeFor(scope.parent, { ...self.props }));
  }, [scope, self]);

  const child = interfaceOf(scope.app);
  const above = useOverlays();
  const overlay = useMemo(() => overlayOfScope(child, above), [child, above]);
  const content = <Suspense fallback={props.fallback}>{props.children}</Suspense>;
  return (
    <AppProvider app={scope.app}>
      <Start scope={scope} />
      {overlay ? (
        <WithOverlay app={child} overlay={overlay}>
          {content}
        </WithOverlay>
      ) : (
        content
      )}
    </AppProvider>
  );
}

/** As the first child, it starts the app before any other child's layout effect can dispatch. */
function Start({ scope }: { scope: Scope }): null {
  useBrowserLayoutEffect(() => scope.start(), [scope]);
  return null;
}
