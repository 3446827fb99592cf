import { isPlainObject } from "redux";
import type { ModulistError } from "../../common/errors.js";
import { hasOwn, readPath } from "../../common/objects.js";
import { dependenciesOf, inOrder, nameOf, namesOf, ownedBy, reach, refOf } from "../../container/instance.js";
import type { Hold, Instance } from "../../container/records.js";
import type { Edit } from "../../store/edits.js";
import type { Base } from "../base.js";
import { addHold, moveHolds } from "../holds.js";
import { leavingEdits, type Installer } from "../install.js";
import type { Start } from "../start.js";
import type { Stopper } from "../stop.js";

/**
 * Makes instances anew, with all that was built on them, and starts the new ones once the old have stopped.
 * If it throws, or returns lazy references to fetch first, nothing has changed.
 */
export type Rebuild = (seeds: Instance[], done: (error?: ModulistError) => void) => Instance[] | undefined;

interface Uses extends Pick<Base, "store" | "bindings" | "resolver" | "turns"> {
  installer: Installer;
  start: Start;
  stopper: Stopper;
  onSwap: () => void;
}

export function createRebuild(uses: Uses): Rebuild {
  const { store, bindings, resolver, installer, start, stopper, turns, onSwap } = uses;
  const builtOn = (seeds: Instance[]): Set<Instance> =>
    reach(seeds, (each) => [...each.dependents, ...ownedBy(each)].filter(installer.has));

  /**
   * A hot update re-runs several files, so a new factory may bring new factories for its dependencies too.
   * They take over from the modules of the same names, unless something else still needs those.
   */
  function superseded(fresh: Instance[], stale: Set<Instance>): Instance[] {
    const rivals = namesOf(fresh).flatMap((name) => installer.modules.get(name) ?? []);
    const others = [...builtOn(rivals)].filter((each) => !stale.has(each));
    const used = new Set(fresh.flatMap(dependenciesOf));
    return others.some((each) => used.has(each) || each.holds.size) ? [] : others;
  }

  /** A key that the new version adds to its initial state gets its default. */
  function newKeysOf(old: Instance): Edit[] {
    const { path = [], initialState: added } = installer.modules.get(nameOf(old))?.info ?? {};
    const known = [old.info?.initialState, readPath(store.peek(), path)];
    if (!isPlainObject(added) || !known.every(isPlainObject)) return [];
    return Object.entries(added).flatMap(([key, value]: [string, unknown]) =>
      known.some((each) => hasOwn(each, key)) ? [] : { path: [...path, key], value },
    );
  }

  function exchange(
    old: Instance[],
    fresh: Instance[],
    roots: Instance[],
  ): [guards: Hold[], confirm: () => void] {
    for (const instance of [...old].reverse()) installer.uninstall(instance);
    installer.install(fresh, old);
    const confirm = installer.commitSwap(roots);
    // The references pass from the old instances to the new.
    old.forEach(bindings.unbind);
    for (const instance of fresh) if (instance.registration) bindings.rebind(instance);
    onSwap();
    const guards = roots.map((instance) => addHold(instance, "replace"));
    const edits = old.flatMap((each) =>
      installer.modules.has(nameOf(each)) ? newKeysOf(each) : leavingEdits(each),
    );
    store.announce("replace", namesOf(fresh), edits);
    return [guards, confirm];
  }

  return (seeds, done) => {
    const stale = builtOn(seeds);
    const held = inOrder(stale).filter(({ holds }) => holds.size);
    const plan = resolver.plan({ refs: held.map(refOf), stale });
    if (plan.unfetched.length) return plan.unfetched;
    const { roots, fresh } = turns.editGraph(() => resolver.resolve(plan));
    const old = inOrder([...stale, ...superseded(fresh, stale)]);

    store.batch(() => {
      const [guards, confirm] = turns.editGraph(() => exchange(old, fresh, roots));
      const moved = held.flatMap(({ holds }) => [...holds]);
      void stopper.unload(held.flatMap((instance, at) => moveHolds(instance, roots[at] as Instance)));
      for (const hold of moved) hold.onSwap?.();
      start(guards, (error) => {
        done(error);
        confirm();
        void stopper.release(guards);
      });
    });
    return undefined;
  };
}
