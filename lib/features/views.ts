import { describe, ModulistError } from "../errors.js";
import type { Kind } from "../types/index.js";
import { bindView, withNearestModule } from "../react/view.js";
import { isComponent, isEmpty, refuse } from "./declaration.js";
import { DEV } from "./development.js";

export function declareView(component: unknown): unknown {
  if (isComponent(component)) return withNearestModule(component);
  throw new ModulistError(
    "BAD_DECLARATION",
    DEV && `Modulist.view takes a component, got ${describe(component)}.`,
    {
      feature: "views",
    },
  );
}

export const views: Kind<"views"> = {
  feature: "views",
  isDeclaration: isComponent,
  wrapper: (component) => () => component,
  binder: (wrapped, module) => ({ module: wrapped(module) }),
  combiner(bound, entries, module) {
    if (isEmpty(bound) && isEmpty(entries)) return { view: undefined, views: {} };
    const bind = (key: string, component: unknown): unknown =>
      isComponent(component)
        ? bindView(component, module)
        : refuse(
            DEV && `"${key}" is not a component.`,
            DEV && "Pass the component itself (TodoList), or a dependency's `view`.",
          );
    return {
      view: "module" in bound ? bind("module", bound.module) : undefined,
      views: Object.fromEntries(Object.entries(entries).map(([key, entry]) => [key, bind(key, entry)])),
    };
  },
};
