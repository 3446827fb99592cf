"use client";
import { useId, useMemo, useSyncExternalStore, type ComponentType, type ReactNode } from "react";
import { DEV } from "../../common/development.js";
import { fail } from "../../common/errors.js";
import { useApp } from "../../react/context.js";
import { useHydration } from "../../react/hydrate/useHydration.js";
import { ModuleBoundary } from "../../react/owners.js";
import { isComponent } from "../declaration.js";
import { assets, definers, sourceOf } from "./index.js";
import { isSame, type AssetEntry, type AssetsApi } from "./lookup.js";

function useLookup(method: keyof AssetsApi, pattern: string): unknown {
  const api = useApp().feature(assets);
  const source = sourceOf(api);
  const id = useId();
  const hydration = useHydration();
  const readOnServer = useMemo(() => {
    let onServer: AssetsApi | undefined;
    return () => {
      onServer ??= source.onServer({ id, pattern, ...hydration });
      // An equal list in another array would cause a render, at which React 18 drops HTML that it has yet to hydrate.
      const isSameList = method !== "one" && isSame(onServer.entries(pattern), api.entries(pattern));
      return (isSameList ? api : onServer)[method](pattern);
    };
  }, [api, source, id, pattern, hydration, method]);
  return useSyncExternalStore(source.subscribe, () => api[method](pattern), readOnServer);
}

/** The value of one key, or `undefined` while no loaded module defines it. It follows loading and unloading. */
export function useAsset<Value = unknown>(key: string): Value | undefined {
  return useLookup("one", key) as Value | undefined;
}

/** The values whose keys match, in module order. It follows loading and unloading. */
export function useAssets<Value = unknown>(pattern: string): readonly Value[];
/** The same as `[key, value]` pairs. */
export function useAssets<Value = unknown>(
  pattern: string,
  options: { withKeys: true },
): readonly AssetEntry<Value>[];
export function useAssets(pattern: string, options?: { withKeys: true }): readonly unknown[] {
  return useLookup(options?.withKeys ? "entries" : "get", pattern) as readonly unknown[];
}

export interface SlotProps {
  /** A key, or a pattern with `*`. */
  name: string;
  /** Shown while nothing matches. */
  fallback?: ReactNode;
  /** Every other prop goes to each component. */
  [prop: string]: unknown;
}

/** Renders the components whose keys match, in module order. Each keeps its state as others come and go. */
export function Slot({ name, fallback = null, ...props }: SlotProps): ReactNode {
  const entries = useAssets<ComponentType>(name, { withKeys: true });
  if (!entries.length) return fallback;
  return entries.map((entry) => (
    <ModuleBoundary key={entry[0]} module={definers.get(entry)}>
      <Filling name={name} entry={entry} props={props} />
    </ModuleBoundary>
  ));
}

function Filling({
  name,
  entry: [key, Component],
  props,
}: {
  name: string;
  entry: AssetEntry<ComponentType>;
  props: object;
}): ReactNode {
  if (isComponent(Component)) return <Component {...props} />;
  fail("BAD_ASSET", DEV && `<Slot name="${name}"> matches "${key}", which is not a component.`, {
    feature: "assets",
    fix: DEV && "Define a component, not an element, or read the value with useAssets.",
  });
}
