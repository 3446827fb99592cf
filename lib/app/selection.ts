// The lists `only` and `except`, which `reset` and `snapshot` take. They go by names, since state outlives instances.
import { isPlainObject } from "redux";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { asInstanceName, instanceName, isAmong } from "../common/names.js";
import { checkOptions, LIST } from "../common/options.js";
import { asShared } from "../container/checks.js";
import { nameOf, ownedBy, reach, withKey } from "../container/instance.js";
import { labelOf } from "../container/labels.js";
import { bareOf, keyOf, type SharedRef } from "../container/markers.js";
import type { Instance, Registration } from "../container/records.js";
import type { Resolver } from "../container/resolver.js";
import { BOOKS } from "../module/info.js";
import type { ModularStore } from "../store/createStore.js";
import type { Edit } from "../store/edits.js";
import type { ModuleLists } from "../types/index.js";
import type { ResetDetails } from "../types/kind.js";
import type { Base } from "./base.js";
import { noteOwner, type Installer } from "./install.js";

export interface Selection {
  /** Whether an instance's name, or a plain reducer's key, is in the list. */
  isListed: (name: string) => boolean;
  covers: (name: string) => boolean;
  /** The same for a module or a service. A service that has an owner goes with its owner. */
  coversInstance: (instance: Instance) => boolean;
  /** The list, with a name in the place of each reference. */
  lists: NonNullable<ResetDetails["lists"]>;
}

/** Gives the edits that remove some part from a state. */
export type Removals = (state: object) => Edit[];

/** The instance of a reference. If it is not loaded, it is made and thrown away: factories have no side effects. */
export function instanceOf(resolver: Resolver, ref: SharedRef): Instance {
  const plan = resolver.plan({ refs: [ref] });
  if (plan.unfetched.length) {
    fail("NOT_LOADED", DEV && "Its code has not been fetched.", {
      module: labelOf(bareOf(ref)),
      fix:
        DEV &&
        'Await app.prefetch() first, or give its name, as in { only: ["name"] } or { except: ["name"] }.',
    });
  }
  const { roots, fresh } = resolver.resolve(plan);
  fresh.reverse().forEach(resolver.discard);
  return roots[0] as Instance;
}

interface Uses extends Pick<Base, "store" | "registry" | "resolver"> {
  installer: Installer;
  /** Hears why an entry's name cannot be told. The entry is then left out. Without this, the error is thrown. */
  onUnknown?: ((error: unknown) => void) | undefined;
}

/** The same for one service in an app and in its child apps. */
const makerOf = (registration: Registration | undefined): unknown =>
  registration?.factory?.original ?? registration?.factory;

/** Checks the lists, and finds the name of each entry. It changes no state. */
export function select(lists: ModuleLists, uses: Uses): Selection {
  const { registry, resolver, installer, onUnknown } = uses;
  checkOptions(lists, { only: LIST, except: LIST }, "A list of modules");
  const { only, except } = lists;
  if (!only === !except) fail("BAD_ARGUMENT", DEV && "Give either `only` or `except`.");

  /** With a key, one instance; without, all instances of a module, or all modules of a group. */
  const names = new Set<string>();
  /** The keys of the listed services, among which `undefined` stands for all. */
  const services = new Map<unknown, Set<string | undefined>>();
  const samples = new Map<Registration, Instance>();

  /** An instance of the reference's factory, whatever its key. It tells the module's name, and what that owns. */
  function sampleOf(ref: SharedRef, registration: Registration, key: string | undefined): Instance {
    const [installed] = registration.instances.values();
    const sample =
      samples.get(registration) ??
      (installed?.fromParent ? undefined : installed) ??
      installer.instances().find((each) => each.registration === registration && !each.fromParent) ??
      // With a key, since the factory may inject it.
      instanceOf(resolver, withKey(bareOf(ref), key ?? ""));
    samples.set(registration, sample);
    return sample;
  }

  function add(ref: SharedRef): void {
    const [registration, key, values] = registry.resolve(ref);
    // With too few values it would stand for every instance. The plan names the missing params.
    if (values && key === undefined && keyOf(ref) !== undefined) resolver.plan({ refs: [ref] });
    // A factory need not run for a module that this app has had, and might refuse a made-up key.
    const { moduleName, instances } = registration;
    if (moduleName !== undefined && !instances.size) return void names.add(instanceName(moduleName, key));
    let sample: Instance;
    try {
      sample = sampleOf(ref, registration, key);
    } catch (error) {
      if (!onUnknown) throw error;
      return onUnknown(error);
    }
    const owned = [...reach(ownedBy(sample), ownedBy)];
    for (const each of owned) noteOwner(installer.owners, each);
    if (sample.info) return void names.add(instanceName(sample.info.module.name, key));
    const maker = makerOf(registration);
    services.set(maker, (services.get(maker) ?? new Set<typeof key>()).add(key));
    // A service has no name, and passes its own key on to the modules that it owns.
    for (const { info } of owned) if (info) names.add(instanceName(info.module.name, key ?? ""));
  }

  for (const each of only ?? except ?? []) {
    // A plain reducer's key is never escaped.
    if (typeof each === "string") names.add(each).add(asInstanceName(each));
    else add(asShared(each));
  }

  const owns = (owner: string, module: string): boolean => !!installer.owners.get(module)?.has(owner);
  const isListed = (instance: string): boolean => isAmong(names, instance, owns);
  const covers = (name: string): boolean => isListed(name) === !!only;

  function coversInstance(instance: Instance): boolean {
    if (instance.info) return covers(nameOf(instance));
    const keys = services.get(makerOf(instance.registration));
    if (keys?.has(undefined) || keys?.has(instance.key)) return !!only;
    return instance.owner ? coversInstance(instance.owner) : !only;
  }

  return { isListed, covers, coversInstance, lists: only ? { only: [...names] } : { except: [...names] } };
}

/**
 * The edits that remove what a selection covers, or else all that it does not: the state of modules that are loaded
 * or not, their bookkeeping, and the same within the state that scopes keep here.
 */
export function removalsFor(
  { isListed, lists }: Selection,
  store: ModularStore,
  ofCovered: boolean,
  state: object,
): Edit[] {
  const ofListed = !lists.except === ofCovered;
  let found = 0;

  /** A key of `tree` after `prefix` is a name. State may be circular, so the objects `above` are not entered again. */
  const visit = (tree: object, path: string[], prefix: string, above: unknown[]): Edit[] =>
    Object.entries(tree).flatMap(([key, value]: [string, unknown]) => {
      const at = [...path, key];
      const isKeyed = prefix.endsWith("#");
      const name = isKeyed ? instanceName(prefix.slice(0, -1), key) : prefix + key;
      const before = found;
      // "draft#" names the instance whose key is empty, and is also the key under which all of draft's instances lie.
      const holdsKeyed =
        !isKeyed &&
        key.endsWith("#") &&
        store.placeAt(at) !== "reducer" &&
        !(path[0] === BOOKS && path.length === 2);
      if (isListed(holdsKeyed ? name.slice(0, -1) : name)) {
        found++;
        return ofListed ? { path: at } : [];
      }
      // Names begin anew in a kind's bookkeeping, and in a scope's state.
      const isTop = (prefix === `${BOOKS}.` && key !== "@scopes") || prefix === `${BOOKS}.@scopes.`;
      const inner =
        isPlainObject(value) && !isKeyed && store.placeAt(at) !== "reducer" && !above.includes(value)
          ? visit(value, at, isTop ? "" : name.endsWith("#") ? name : `${name}.`, [...above, value])
          : [];
      return ofListed || found > before ? inner : { path: at };
    });
  return visit(state, [], "", []);
}
