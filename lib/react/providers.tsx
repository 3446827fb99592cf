"use client";
import { useContext, useMemo, type ComponentType, type ReactNode } from "react";
import type { AppForReact } from "../app/forReact.js";
import { dependenciesOf, inOrder, reach } from "../container/instance.js";
import { mergeValues, type ParamValues } from "../container/markers.js";
import type { Instance } from "../container/records.js";
import { infoIn } from "../module/info.js";
import type { Assembly } from "../types/index.js";
import { Boundary } from "./Boundary.js";
import { AppContext, ModuleContext, type Guarded, type Surroundings } from "./context.js";

type Wrap = (children: ReactNode) => ReactNode;
type Known = NonNullable<Surroundings["provided"]>;

interface Layer extends Surroundings {
  wraps: Wrap[];
}

/** A kind is asked for a module's provider once, so that the component keeps its identity. */
const made = /* @__PURE__ */ new WeakMap<object, ReturnType<NonNullable<Assembly["moduleProvider"]>>>();

/** The providers that these parts and instances bring, outermost first. Both are added to `provided`. */
function collect(
  app: AppForReact,
  parts: readonly Assembly[],
  roots: Instance[],
  provided: Known & { add: (item: unknown) => unknown },
): Wrap[] {
  const wraps: Wrap[] = [];
  const addPart = (part: Assembly): void => {
    const Provider: ComponentType<{ children: ReactNode }> | undefined = part.provider;
    if (Provider && !provided.has(part)) wraps.push((children) => <Provider>{children}</Provider>);
    provided.add(part);
  };
  parts.forEach(addPart);

  const missing = (instances: Instance[]): Instance[] =>
    instances.filter((instance) => instance.enabled && !provided.has(instance));
  for (const instance of inOrder(reach(missing(roots), (each) => missing(dependenciesOf(each))))) {
    provided.add(instance);
    const { features = [], module } = instance.info ?? {};
    for (const each of features) {
      const part = app.parts.get(each.kind.feature);
      if (!part || !module) continue;
      addPart(part);
      const Provider = made.get(each) ?? part.moduleProvider?.(each.content, module);
      if (!Provider) continue;
      made.set(each, Provider);
      wraps.push((children) => <Provider Module={module}>{children}</Provider>);
    }
  }
  return wraps;
}

/** In a scope, a module may belong to an app further up. */
function find(module: unknown, app: AppForReact | undefined): [Instance, AppForReact] | undefined {
  if (!app || !module) return undefined;
  const instance = app.modules.get(infoIn(module)?.module.instance ?? "");
  return instance ? [instance, app] : find(module, app.parent);
}

/** The scopes that an isolated module's components have made. Their modules count as part of that module. */
const scopeOwners = /* @__PURE__ */ new WeakMap<AppForReact, Guarded>();

/** Nothing unless the module is isolated. */
export function guardedOf(module: unknown, nearest: AppForReact | undefined): Guarded | undefined {
  const [instance, app] = find(module, nearest) ?? [];
  const isolation = instance && app?.isolator()?.of(instance);
  return isolation ? { app: app as AppForReact, instance, isolation } : app && scopeOwners.get(app);
}

/** The values of the params that a module needs. */
export const valuesOf = (module: unknown, nearest: AppForReact | undefined): ParamValues | undefined =>
  find(module, nearest)?.[0].values;

/** Puts a boundary where the components pass from one isolated module to another, or to the host. */
export function fenceOff(
  children: ReactNode,
  guarded: Guarded | undefined,
  outer: Guarded | undefined,
  fallback?: ReactNode,
): ReactNode {
  const Fence = (guarded ?? outer)?.isolation.Boundary as typeof Boundary | undefined;
  if (!Fence || guarded?.instance === outer?.instance) return children;
  return (
    <Fence guarded={guarded} fallback={fallback}>
      {children}
    </Fence>
  );
}

function layer(app: AppForReact | undefined, module: unknown, surroundings: Surroundings): Layer {
  const { provided: above, params: outer } = surroundings;
  const own = valuesOf(module, app);
  const params = own ? mergeValues(outer, own) : outer;
  if (!app) return { wraps: [], params };
  if (!module && app.parent && surroundings.guarded) scopeOwners.set(app, surroundings.guarded);
  // A provider around the whole app could not be taken away again, so an isolated module's goes around its views.
  const isListed = ({ holds }: Instance): boolean =>
    [...holds].some(({ by, isolation }) => by === "modules" && !isolation);
  const instance = app.modules.get(infoIn(module)?.module.instance ?? "");
  const added = new Set<unknown>();
  const provided = {
    has: (item: unknown) => added.has(item) || !!above?.has(item),
    add: added.add.bind(added),
  };
  const wraps = module
    ? collect(app, [], instance ? [instance] : [], provided)
    : collect(app, app.firstParts, app.instances().filter(isListed), provided);
  return { app, wraps, provided, params, guarded: module ? guardedOf(module, app) : surroundings.guarded };
}

/**
 * Wraps children in those providers of a module and its dependencies that are not in place yet.
 * Given an app instead, in its context and the providers of all that `createApp` installed. One that arrives later
 * cannot join those, since React would remount everything below it.
 */
export function useProviders(
  children: ReactNode,
  module: unknown,
  root?: AppForReact,
  fallback?: ReactNode,
): ReactNode {
  const { app: nearest, provided, params, guarded } = useContext(AppContext);
  const app = root ?? nearest;
  const swapCount = root?.swapCount;
  const value = useMemo(
    () => ({ ...layer(app, module, { provided, params, guarded }), swapCount }),
    [app, module, provided, params, guarded, swapCount],
  );
  return (
    <AppContext.Provider value={value}>
      {fenceOff(
        value.wraps.reduceRight((inner, wrap) => wrap(inner), children),
        value.guarded,
        guarded,
        fallback,
      )}
    </AppContext.Provider>
  );
}

/** Makes a module the nearest one for its children, with its providers around them and its params supplied. */
export function InModule({ module, fallback, children }: InModuleProps): ReactNode {
  const provided = useProviders(children, module, undefined, fallback);
  return <ModuleContext.Provider value={module}>{provided}</ModuleContext.Provider>;
}

interface InModuleProps {
  module: unknown;
  /** Shown while an isolated module's components suspend. */
  fallback?: ReactNode;
  children: ReactNode;
}
