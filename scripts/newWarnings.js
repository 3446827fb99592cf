// Preloaded into the released specs, which fail on any warning that they do not know. A mistake that used to pass
// silently may get a warning, so those warnings are kept from them.
import { format } from "node:util";
import { NEW_WARNINGS } from "./retired.js";

const filters = new WeakSet();

function filtered(warn) {
  if (filters.has(warn)) return warn;
  const filter = (...parts) =>
    NEW_WARNINGS.some((text) => format(...parts).includes(text)) ? undefined : warn(...parts);
  filters.add(filter);
  return filter;
}

function install() {
  let current = filtered(console.warn);
  Object.defineProperty(console, "warn", {
    configurable: true,
    get: () => current,
    set(warn) {
      current = filtered(warn);
    },
  });
}

// Before each spec, since one that mocks the console may put a plain property back.
export const mochaHooks = { beforeEach: install };
