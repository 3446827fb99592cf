import type { Node } from "../container/node.js";
import { asCode, asShared, type SharedRef } from "../container/references.js";
import { fail } from "../errors.js";
import { factsOf } from "../module/facts.js";
import { checkKinds } from "../module/order.js";
import type { App } from "../types/index.js";
import { bindActions, bindSelectors } from "./bindToStore.js";
import type { Core } from "./core.js";
import { describeGraph } from "./graph.js";
import type { Hold } from "./holds.js";
import { disabledError, disposedError, labelFor } from "./loader.js";
import { replace } from "./replace.js";
import { reset } from "./reset.js";
import { takeSnapshot } from "./snapshot.js";
import { reported } from "./steps.js";

type Members = Omit<App, "start" | "dispose" | "settle" | "child" | "onGraphChange">;

/** The members of an app that take a reference, or only read. Here values get the types of their references. */
export function createMembers(core: Core): Members {
  const { catalog, resolver, loader } = core;
  const { store } = core.hub;

  function get(given: unknown): unknown {
    const ref = asShared(given);
    core.hot?.adopt(ref);
    const node = catalog.find(ref);
    if (node?.enabled) return resolver.get(node);
    if (node) throw disabledError(node);
    if (core.phase === "disposed") throw disposedError();
    const { box } = catalog.resolve(ref)[0];
    return box ? box.value : resolver.get(loadService(ref));
  }

  /** A token that nothing has asked for yet may still be bound, here or in a parent. */
  function loadService(ref: SharedRef): Node {
    const built = core.resolver.isOffered(ref) ? resolver.build([{ ref }]) : undefined;
    if (built && !built.unfetched) {
      if (!built.fresh.some((node) => node.facts)) {
        const [hold] = loader.admit(built, "get") as [Hold];
        core.holds.start([hold], () => undefined);
        return hold.node;
      }
      built.fresh.forEach(resolver.discard);
    }
    const module = labelFor(ref);
    return !built && catalog.resolve(ref)[0].ref.$ref === "token"
      ? fail("MISSING_BINDING", `Nothing is bound to ${module}.`)
      : fail("NOT_LOADED", "It is not loaded.", { module });
  }

  return {
    store,
    container: resolver.container,
    get: get as App["get"],
    has(given) {
      const ref = asShared(given);
      return core.phase !== "disposed" && (catalog.find(ref)?.enabled ?? !!catalog.resolve(ref)[0].box);
    },
    bind(ref) {
      const { actions, selectors } = factsOf(get(ref), "app.bind").module;
      const values = bindSelectors(selectors, () => store.getState());
      return { actions: bindActions(actions, store.dispatch), values } as never;
    },
    feature(kind) {
      checkKinds([kind]);
      return core.kinds.partOf(kind).api as never;
    },
    load(given) {
      const lease = loader.acquire(asShared(given), "load");
      const release = (): void => loader.release([lease]);
      const loaded = lease.promise.then(() => ({ module: lease.value as never, release }));
      return Object.assign(reported(loaded), { release });
    },
    status: (ref) => loader.status(asShared(ref)),
    replace(given, factory) {
      const [ref, code] = [asShared(given), asCode(factory, "The factory given to replace()")];
      core.hot?.adoptBelow(ref, code);
      return replace(core, ref, code);
    },
    reset: (...refs) => reset(core, refs.length ? asShared(refs[0]) : undefined),
    snapshot: () => takeSnapshot(core),
    graph: () => describeGraph(core),
  };
}
