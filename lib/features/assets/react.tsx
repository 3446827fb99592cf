"use client";
import { useContext, useSyncExternalStore, type ComponentType, type ReactNode } from "react";
import { ReactReduxContext } from "react-redux";
import { ModulistError } from "../../errors.js";
import { useApp } from "../../react/context.js";
import { isComponent } from "../declaration.js";
import { assets, assetsAtStart } from "./index.js";
import type { AssetEntry } from "./lookup.js";

/** The values whose keys match, in module order. It follows loading and unloading. */
export function useAssets<Value = unknown>(pattern: string): readonly Value[];
/** The same as `[key, value]` pairs. */
export function useAssets<Value = unknown>(
  pattern: string,
  options: { withKeys: true },
): readonly AssetEntry<Value>[];
export function useAssets(pattern: string, options?: { withKeys: true }): readonly unknown[] {
  const app = useApp();
  const api = app.feature(assets);
  const method = options?.withKeys ? "entries" : "get";
  // A boundary that hydrates late must not see what has been loaded since the server rendered it.
  const isFromServer = useContext(ReactReduxContext)?.getServerState;
  return useSyncExternalStore(
    app.onGraphChange,
    () => api[method](pattern),
    () => ((isFromServer && assetsAtStart.get(app)) ?? api)[method](pattern),
  );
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
  return entries.map(([key, Component]) => {
    if (isComponent(Component)) return <Component key={key} {...props} />;
    throw new ModulistError(
      "BAD_ASSET",
      `<Slot name="${name}"> matches "${key}", which is not a component.`,
      {
        feature: "assets",
        fix: "Define a component, not an element, or read the value with useAssets.",
      },
    );
  });
}
