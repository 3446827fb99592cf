import { DEV } from "../common/development.js";
import { unknownKey } from "../common/errors.js";
import { isRecord } from "../common/objects.js";
import type { Kind } from "../types/index.js";
import { addNothing } from "./declaration.js";

const HOOKS = ["willStart", "init", "didStart", "stop"];

function checkHooks(hooks: unknown): string | false {
  if (!isRecord(hooks) || hooks instanceof Promise) return `Expected (Module) => ({ ${HOOKS.join(", ")} }).`;
  const wrong = Object.keys(hooks).find(
    (key) => !HOOKS.includes(key) || (hooks[key] !== undefined && typeof hooks[key] !== "function"),
  );
  if (wrong === undefined) return false;
  return HOOKS.includes(wrong) ? `"${wrong}" is not a function.` : unknownKey(wrong, HOOKS);
}

/** The app itself calls the hooks. This kind only checks them. */
export const lifecycle: Kind<"lifecycle"> = {
  feature: "lifecycle",
  validate: (hooks) => DEV && checkHooks(hooks),
  combiner: addNothing,
};
