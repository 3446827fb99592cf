import type { Reducer, UnknownAction } from "redux";
import type { BoundModule, Kind, ModuleReducer, RoutedReducer } from "../types/index.js";
import { isEmpty, refuse } from "./declaration.js";
import { DEV } from "./development.js";
import { hasOwn } from "./own.js";

type Handled = readonly (string | { type: string })[];

interface Declaration {
  (state: unknown, action: UnknownAction, module: BoundModule): unknown;
  handles?: Handled | ((module: BoundModule) => Handled) | undefined;
}

export function declareReducer(reduce: Declaration, handles?: Declaration["handles"]): Declaration {
  if (handles === undefined || typeof reduce !== "function") return reduce;
  return Object.assign((...args: Parameters<Declaration>) => reduce(...args), { handles });
}

function typesOf(handled: unknown): string[] {
  const list = Array.isArray(handled) ? (handled as (Handled[number] | undefined)[]) : [undefined];
  return list.map((each) => {
    const type = typeof each === "string" ? each : each?.type;
    return (
      type ??
      refuse(DEV && "The handled actions are not a list of types.", DEV && "List type strings or creators.")
    );
  });
}

const isModuleReducer = (value: unknown): value is ModuleReducer =>
  typeof value === "function" && "instance" in value;

export const reducers: Kind<"reducers", RoutedReducer> = {
  feature: "reducers",
  isDeclaration: () => false,
  wrapper(declaration) {
    if (typeof declaration !== "function") {
      refuse(
        DEV && "The declaration is not a function.",
        DEV && "Write (state = initial, action, Module) => next.",
      );
    }
    const reduce = declaration as Declaration;
    const { handles } = reduce;
    return (module) => ({
      reduce: (state, action) => reduce(state, action, module),
      handles:
        handles === undefined
          ? undefined
          : typesOf(typeof handles === "function" ? handles(module) : handles),
    });
  },
  reducer: (content) => content,

  /** An app mounts each module on its own. The entries matter where `reducer` is mounted by hand. */
  combiner(_bound, entries, { reducer: own }) {
    if (isEmpty(entries)) return {};
    const nested = Object.entries(entries).map(([key, entry]): [string, Reducer<unknown>] => {
      if (isModuleReducer(entry)) return [key, entry];
      return refuse(
        DEV && `"${key}" is not a module's reducer.`,
        DEV &&
          "Pass a dependency's `reducer`. Case reducers belong in Modulist.model, plain ones in fromReducer.",
      );
    });
    const reducer = (state: unknown, action: UnknownAction): unknown => {
      let next = own(state, action) as Record<string, unknown>;
      for (const [key, reduce] of nested) {
        const before = hasOwn(next, key) ? next[key] : undefined;
        const after = reduce(before, action);
        if (after !== before) next = { ...next, [key]: after };
      }
      return next;
    };
    return { reducer: Object.assign(reducer, { instance: own.instance }) };
  },
};
