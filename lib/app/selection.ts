// The lists `only` and `except`, which `reset` and `snapshot` take. They go by names, since state outlives instances.
import { isPlainObject } from "redux";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { checkOptions, LIST } from "../common/options.js";
import { asShared } from "../container/checks.js";
import { ownedBy, reach, withKey } from "../container/instance.js";
import { labelOf } from "../container/labels.js";
import type { SharedRef } from "../container/markers.js";
import type { Instance } from "../container/records.js";
import { bareOf } from "../container/registry.js";
import type { Resolver } from "../container/resolver.js";
import { asInstanceName, instanceName, ownerOf, splitKey, unescapeKey } from "../module/identity.js";
import { BOOKS } from "../module/info.js";
import type { ModularStore } from "../store/createStore.js";
import type { Edit } from "../store/edits.js";
import type { ModuleLists } from "../types/index.js";
import type { Base } from "./base.js";
import { checkListedNames } from "./checks/resets.js";
import type { Installer } from "./install.js";

export interface Selection {
  /** Whether an instance's name, or a plain reducer's key, is in the list. */
  isListed: (name: string) => boolean;
  covers: (name: string) => boolean;
  /** The names in the list, if that is `except`. */
  spared: string[] | undefined;
}

/** Gives the edits that remove some part from a state. */
export type Removals = (state: object) => Edit[];

/** The names of the modules that a listed one owns, if those are known. */
type Owns = string[] | undefined;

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

/** Checks the lists, and throws if any entry cannot be told. It changes nothing. */
export function select(
  lists: ModuleLists,
  uses: Pick<Base, "store" | "registry" | "resolver"> & { installer: Installer },
): Selection {
  const { registry, resolver, installer } = uses;
  checkOptions(lists, { only: LIST, except: LIST }, "A list of modules");
  const { only, except } = lists;
  if (!only === !except) fail("BAD_ARGUMENT", DEV && "Give either `only` or `except`.");

  /** The names of the modules that an instance owns, at any depth. */
  const ownsOf = (instance: Instance): string[] =>
    [...reach(ownedBy(instance), ownedBy)].flatMap(({ info }) => info?.module.name ?? []);

  /** By name: with a key, one instance; without, all instances of a module, or all modules of a group. */
  const entries = new Map<string, Owns>();
  for (const each of only ?? except ?? []) {
    if (typeof each === "string") {
      const name = asInstanceName(each);
      const instance = installer.modules.get(name);
      // A plain reducer's key is never escaped.
      entries.set(each, undefined).set(name, instance && ownsOf(instance));
      continue;
    }
    const ref = asShared(each);
    const [registration, key] = registry.resolve(ref);
    const installed = installer
      .instances()
      .find((one) => one.registration === registration && !one.fromParent);
    // With a key, since the factory may inject it.
    const instance = installed ?? instanceOf(resolver, withKey(bareOf(ref), key ?? ""));
    if (instance.info) entries.set(instanceName(instance.info.module.name, key), ownsOf(instance));
    // A service has no name, and passes its own key on.
    else for (const name of ownsOf(instance)) entries.set(instanceName(name, key ?? ""), []);
  }

  function matches(entry: string, owns: Owns, instance: string): boolean {
    const [name, key] = splitKey(instance);
    if (entry === instance || `${name}.`.startsWith(`${entry}.`)) return true;
    if (key === undefined) return false;
    const [owner, ownerName] = ownerOf(unescapeKey(key));
    // A user's key may look like a module's name.
    const sources = installer.keySources.get(name);
    const isOwned = owns?.includes(name) ?? (!sources?.has(undefined) || sources.has(ownerName));
    return isOwned && matches(entry, owns, owner);
  }

  if (DEV) checkListedNames(lists, uses);
  const isListed = (name: string): boolean =>
    [...entries].some(([entry, owns]) => matches(entry, owns, name));
  return { isListed, covers: (name) => isListed(name) === !!only, spared: except && [...entries.keys()] };
}

/**
 * The edits that remove what a selection covers, or else all that it does not: the state of modules that are loaded
 * or not, their bookkeeping, and the same within the state that scopes keep here.
 */
export function removalsFor(
  { isListed, spared }: Selection,
  store: ModularStore,
  ofCovered: boolean,
  state: object,
): Edit[] {
  const ofListed = !spared === ofCovered;
  let found = 0;

  /** A key of `tree` after `prefix` is a name. State may be circular, so the objects `above` are not entered again. */
  const visit = (tree: object, path: string[], prefix: string, above: unknown[]): Edit[] =>
    Object.entries(tree).flatMap(([key, value]: [string, unknown]) => {
      const at = [...path, key];
      const isKeyed = prefix.endsWith("#");
      const name = isKeyed ? instanceName(prefix.slice(0, -1), key) : prefix + key;
      const before = found;
      if (isListed(name)) {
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
