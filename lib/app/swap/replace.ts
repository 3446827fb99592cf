import type { ModulistError } from "../../common/errors.js";
import { drive, markHandled, type Steps } from "../../common/steps.js";
import type { AnyFactory, SharedRef } from "../../container/markers.js";
import type { Instance, Registration } from "../../container/records.js";
import type { Registry } from "../../container/registry.js";
import { disposedError, type Base } from "../base.js";
import type { Installer } from "../install.js";
import type { Fetch } from "../lazy.js";
import type { Rebuild } from "./rebuild.js";

/** Swaps a reference's factory. If the new one does not start, the last that worked is put back. */
export type Replace = (ref: SharedRef, factory: AnyFactory) => Promise<void>;

type Version = Pick<Registration, "factory" | "constant">;

/** The newest version that was asked for, and the last one that worked. */
interface Swap {
  newest: Version;
  good: Version;
}

interface Uses extends Pick<Base, "phase" | "store" | "registry" | "turns" | "faults" | "track"> {
  installer: Installer;
  rebuild: Rebuild;
  fetch: Fetch;
  onReplaced: (registration: Registration, factory: AnyFactory, isNewest: boolean) => void;
}

export function createReplace(uses: Uses): Replace {
  const { phase, store, registry, installer, rebuild, fetch, turns, faults, track, onReplaced } = uses;
  const swaps = new WeakMap<Registration, Swap>();
  const versionOf = ({ factory, constant }: Registration): Version => ({ factory, constant });

  function attempt(
    registration: Registration,
    next: Version,
    done: (error?: ModulistError) => void,
  ): Instance[] | undefined {
    const before = versionOf(registration);
    const seeds = installer.instances().filter((each) => each.registration === registration);
    let unchanged: unknown = true;
    registry.rewire(registration, next);
    // A subscriber may load, and must not find the factory of a swap that was refused.
    return store.batch(() => {
      try {
        return (unchanged = rebuild(seeds, done));
      } finally {
        if (unchanged) registry.rewire(registration, before);
      }
    });
  }

  return function replace(ref, factory): Promise<void> {
    const [registration] = registry.resolve(ref);
    const version: Version = { factory: registry.toFactory(factory), constant: undefined };
    const swap = swaps.get(registration) ?? { newest: version, good: versionOf(registration) };
    swap.newest = version;
    swaps.set(registration, swap);

    function* steps(resolve: (outcome?: Promise<void>) => void, reject: (error: unknown) => void): Steps {
      const refuse = (thrown: unknown): void => reject(faults.reportFailure(thrown, "Replacing"));
      const started = (error?: ModulistError): void => {
        // Otherwise a later swap has taken over, and only part of it may be ready.
        const isNewest = registration.factory === version.factory;
        if (!error) {
          if (isNewest) swap.good = version;
          onReplaced(registration, factory, isNewest);
          return resolve();
        }
        if (!isNewest || phase.now === "disposed") return reject(error);
        try {
          attempt(registration, swap.good, () => reject(error));
        } catch (thrown) {
          reject(error);
          refuse(thrown);
        }
      };
      try {
        yield turns.afterUserCode();
        for (;;) {
          if (phase.now === "disposed") return reject(disposedError());
          // A later swap has overtaken this one while it waited.
          if (swap.newest !== version) return resolve();
          // Or the import of its lazy reference has ended, and what that gave must be swapped.
          if (registration.forwardsTo) return resolve(replace(ref, factory));
          const unfetched = attempt(registration, version, started);
          if (!unfetched) return;
          yield fetch(unfetched);
        }
      } catch (thrown) {
        refuse(thrown);
      }
    }

    const promise = markHandled(new Promise<void>((resolve, reject) => void drive(steps(resolve, reject))));
    track(promise, "replace");
    return promise;
  };
}

/** After a hot update other files import the new factory. It must stand for the same instances, unless it has its own. */
export function alias(
  { register, rewire }: Registry,
  factory: AnyFactory,
  registration: Registration,
): boolean {
  const other = register(factory);
  const isFree = other !== registration && !other.instances.size && !other.constant;
  if (isFree && !other.forwardsTo) rewire(other, { forwardsTo: registration });
  return isFree;
}
