import { withKey } from "../../container/instance.js";
import type { AnyFactory, BareRef, BindingRef, LazyRef, SharedRef } from "../../container/markers.js";
import type { Instance, Registration } from "../../container/records.js";
import type { Base } from "../base.js";
import type { Installer } from "../install.js";
import { importFactory } from "../lazy.js";
import { alias, type Replace } from "./replace.js";

/**
 * What `hot: true` adds. A development server runs an edited file again, and the files that import it, so
 * the app meets new factories and lazy references where it has the old ones loaded.
 */
export interface Hot {
  /** Swaps in each new version among a reference and its dependencies. */
  adopt: (ref: SharedRef) => void;
  /** The same for the dependencies of a factory that is about to replace `ref`. */
  adoptBelow: (ref: SharedRef, factory: AnyFactory) => void;
  /** Hears each use of a lazy reference, once the app has been made. */
  meet: (registration: Registration, ref: LazyRef) => void;
  /** Hands a swap that has succeeded on to the child apps, present and future. */
  spread: (ref: BareRef, factory: AnyFactory) => void;
  /** Takes over a swap from the parent app, unless this app binds the reference itself. */
  follow: (ref: BareRef, factory: AnyFactory) => void;
  /** The swaps so far, for a new child app to follow. */
  swaps: readonly (readonly [BareRef, AnyFactory])[];
}

interface Uses extends Pick<Base, "phase" | "registry" | "resolver" | "faults" | "track"> {
  /** The app's bindings, without those that it inherits. */
  ownBindings: readonly BindingRef[];
  installer: Installer;
  replace: Replace;
  children: Iterable<{ hot?: Hot | undefined }>;
}

export function createHot(uses: Uses): Hot {
  const { phase, ownBindings, registry, resolver, installer, replace, children, faults, track } = uses;
  const met = new WeakSet<LazyRef>();
  const swaps: [BareRef, AnyFactory][] = [];
  const nameOf = ({ info, owner }: Instance): string | undefined => (owner ? undefined : info?.module.name);

  /** The registrations of the first module that a load would make whose name is loaded from another factory. */
  function findPair(
    ref: SharedRef,
    except?: AnyFactory,
  ): [next: Registration, old: Registration] | undefined {
    let fresh;
    try {
      const plan = resolver.plan({ refs: [ref] });
      fresh = plan.unfetched.length ? [] : resolver.resolve(plan).fresh;
    } catch {
      // The load itself is about to meet this fault, and reports it.
      return undefined;
    }
    [...fresh].reverse().forEach(resolver.discard);
    const loaded = new Map(installer.instances().map((each) => [nameOf(each), each.registration]));
    for (const instance of fresh) {
      const next = instance.registration;
      const old = nameOf(instance) && loaded.get(nameOf(instance));
      if (old && next && next !== old && next.factory !== except) return [next, old];
    }
    return undefined;
  }

  /** Even if the swap fails, both factories name the instances that run. */
  function merge(next: Registration, old: Registration): void {
    registry.rewire(next, { forwardsTo: old });
    // Registrations are numbered as they are met. A file that was not run again still has an older version.
    if (next.number > old.number) void replace(old.ref, next.factory as AnyFactory);
  }

  function adopt(ref: SharedRef, except?: AnyFactory): void {
    if (registry.find(ref)) return;
    for (let pair; (pair = findPair(ref, except));) merge(...pair);
  }

  function adoptBelow(ref: SharedRef, factory: AnyFactory): void {
    const [key] = registry.resolve(ref)[0].instances.keys();
    adopt(withKey(factory, key), factory);
  }

  async function importAgain(ref: LazyRef): Promise<void> {
    const factory = await importFactory(ref);
    const [[next], [old]] = [registry.resolve(factory), registry.resolve(ref)];
    if (next === old || next.instances.size || phase.now === "disposed") return;
    adoptBelow(ref, factory);
    merge(next, old);
  }

  function spread(ref: BareRef, factory: AnyFactory): void {
    swaps.push([ref, factory]);
    for (const child of children) child.hot?.follow(ref, factory);
  }

  function follow(ref: BareRef, factory: AnyFactory): void {
    if (ownBindings.some(({ target }) => registry.register(target) === registry.register(ref))) return;
    const [registration] = registry.resolve(ref);
    // An instance that this app shares with its parent has followed the swap already.
    if (installer.instances().some((each) => each.registration === registration && !each.fromParent)) {
      return void replace(ref, factory);
    }
    registry.rewire(registration, { factory: registry.toFactory(factory), constant: undefined });
    alias(registry, factory, registration);
    spread(ref, factory);
  }

  return {
    swaps,
    spread,
    follow,
    adopt,
    adoptBelow,
    meet(registration, ref) {
      if (met.has(ref)) return;
      met.add(ref).add(registration.ref as LazyRef);
      if (ref === registration.ref) return;
      registration.ref = ref;
      if (!registration.imported) return;
      const work = importAgain(ref).catch((error: unknown) => faults.reportFailure(error, "Importing"));
      track(work, `importing ${ref.id}`);
    },
  };
}
