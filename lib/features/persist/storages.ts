// The storages of an app. This is a kind of its own, because an app whose scopes alone store modules needs it too.
import { DEV } from "../../common/development.js";
import { all, type Pending } from "../../common/steps.js";
import { warnOnce } from "../../common/warn.js";
import type { App, Assembly, Kind, KindTools, Undo } from "../../types/index.js";
import { modulesOf, type Entries, type StoredModule } from "./entries.js";
import { placeOf } from "./keys.js";
import { isPage, type PersistStorage } from "./storage.js";
import { isFollowingReset, signalReset, signalSignOut, watchPage } from "./tabs.js";
import { createTexts } from "./texts.js";

export interface Storages {
  /** The same for an app and all its scopes. From now on, the resets of this app and those above it reach them. */
  open: (storage: PersistStorage, prefix: string) => Entries;
  flush: () => Pending;
}

/** A module that has changed during its read can write only when that has ended. */
function flushEntries(entries: Entries): Pending {
  const reads = all(modulesOf(entries).map((each) => each.save()));
  return all([entries.texts.write(), reads?.then(() => entries.texts.write())]);
}

function assemble(app: App, { parent, scope, report, track }: KindTools): Assembly<unknown, Storages> {
  const opened: Entries[] = [];
  const undos: Undo[] = [];
  const warnIfLate = DEV && checkLateness(app);
  const flush = (): Pending => all(opened.map(flushEntries));

  function create(storage: PersistStorage, prefix: string): Entries {
    const texts = createTexts(storage, prefix, (error) => report(error, { feature: "persist" }));
    const entries: Entries = { storage, prefix, texts, modules: new Map(), removedElsewhere: new Set() };
    if (isPage()) undos.push(watchPage(app, entries, () => flushEntries(entries)));
    return entries;
  }

  function tellTabs(tell: () => void): void {
    try {
      tell();
    } catch (error) {
      report(error, { feature: "persist" });
    }
  }

  function remove(entries: Entries, isCovered: (key: string) => boolean, loaded: StoredModule[]): void {
    const keys = loaded.map(({ key }) => key);
    tellTabs(() => signalReset(entries, keys));
    entries.texts.clear(isCovered);
    const work = entries.texts.write();
    if (work) track(work, "removing stored state");
  }

  return {
    api: {
      flush,
      open(storage, prefix) {
        const known = opened.find((each) => each.storage === storage && each.prefix === prefix);
        const entries = known ?? parent?.feature(storages).open(storage, prefix) ?? create(storage, prefix);
        if (!known) opened.push(entries);
        return entries;
      },
    },
    afterReset(covers, reachesScopes, except) {
      const isOwnReset = !isFollowingReset(covers);
      for (const entries of opened) {
        if (warnIfLate && isOwnReset) warnIfLate();
        const isCovered = (key: string): boolean => {
          const place = placeOf(entries.prefix, scope, key);
          return !!place && (reachesScopes || !place.isInner) && covers(place.instance);
        };
        const covered = modulesOf(entries).filter(({ key }) => isCovered(key));
        for (const each of covered) each.forget(isOwnReset);
        if (!isOwnReset) continue;
        remove(entries, isCovered, covered);
        if (except && !parent) tellTabs(() => signalSignOut(entries, except));
      }
    },
    dispose() {
      for (const undo of undos) undo();
      return flush();
    },
  };
}

/** Gives a function that warns if the kind came with a later load, and not with `createApp`. */
function checkLateness(app: App): () => void {
  const isHeld = (): boolean => app.graph().instances.some(({ holders }) => holders.includes("modules"));
  const [isListed, wasHeld] = [!app.graph().instances.length, isHeld()];
  return () => {
    if (isListed || (!wasHeld && isHeld())) return;
    warnOnce("This reset reached the storage only because a stored module had been loaded before it.", {
      feature: "persist",
      fix: "List the kind, so that every sign-out does: createApp({ features: [persist] }).",
    });
  };
}

export const storages: Kind<"persist.storages", unknown, Storages> = {
  feature: "persist.storages",
  assemble,
};
