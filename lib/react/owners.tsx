"use client";
// Which module a component belongs to. That decides whose fault its error is.
import { useContext, useMemo, type ElementType, type ReactNode } from "react";
import { DEV } from "../common/development.js";
import { AppContext, ModuleContext, OwnerContext, type Guarded } from "./context.js";
import { ParamsProvider } from "./ParamsProvider.js";
import { fenceOff, guardedOf, InModule, useProviders, valuesOf } from "./providers.js";

const withOwner = (module: unknown, children: ReactNode): ReactNode =>
  DEV ? <OwnerContext.Provider value={module}>{children}</OwnerContext.Provider> : children;

/** The children belong to the isolated module `guarded` or, with none, to the host, whichever module renders them. */
export function OwnedBy({
  guarded,
  children,
}: {
  guarded: Guarded | undefined;
  children: ReactNode;
}): ReactNode {
  const above = useContext(AppContext);
  const value = useMemo(() => ({ ...above, guarded }), [above, guarded]);
  if (guarded?.instance === above.guarded?.instance) return children;
  return (
    <AppContext.Provider value={value}>{fenceOff(children, guarded, above.guarded)}</AppContext.Provider>
  );
}

/** A module's view. The children that an isolated one is given still belong to whoever gave them. */
export function ViewOf({
  module,
  Component,
  props,
}: {
  module: unknown;
  Component: ElementType;
  props: { children?: unknown };
}): ReactNode {
  const { app, guarded } = useContext(AppContext);
  const isIsolated = useMemo(() => !!guardedOf(module, app), [module, app]);
  const { children } = props;
  const hasElements = isIsolated && !!children && typeof children === "object";
  const given = hasElements && { children: <OwnedBy guarded={guarded}>{children as ReactNode}</OwnedBy> };
  const provided = useProviders(<Component {...props} {...given} Module={module} />, module);
  return <ModuleContext.Provider value={module}>{withOwner(module, provided)}</ModuleContext.Provider>;
}

export interface ModuleBoundaryProps {
  module: unknown;
  children?: ReactNode;
}

/** For a kind that renders a module's components, which get its params. If that module is isolated, their errors are its fault, and stop here. */
export function ModuleBoundary({ module, children }: ModuleBoundaryProps): ReactNode {
  const { app } = useContext(AppContext);
  const isIsolated = useMemo(() => !!guardedOf(module, app), [module, app]);
  const content = withOwner(module, children);
  if (isIsolated) return <InModule module={module}>{content}</InModule>;
  const values = valuesOf(module, app);
  return (
    <OwnedBy guarded={undefined}>
      {values ? <ParamsProvider params={Object.fromEntries(values)}>{content}</ParamsProvider> : content}
    </OwnedBy>
  );
}
