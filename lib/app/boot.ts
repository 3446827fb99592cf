import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { asShared } from "../container/checks.js";
import { placeOf } from "../container/instance.js";
import type { SharedRef } from "../container/markers.js";
import { bareOf, type Registry } from "../container/registry.js";
import type { Resolver } from "../container/resolver.js";
import type { Installer } from "./install.js";
import type { Loader } from "./load.js";

/** The first load: installs what `modules` lists, and registers the lazy entries. It cannot wait, and so throws. */
export function installModules(
  modules: readonly unknown[],
  registry: Registry,
  resolver: Resolver,
  installer: Installer,
  loader: Loader,
): void {
  const refs: SharedRef[] = [];
  const origins: string[] = [];
  modules.forEach((entry, at) => {
    if (!entry) return;
    const origin = `modules[${at}]`;
    const ref = asShared(entry, origin);
    const bare = bareOf(ref);
    if (bare.$ref !== "lazy") {
      refs.push(ref);
      origins.push(origin);
    } else if (registry.register(bare).ref !== bare && DEV) {
      fail("DUPLICATE_NAME", `${origin} and an earlier lazy reference share one id.`, {
        module: bare.id,
      });
    }
  });

  const plan = resolver.plan({ refs, origins });
  for (const instance of plan.unfetched) {
    fail(
      "LAZY_DEPENDENCY",
      DEV && "It is lazy, but a module in `modules` needs it at once.",
      placeOf(instance),
    );
  }
  const built = resolver.resolve(plan);
  loader.installAndHold(built, "modules");
  installer.commit(built.roots);
}
