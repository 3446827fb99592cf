import { isPlainObject } from "redux";
import { DEV } from "../common/development.js";
import { asShared } from "../container/checks.js";
import { nameOf, namesOf, ownedBy, reach } from "../container/instance.js";
import type { Instance } from "../container/records.js";
import { infoIn } from "../module/info.js";
import type { ModuleLists } from "../types/index.js";
import type { Base } from "./base.js";
import { checkPersistMarks } from "./checks/resets.js";
import { removalsOf, type Installer } from "./install.js";
import type { Kinds } from "./kinds.js";
import type { Lazies } from "./lazy/lazy.js";
import { instanceOf, removalsFor, select, type Removals, type Selection } from "./selection.js";

export interface Resetter {
  /** `app.reset`. Whatever can be refused is worked out before anything changes. */
  reset: (...args: unknown[]) => void;
  /** Resets what a selection covers, or everything, here and in the child apps. */
  resetSelected: (selection: Selection | undefined) => void;
}

interface Uses extends Pick<Base, "store" | "registry" | "resolver" | "faults"> {
  installer: Installer;
  kinds: Kinds;
  children: Iterable<Pick<Resetter, "resetSelected">>;
  lazies: () => Lazies | undefined;
}

export function createResetter(uses: Uses): Resetter {
  const {
    store,
    resolver,
    installer,
    kinds: { parts },
    faults: { attempt },
    children,
    lazies,
  } = uses;
  /** The kinds end their work in flight first. That may change the state, so the edits are worked out after it. */
  function run(
    instances: Instance[],
    covers: (name: string) => boolean,
    reachesScopes: boolean,
    removals: Removals,
    spared?: string[],
  ): void {
    for (const { info } of instances.filter(installer.has)) {
      if (!info?.enabled) continue;
      const { module, features } = info;
      for (const {
        kind: { feature },
        content,
      } of features) {
        void attempt(() => parts.get(feature)?.reset?.(content, module), {
          module: module.instance,
          feature,
        });
      }
    }
    const before = DEV && store.peek();
    lazies()?.followReset(removals);
    store.announce("reset", namesOf(instances), removals(store.redux.getState()));
    if (DEV && before) checkPersistMarks(before, store.peek());
    for (const [feature, part] of parts)
      void attempt(() => part.afterReset?.(covers, reachesScopes, spared), { feature });
  }

  function resetSelected(selection: Selection | undefined): void {
    const covers = selection?.covers ?? (() => true);
    const instances = installer.instances().filter((each) => each.info && covers(nameOf(each)));
    const removals: Removals = (state) =>
      selection ? removalsFor(selection, store, true, state) : [{ path: [] }];
    store.batch(() => {
      run(instances, covers, true, removals, selection ? selection.spared : []);
      for (const child of children) child.resetSelected(selection);
    });
  }

  return {
    resetSelected,
    reset(...args) {
      const [given] = args;
      if (!args.length) return resetSelected(undefined);
      if (isPlainObject(given) && !("$ref" in given) && !infoIn(given))
        return resetSelected(select(given as ModuleLists, uses));
      // One instance of this app. If it is not loaded, it may have left state behind.
      const instances = [...reach([instanceOf(resolver, asShared(given))], ownedBy)];
      const names = new Set(instances.map(nameOf));
      store.batch(() =>
        run(
          instances,
          (name) => names.has(name),
          false,
          () => instances.flatMap(removalsOf),
        ),
      );
    },
  };
}
