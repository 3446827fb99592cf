import type { ModulistError } from "../common/errors.js";
import { markHandled } from "../common/steps.js";
import { withKey } from "../container/instance.js";
import type { SharedRef } from "../container/markers.js";
import { bareOf, type Registry } from "../container/registry.js";
import type { Resolver } from "../container/resolver.js";
import type { App, LoadStatus } from "../types/index.js";
import { statusOf, type AppPhase } from "./appPhase.js";
import type { Fetch } from "./lazy/fetch.js";
import type { Loader } from "./load.js";
import type { Lookup } from "./lookup.js";

/** Keys come from users' data, so the memory of failed loads is bounded. */
const ERRORS_KEPT = 1000;

/** The members of an app that load, or tell of loads. Here values get the types of their references. */
export function createLoadMembers(
  app: AppPhase,
  { idOf, resolve }: Registry,
  resolver: Resolver,
  { find, refOf }: Lookup,
  loader: Loader,
  fetch: Fetch,
): Pick<App, "load" | "prefetch" | "status" | "error"> {
  /** Why the last load of each reference failed. */
  const errors = new Map<string, ModulistError>();
  loader.onEnd(({ refs, state, error }) => {
    for (const ref of refs) {
      const id = idOf(ref);
      errors.delete(id);
      // A member of a list that runs on was not at fault.
      if (error && state === "failed" && find(ref)[0]?.phase !== "running") errors.set(id, error);
      if (errors.size > ERRORS_KEPT) errors.delete(errors.keys().next().value as string);
    }
  });

  function describe(given: unknown): [LoadStatus, (ModulistError | undefined)?] {
    const [instance, ref] = find(given);
    const id = ref && idOf(ref);
    if (app.now === "disposed") return ["idle"];
    if (instance?.needs) return [statusOf(instance, app), instance.error];
    const isLoading =
      (ref && resolve(ref)[0].fetching) ??
      [...loader.open.keys()].find(({ refs }) => refs.some((each) => idOf(each) === id));
    const error = errors.get(id as string);
    return isLoading ? ["loading"] : [error ? "failed" : "idle", error];
  }

  async function prefetch(ref: SharedRef): Promise<void> {
    // With a key, since the factory may inject it.
    const { unfetched } = resolver.plan({ refs: [withKey(bareOf(ref), "")] });
    // Code that arrives may need more code.
    if (unfetched.length) await fetch(unfetched).then(() => prefetch(ref));
  }

  return {
    load(given: unknown) {
      const isList = Array.isArray(given);
      const load = loader.load((isList ? given : [given]).map(refOf), { by: "load" });
      const release = (): void => loader.release([load]);
      const loaded = load.promise.then(() =>
        isList ? { modules: load.values, release } : { module: load.values?.[0], release },
      );
      return Object.assign(markHandled(loaded), { release }) as never;
    },
    prefetch: (given) => markHandled(prefetch(refOf(given))),
    status: (given) => describe(given)[0],
    error: (given) => describe(given)[1],
  };
}
