"use client";
import { forwardRef, useContext, type ElementType } from "react";
import { fail } from "../errors.js";
import { ModuleContext } from "./context.js";
import { Providers } from "./providers.js";

/** From what `Modulist.view` returned to the component that it was given. */
const originals = new WeakMap<object, ElementType>();
const bound = new WeakSet<object>();

/** Gives a component the nearest module as its `Module` prop. */
export function withNearestModule(Component: Exclude<ElementType, string>): unknown {
  const View = forwardRef<unknown, { Module?: unknown }>(function NearestModule(props, ref) {
    const nearest = useContext(ModuleContext);
    const Module = props.Module ?? nearest ?? fail("NO_MODULE", "A Modulist.view has no module above it.");
    return <Component {...props} {...(ref && { ref })} Module={Module} />;
  });
  originals.set(View, Component);
  return View;
}

/** Ties a component to one module. A dependency's view stays tied to its own. */
export function bindView(given: Exclude<ElementType, string>, module: { instance: string }): unknown {
  if (bound.has(given)) return given;
  const Component = originals.get(given) ?? given;
  const View = forwardRef((props, ref) => (
    <ModuleContext.Provider value={module}>
      <Providers module={module}>
        <Component {...props} {...(ref && { ref })} Module={module} />
      </Providers>
    </ModuleContext.Provider>
  ));
  View.displayName = `View(${module.instance})`;
  bound.add(View);
  return View;
}
