import { DEV } from "../common/development.js";
import { stateOf } from "../module/state.js";
import type { Kind } from "../types/index.js";
import { checkFunctions, joinMembers, refuse } from "./declaration.js";

type Declaration = (moduleState: (rootState: unknown) => unknown) => unknown;

const USAGE = "Write (moduleState) => ({ list: (root) => moduleState(root) }).";

export const selectors: Kind<"selectors"> = {
  feature: "selectors",
  isDeclaration: () => false,
  wrapper(declaration) {
    if (DEV && typeof declaration !== "function") refuse("The declaration is not a function.", USAGE);
    return (module) => {
      const declared = (declaration as Declaration)((rootState) => stateOf(module, rootState));
      if (DEV) checkFunctions(declared, "selectors", USAGE, true);
      return declared;
    };
  },
  combiner: (bound, entries, module) => ({ selectors: joinMembers(module, "selectors", bound, entries) }),
};
