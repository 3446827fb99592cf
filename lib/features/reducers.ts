import type { UnknownAction } from "redux";
import { DEV } from "../common/development.js";
import { read } from "../common/objects.js";
import type { BoundModule, Kind, ModuleReducer, RoutedReducer } from "../types/index.js";
import { isEmpty, refuse } from "./declaration.js";

type Handled = readonly (string | { type: string })[];

interface Declaration {
  (state: unknown, action: UnknownAction, module: BoundModule): unknown;
  handles?: Handled | ((module: BoundModule) => Handled) | undefined;
}

export function declareReducer(reduce: Declaration, handles?: Declaration["handles"]): Declaration {
  if (handles === undefined || typeof reduce !== "function") return reduce;
  return Object.assign((...args: Parameters<Declaration>) => reduce(...args), { handles });
}

const isTyped = (each: { type?: unknown } | string | undefined): boolean =>
  typeof each === "string" || each?.type != null;

function typesOf(handled: Handled): string[] {
  if (DEV && !(Array.isArray(handled) && handled.every(isTyped))) {
    refuse("The handled actions are not a list of types.", "List type strings or creators.");
  }
  return handled.map((each) => (typeof each === "string" ? each : each.type));
}

function checkEntry([key, entry]: [string, unknown]): void {
  if (typeof entry === "function" && "instance" in entry) return;
  refuse(
    `"${key}" is not a module's reducer.`,
    "Pass a dependency's `reducer`. Case reducers belong in Modulist.model, plain ones in fromReducer.",
  );
}

export const reducers: Kind<"reducers", RoutedReducer> = {
  feature: "reducers",
  isDeclaration: () => false,
  wrapper(declaration) {
    if (DEV && typeof declaration !== "function") {
      refuse("The declaration is not a function.", "Write (state = initial, action, Module) => next.");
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
    const nested = Object.entries(entries) as [string, ModuleReducer][];
    if (DEV) nested.forEach(checkEntry);
    const reducer = (state: unknown, action: UnknownAction): unknown => {
      let next = own(state, action) as Record<string, unknown>;
      for (const [key, reduce] of nested) {
        const before = read(next, key);
        const after = reduce(before, action);
        if (after !== before) next = { ...next, [key]: after };
      }
      return next;
    };
    return { reducer: Object.assign(reducer, { instance: own.instance }) };
  },
};
