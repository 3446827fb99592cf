import type { Kind } from "../module/kind.js";
import { addNothing, isRecord } from "./declaration.js";

const HOOKS = ["willStart", "init", "didStart", "stop"];

/** The app itself calls the hooks. This kind only checks them. */
export const lifecycle: Kind<"lifecycle"> = {
  feature: "lifecycle",
  validate(hooks) {
    const expected = `Expected (Module) => ({ ${HOOKS.join("?, ")}? })`;
    if (!isRecord(hooks) || hooks instanceof Promise) return `${expected}.`;
    const wrong = Object.keys(hooks).find(
      (key) => !HOOKS.includes(key) || (hooks[key] !== undefined && typeof hooks[key] !== "function"),
    );
    return wrong !== undefined && `${expected}, each a function, but got "${wrong}".`;
  },
  combiner: addNothing,
};
