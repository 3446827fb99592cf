import type { Kind } from "../types/index.js";
import { stateOf } from "../module/state.js";
import { checkFunctions, joinMembers, refuse } from "./declaration.js";
import { DEV } from "./development.js";

type Declaration = (moduleState: (rootState: unknown) => unknown) => unknown;

const USAGE = DEV && "Write (moduleState) => ({ list: (root) => moduleState(root) }).";

export const selectors: Kind<"selectors"> = {
  feature: "selectors",
  isDeclaration: () => false,
  wrapper(declaration) {
    if (typeof declaration !== "function") {
      refuse(DEV && "The declaration is not a function.", USAGE);
    }
    return (module) => {
      const declared = (declaration as Declaration)((rootState) => stateOf(module, rootState));
      checkFunctions(declared, DEV && "selectors", USAGE, true);
      return declared;
    };
  },
  combiner: (bound, entries, module) => ({ selectors: joinMembers(module, "selectors", bound, entries) }),
};
