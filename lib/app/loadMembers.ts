import type { SharedRef } from "../container/markers.js";
import type { Resolver } from "../container/resolver.js";
import type { App } from "../types/index.js";
import { statusOf, type AppPhase } from "./appPhase.js";
import type { Loader } from "./load.js";
import type { Lookup } from "./lookup.js";
import type { Statuses } from "./statuses.js";
import { markHandled } from "./steps.js";

/** The members of an app that load, or tell of loads. Here values get the types of their references. */
export function createLoadMembers(
  app: AppPhase,
  { find, demand, owned }: Lookup,
  resolver: Resolver,
  loader: Loader,
  statuses: Statuses,
): Pick<App, "load" | "prefetch" | "status" | "error"> {
  async function prefetch(ref: SharedRef): Promise<void> {
    const unfetched = (): ReturnType<Resolver["plan"]>["unfetched"] =>
      resolver.plan({ refs: [ref] }).unfetched;
    // Code that arrives may need more code.
    for (let next = unfetched(); next.length; next = unfetched()) await statuses.fetch(next);
  }

  return {
    load(given: unknown) {
      const isList = Array.isArray(given);
      const load = loader.load(isList ? given.map(demand) : [demand(given)], { by: "load" });
      const release = (): void => loader.release([load]);
      const loaded = load.promise.then(() =>
        isList ? { modules: load.values, release } : { module: load.values?.[0], release },
      );
      return Object.assign(markHandled(loaded), { release }) as never;
    },
    prefetch: (given) => markHandled(prefetch(demand(given))),
    status(given) {
      const [ref, instance] = [find(given), owned(given)];
      return ref ? statuses.statusOf(ref) : instance ? statusOf(instance, app) : "idle";
    },
    error(given) {
      const ref = find(given);
      return ref ? statuses.errorOf(ref) : owned(given)?.error;
    },
  };
}
