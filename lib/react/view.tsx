// Not a client file, so that a React server component can make a module that has views. Hooks stay out of it.
import { forwardRef, type ElementType } from "react";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { useNearestModule } from "./context.js";
import { ViewOf } from "./owners.js";

/** From what `Modulist.view` returned to the component that it was given. */
const originals = /* @__PURE__ */ new WeakMap<object, ElementType>();
const bound = /* @__PURE__ */ new WeakSet<object>();

/** Gives a component the nearest module as its `Module` prop. */
export function withNearestModule(Component: Exclude<ElementType, string>): unknown {
  const View = forwardRef<unknown, { Module?: unknown }>(function NearestModule(props, ref) {
    const nearest = useNearestModule();
    const Module =
      props.Module ?? nearest ?? fail("NO_MODULE", DEV && "A Modulist.view has no module above it.");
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
    <ViewOf module={module} Component={Component} props={ref ? ({ ...props, ref } as object) : props} />
  ));
  if (DEV) View.displayName = `View(${module.instance})`;
  bound.add(View);
  return View;
}
