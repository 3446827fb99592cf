// A name in `only` or `except` may belong to a module that has never loaded, so one that matches nothing cannot be
// refused. These are the ones that are most likely mistakes. A production build has none of this.
import { readPath } from "../common/objects.js";
import { warnOnce } from "../common/warn.js";
import { lastResults } from "../container/labels.js";
import type { Registry } from "../container/registry.js";
import { splitKey } from "../module/identity.js";
import { BOOKS } from "../module/info.js";
import type { ModularStore } from "../store/createStore.js";
import type { ModuleLists } from "../types/index.js";
import type { Installer } from "./install.js";

const isWithin = (name: string, entry: string): boolean => `${name}.`.startsWith(`${entry}.`);

/** Whether they differ only in case, in two letters that have changed places, or in one letter that is left out. */
function isSlip(one: string, other: string): boolean {
  const [short = "", long = ""] = [one, other]
    .map((each) => each.toLowerCase())
    .sort((a, b) => a.length - b.length);
  const at = [...long].findIndex((letter, place) => letter !== short[place]);
  if (at < 0) return true;
  const [start, letter, next] = [long.slice(0, at), long.charAt(at), long.charAt(at + 1)];
  const slips = [start + long.slice(at + 1), start + next + letter + long.slice(at + 2)];
  return /[a-z]/.test(letter) && slips.includes(short);
}

export function checkListedNames(
  { only, except }: ModuleLists,
  store: ModularStore,
  registry: Registry,
  { modules }: Installer,
): void {
  const entries = (only ?? except ?? []).filter((each) => typeof each === "string");
  // The library marks a list that it has made itself.
  if (entries.some((each) => isWithin(each, BOOKS))) return;
  const state = store.peek();
  const known = [...modules.keys(), ...Object.keys(state)].map((each) => splitKey(each)[0]);

  function adviceFor(name: string): string | undefined {
    const path = name.split(".");
    const holder = path.findIndex((_, depth) => store.placeAt(path.slice(0, depth)) === "reducer");
    if (holder > 0) return `A list takes whole states, such as "${path.slice(0, holder).join(".")}".`;
    if (known.some((each) => isWithin(each, name)) || readPath(state, path) !== undefined) return undefined;
    const lazy = registry.lazies.get(name);
    if (lazy) {
      const { factory } = registry.resolve(lazy.ref)[0];
      const real = factory && lastResults.get(factory)?.name;
      return real && !isWithin(real, name)
        ? `That is a lazy id. Write its module's name, "${real}".`
        : undefined;
    }
    const meant = known.find((each) => isSlip(each, name));
    return meant && `Did you mean "${meant}"?`;
  }

  for (const [name] of entries.map(splitKey)) {
    const fix = adviceFor(name);
    if (fix) warnOnce(`"${name}" in \`${only ? "only" : "except"}\` names no module.`, { fix });
  }
}
