// The lists `only` and `except`, which `reset` and `snapshot` take. They go by names, since state outlives instances.
import { isPlainObject } from "redux";
import { asShared } from "../container/checks.js";
import { nameOf, ownedBy, reach, withKey } from "../container/instance.js";
import { guessName, labelOf } from "../container/labels.js";
import type { SharedRef } from "../container/markers.js";
import type { Instance } from "../container/records.js";
import { bareOf, type Registry } from "../container/registry.js";
import type { Resolver } from "../container/resolver.js";
import { DEV } from "../development.js";
import { fail } from "../errors.js";
import { instanceName, splitKey } from "../module/identity.js";
import { BOOKS } from "../module/info.js";
import { read, type Tree } from "../objects.js";
import type { ModularStore } from "../store/createStore.js";
import { applyEdits, type Edit } from "../store/edits.js";
import type { ModuleLists } from "../types/index.js";
import type { Installer } from "./install.js";
import { checkKeys, LIST } from "./options.js";

export interface Selection {
  /** Whether an instance's name, or a plain reducer's key, is in the list. */
  isListed: (name: string) => boolean;
  isExcept: boolean;
  covers: (name: string) => boolean;
}

/** One entry of a list. */
interface Entry {
  /** With a key, one instance. Without, all instances of a module, or all modules of a group. */
  name: string;
  /** The names of the modules that it owns, if those are known. */
  owns?: string[] | undefined;
}

function matches(entry: Entry, instance: string): boolean {
  const [name, key] = splitKey(instance);
  if (entry.name === instance || entry.name === name || name.startsWith(`${entry.name}.`)) return true;
  // The key of an `own` instance is its owner's name, with a count if the owner has several of it.
  const owner = key?.replace(/%2F|%25/g, decodeURIComponent).replace(/^([^#]*)~\d+(?=#|$)/, "$1");
  return owner !== undefined && (entry.owns?.includes(name) ?? true) && matches(entry, owner);
}

/** The instance of a reference. If it is not loaded, it is made and thrown away: factories have no side effects. */
export function instancesOf(resolver: Resolver, ref: SharedRef): Instance[] {
  const plan = resolver.plan({ refs: [ref] });
  if (plan.unfetched.length) {
    fail("NOT_LOADED", "Its code has not been fetched.", {
      module: labelOf(ref),
      fix: DEV && 'Await app.prefetch() first, or give its name in a list: app.reset({ only: ["name"] }).',
    });
  }
  const { roots, fresh } = resolver.build(plan);
  fresh.reverse().forEach(resolver.discard);
  return roots;
}

/** Checks the lists, and throws if any entry cannot be told. It changes nothing. */
export function select(
  lists: ModuleLists,
  registry: Registry,
  resolver: Resolver,
  installer: Installer,
): Selection {
  checkKeys(lists, { only: LIST, except: LIST });
  const { only, except } = lists;
  if (!only === !except) fail("BAD_ARGUMENT", DEV && "Give either `only` or `except`.");

  const withOwned = (instance: Instance): Instance[] =>
    [...reach([instance], ownedBy)].filter(({ info }) => info);
  const ownsOf = (instance: Instance): string[] =>
    withOwned(instance)
      .filter((each) => each !== instance)
      .map((each) => splitKey(nameOf(each))[0]);

  function entriesOfName(name: string): Entry[] {
    const instance = installer.modules.get(name);
    if (instance) return [{ name, owns: ownsOf(instance) }];
    // A lazy id need not be its module's name.
    const [id] = splitKey(name);
    const lazy = registry.lazies.get(id);
    const factory = lazy && registry.resolve(lazy.ref)[0].factory;
    return [{ name }, { name: ((factory && guessName(factory)) ?? id) + name.slice(id.length) }];
  }

  function entriesOfRef(ref: SharedRef): Entry[] {
    const [registration, key] = registry.resolve(ref);
    const installed = installer
      .instances()
      .filter(
        (each) => each.registration === registration && !each.fromParent && (key ?? each.key) === each.key,
      );
    // With a key, since the factory may inject it.
    const instances = installed.length ? installed : instancesOf(resolver, withKey(bareOf(ref), key ?? ""));
    return instances.flatMap((each) =>
      each.info
        ? { name: instanceName(each.info.module.name, key), owns: ownsOf(each) }
        : withOwned(each).map((own) => ({ name: nameOf(own), owns: [] })),
    );
  }

  const found = (only ?? except ?? []).flatMap((each) =>
    typeof each === "string" ? entriesOfName(each) : entriesOfRef(asShared(each)),
  );
  // All instances of one factory give the same entry.
  const entries = [...new Map(found.map((entry) => [entry.name, entry])).values()];
  const isListed = (name: string): boolean => entries.some((entry) => matches(entry, name));
  return { isListed, isExcept: !only, covers: (name) => isListed(name) === !!only };
}

/** The places of all listed state, with what is there: of loaded modules or not, and of the scopes that keep theirs here. */
function listedIn({ isListed }: Selection, store: ModularStore): Edit[] {
  const found: Edit[] = [];
  const seen = new Set<unknown>();
  const entriesOf = (tree: unknown): [string, unknown][] => (isPlainObject(tree) ? Object.entries(tree) : []);

  /** `path` leads to `tree`. The names in it are relative to `depth`, where a scope's state begins. */
  function visit(tree: unknown, path: string[], depth: number): void {
    if (seen.has(tree)) return;
    seen.add(tree);
    const names = path.slice(depth);
    const group = names.join(".");
    for (const [key, value] of entriesOf(tree)) {
      const at = [...path, key];
      const isBooks = (names[0] ?? key) === BOOKS;
      const isKeyed = !isBooks && group.endsWith("#");
      if (isBooks && names.length < 2) visit(value, at, depth);
      else if (isBooks && names[1] === "@scopes") visit(value, at, at.length);
      else if (
        isListed(isBooks ? key : isKeyed ? instanceName(group.slice(0, -1), key) : [...names, key].join("."))
      ) {
        found.push({ path: at, value });
      } else if (!isBooks && !isKeyed && store.placeAt(at) !== "reducer") visit(value, at, depth);
    }
    seen.delete(tree);
  }
  visit(store.redux.getState(), [], 0);
  return found;
}

/** The edits that remove the listed state, or else all other state. */
function removals(selection: Selection, store: ModularStore, ofListed: boolean): Edit[] {
  const listed = listedIn(selection, store);
  if (ofListed) return listed.map(({ path }) => ({ path }));
  const others = (tree: unknown, kept: unknown, path: string[]): Edit[] => {
    if (kept === undefined) return [{ path }];
    return kept === tree
      ? []
      : Object.keys(tree as Tree).flatMap((key) => others(read(tree, key), read(kept, key), [...path, key]));
  };
  return others(store.redux.getState(), applyEdits(undefined, listed), []);
}

export const editsInside = (selection: Selection, store: ModularStore): Edit[] =>
  removals(selection, store, !selection.isExcept);

export const editsOutside = (selection: Selection, store: ModularStore): Edit[] =>
  removals(selection, store, selection.isExcept);
