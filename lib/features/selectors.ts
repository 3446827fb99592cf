import type { Kind } from "../types/index.js";
import { stateOf } from "../module/state.js";
import { checkFunctions, joinMembers, refuse } from "./declaration.js";

type Declaration = (moduleState: (rootState: unknown) => unknown) => unknown;

export const selectors: Kind<"selectors"> = {
  feature: "selectors",
  isDeclaration: () => false,
  wrapper(declaration) {
    if (typeof declaration !== "function") {
      refuse(
        "The declaration is not a function.",
        "Write (moduleState) => ({ list: (root) => moduleState(root) }).",
      );
    }
    return (module) => (declaration as Declaration)((rootState) => stateOf(module, rootState));
  },
  validate: (content) => checkFunctions(content, "selectors"),
  combiner: (bound, entries, module) => ({ selectors: joinMembers(module, "selectors", bound, entries) }),
};
