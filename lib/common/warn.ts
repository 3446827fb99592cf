import { DEV } from "./development.js";
import { formatPlace, type FaultSource } from "./errors.js";

const told = /* @__PURE__ */ new Set<string>();

/**
 * Tells the developer of a mistake that cannot be refused, and what to write instead. It is silent in production.
 * Each text appears once for a module's name, however many instances and apps there are.
 */
export function warnOnce(problem: string, { module, feature, fix }: FaultSource & { fix: string }): void {
  if (!DEV) return;
  const text = `[redux-modulist] ${formatPlace({ module: module?.split("#")[0], feature })}${problem}\nFix: ${fix}`;
  if (told.has(text)) return;
  told.add(text);
  console.warn("%s", text);
}
