"use client";
import { useContext, useRef } from "react";
import { renderingComponent, type Caller } from "../../common/callers.js";
import { infoIn } from "../../module/info.js";
import type { Description } from "../../tracking/explained.js";
import { ModuleContext, OwnerContext } from "../context.js";

/** What the inspector says of a component that reads state. Only development builds call this. */
export function useDescription(store: object, target?: unknown, name?: string): Description {
  const caller = useRef<Caller>(undefined);
  caller.current ??= name ? () => name : renderingComponent();
  const instanceOf = (module: unknown): string | undefined => infoIn(module)?.module.instance;
  const [owner, nearest] = [useContext(OwnerContext), useContext(ModuleContext)];
  // The module that a route or a loader has loaded for this component is no secret.
  const module = instanceOf(target === nearest ? nearest : owner);
  return { store, type: "component", name: caller.current, module, target: instanceOf(target) };
}
