import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { infoOf } from "../module/info.js";
import type { ModularStore } from "../store/createStore.js";
import type { AnyModule } from "../types/index.js";
import type { Installer } from "./install.js";

/** Replaces an installed module's state, for a kind. */
export function setState(
  store: ModularStore,
  modules: Installer["modules"],
  module: AnyModule,
  value: unknown,
): void {
  const { path, reducer } = infoOf(module, "setState");
  if (DEV && (!reducer || modules.get(module.instance)?.value !== module)) {
    fail("NOT_LOADED", "setState takes an installed module that has state.", { module: module.instance });
  }
  if (path) store.announce("set", [module.instance], [{ path, value }]);
}
