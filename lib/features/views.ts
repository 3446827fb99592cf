import type { ElementType } from "react";
import { DEV } from "../common/development.js";
import { describe, fail } from "../common/errors.js";
import { bindView, withNearestModule } from "../react/view.js";
import type { Kind } from "../types/index.js";
import { isComponent, isEmpty, refuse } from "./declaration.js";

type Component = Exclude<ElementType, string>;

export function declareView(component: unknown): unknown {
  if (DEV && !isComponent(component)) {
    fail("BAD_DECLARATION", `Modulist.view takes a component, got ${describe(component)}.`, {
      feature: "views",
    });
  }
  return withNearestModule(component as Component);
}

export const views: Kind<"views"> = {
  feature: "views",
  isDeclaration: isComponent,
  wrapper: (component) => () => component,
  binder: (wrapped, module) => ({ module: wrapped(module) }),
  combiner(bound, entries, module) {
    if (isEmpty(bound) && isEmpty(entries)) return { view: undefined, views: {} };
    const bind = (component: unknown, key: string): unknown => {
      if (DEV && !isComponent(component)) {
        refuse(
          `"${key}" is not a component.`,
          "Pass the component itself (TodoList), or a dependency's `view`.",
        );
      }
      return bindView(component as Component, module);
    };
    return {
      view: "module" in bound ? bind(bound.module, "module") : undefined,
      views: Object.fromEntries(Object.entries(entries).map(([key, entry]) => [key, bind(entry, key)])),
    };
  },
};
