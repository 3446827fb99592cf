import type { ElementType } from "react";
import { describe, ModulistError } from "../errors.js";
import type { Kind } from "../types/index.js";
import { bindView, withNearestModule } from "../react/view.js";
import { isComponent, isEmpty, refuse } from "./declaration.js";
import { DEV } from "./development.js";

type Component = Exclude<ElementType, string>;

export function declareView(component: unknown): unknown {
  if (DEV && !isComponent(component)) {
    throw new ModulistError(
      "BAD_DECLARATION",
      `Modulist.view takes a component, got ${describe(component)}.`,
      { feature: "views" },
    );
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
