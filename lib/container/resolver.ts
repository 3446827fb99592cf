import type { ResolutionContext } from "inversify";
import { DEV } from "../common/development.js";
import { fail, locate } from "../common/errors.js";
import type { Bindings } from "./bindings.js";
import { construct, type AppTraits } from "./construct.js";
import { nameOf, pathTo, placeOf, reach } from "./instance.js";
import type { SharedRef } from "./markers.js";
import { isNew, move } from "./phases.js";
import { isOffered, plan, type AskParent, type Plan, type Request } from "./plan.js";
import type { Instance, Registration } from "./records.js";
import type { Registry } from "./registry.js";

/** Instances that are made and bound in the container, but not installed. */
export interface Built {
  /** One for each reference. Some may be installed already. */
  roots: Instance[];
  /** The new ones, each after its dependencies. */
  fresh: Instance[];
}

export interface Resolver {
  /** Checks the graph, and says what must be made or fetched. It runs no factory. */
  plan: (request: Request) => Plan;
  /** Has inversify make the instances of a plan that has nothing left to fetch. All or nothing. */
  resolve: (plan: Plan) => Built;
  /** The undo of resolving. */
  discard: (instance: Instance) => void;
  /** The same for all that is left of an app. */
  discardAll: (instances: readonly Instance[]) => void;
  isOffered: (ref: SharedRef) => boolean;
}

export function createResolver(
  registry: Registry,
  bindings: Bindings,
  askParent: AskParent,
  traits: AppTraits,
  destroy: (instance: Instance) => void,
): Resolver {
  /** The modules that factories of the build under way have wired by hand. */
  const wiredBy = new Map<Instance, Instance[]>();

  function build(instance: Instance): void {
    if (instance.phase === "built") unmake(instance);
    bindings.bind(instance, (context) => make(instance, context));
    move(instance, "built");
    // A disabled module must not answer to its reference.
    if (!instance.enabled) bindings.rebind(instance);
  }

  function make(instance: Instance, context: ResolutionContext): void {
    const { constant, factory } = instance.registration as Registration;
    const { fromParent } = instance;
    if (constant) instance.value = constant.value;
    else if (fromParent) {
      try {
        instance.value = fromParent.get();
        instance.destroy = fromParent.release;
      } catch (error) {
        throw locate(error, "BAD_FACTORY", DEV && "The parent threw", placeOf(instance));
      }
    } else if (factory) {
      const wired = construct(instance, factory, traits, build, (each) => bindings.get(each, context));
      if (wired.length) wiredBy.set(instance, wired);
    }
  }

  function unmake(instance: Instance): void {
    bindings.unbind(instance);
    if (instance.destroy) destroy(instance);
    instance.destroy = undefined;
  }

  function discard(instance: Instance): void {
    if (instance.phase === "gone") return;
    move(instance, "gone");
    unmake(instance);
  }

  function resolve({ request, roots, planned }: Plan): Built {
    let kept = new Set<Instance>();
    const absent: Instance[] = [];
    try {
      // An `own` instance is made by its owner, which knows its key.
      for (const instance of planned) if (!instance.owner) build(instance);
      const needed = reach(roots, neededBy);
      const made = wiredBy.size ? planned.flatMap((each) => [...(wiredBy.get(each) ?? []), each]) : planned;
      const fresh = made.filter((instance) => needed.has(instance));
      for (const { edges } of fresh) {
        for (const { to, byChance } of edges) if (byChance && isNew(to) && !needed.has(to)) absent.push(to);
      }
      if (!absent.length) {
        kept = needed;
        return { roots, fresh };
      }
    } finally {
      wiredBy.clear();
      for (const instance of planned.filter((each) => !kept.has(each)).reverse()) discard(instance);
    }
    // An optional dependency was there only for a module that turned out to be disabled.
    return resolve(plan(registry, askParent, { ...request, absent: [...(request.absent ?? []), ...absent] }));
  }

  return {
    plan: (request) => plan(registry, askParent, request),
    resolve,
    discard,
    discardAll(instances) {
      bindings.clear();
      instances.forEach(discard);
    },
    isOffered: (ref) => isOffered(registry, askParent, ref),
  };
}

/** What a new instance brings with it. A disabled one brings nothing, and nothing enabled may require it. */
function neededBy(instance: Instance): Instance[] {
  if (!isNew(instance)) return [];
  if (!instance.enabled) instance.edges = [];
  const needed = [];
  for (const { to, byChance } of instance.edges) {
    if (!to.enabled) {
      fail("DISABLED", DEV && `It needs "${nameOf(to)}", which is disabled.`, {
        module: nameOf(instance),
        path: [...pathTo(instance), nameOf(to)],
      });
    }
    if (!byChance) needed.push(to);
  }
  return needed;
}
