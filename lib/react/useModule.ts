"use client";
import * as React from "react";
import { useContext, useEffect, useMemo, useRef, useSyncExternalStore } from "react";
import type { AppForReact } from "../app/forReact.js";
import type { Load } from "../app/load.js";
import { componentIn, renderingComponent, type Caller } from "../common/callers.js";
import { DEV } from "../common/development.js";
import { addTo } from "../common/objects.js";
import { asShared } from "../container/checks.js";
import { isolate, isolationIn, withValues } from "../container/markers.js";
import type { LoadStatus, Ref } from "../types/index.js";
import type { IsolatedRef } from "../types/reference.js";
import { AppContext, useAppForReact } from "./context.js";
import { resourcesOf } from "./resources.js";
import { outcomeOf, sharedLoadOf, type Outcome, type SharedLoad } from "./sharedLoads.js";
import { useResource } from "./useResource.js";

/** Loads a reference and holds it while the component is mounted. It neither suspends nor follows the outcome. */
export function useSharedLoad(app: AppForReact, ref: unknown, user: string): SharedLoad {
  const checked = asShared(ref, DEV && `The reference given to ${user}`);
  const { params, guarded } = useContext(AppContext);
  // What only an isolated module's components load is that module's concern too.
  const inherited = guarded && !isolationIn(checked) && { ...guarded.isolation, isInherited: true };
  return useHeld(
    app,
    sharedLoadOf(app, withValues(inherited ? isolate(checked, inherited) : checked, params)),
  );
}

/** Keeps a load while the component is mounted. */
export function useHeld(app: AppForReact, shared: SharedLoad): SharedLoad {
  useMemo(() => resourcesOf(app).expect(shared), [app, shared]);
  // A render that was slow to commit may have lost its hold, and then must take a new one.
  const isLost = (): boolean => shared.load.state === "released" || !!shared.isBack?.();
  useSyncExternalStore(app.app.onGraphChange, isLost, isLost);
  useResource(app, shared);
  // eslint-disable-next-line react-hooks/rules-of-hooks -- DEV never changes
  if (DEV) useNamedHolder(shared.load);
  return shared;
}

/** Tells the inspector which component holds a load. For `<ModuleLoader>`, React 19 also knows who has rendered that. */
function useNamedHolder(load: Load): void {
  const caller = useRef<Caller>(undefined);
  if (!caller.current) {
    const own = renderingComponent();
    const owners = (Reflect.get(React, "captureOwnerStack") as (() => string | null) | undefined)?.();
    caller.current = () => {
      const [name, owner] = [own(), componentIn(owners ?? "")];
      return name === "ModuleLoader" && owner ? `<ModuleLoader> in <${owner}>` : name && `<${name}>`;
    };
  }
  useEffect(() => addTo((load.callers ??= new Set()), caller.current as Caller), [load]);
}

/** Suspends until there is a module or an error, and follows retries and hot swaps. */
export function useOutcome({ app }: AppForReact, shared: SharedLoad): Outcome {
  useSyncExternalStore(app.onGraphChange, shared.version, shared.version);
  return outcomeOf(shared.load);
}

/** For an isolated reference, it gives `undefined` while the module has failed. */
export function useModule<T>(ref: IsolatedRef<T, string>): T | undefined;
/** Loads a module on demand, suspends until it is ready, and holds it while the component is mounted. */
export function useModule<T>(ref: Ref<T>): T;
export function useModule(ref: Ref): unknown {
  const app = useAppForReact("useModule");
  const shared = useSharedLoad(app, ref, "useModule");
  const { module, error } = useOutcome(app, shared);
  if (!error) return module;
  if (isolationIn(asShared(ref))) return undefined;
  // An isolated module has failed under a plain reference. Its state is still there to read.
  const { isIsolated, values } = shared.load;
  return isIsolated && values ? values[0] : shared.raise(error);
}

/** Follows a module's status without loading or holding it. */
export function useModuleStatus(ref: Ref | string): LoadStatus {
  const { app } = useAppForReact("useModuleStatus");
  const { params } = useContext(AppContext);
  const subject = typeof ref === "string" ? ref : (withValues(asShared(ref), params) as Ref);
  const read = (): LoadStatus => app.status(subject);
  return useSyncExternalStore(app.onGraphChange, read, read);
}
