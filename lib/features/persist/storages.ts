// The storages of an app, and what a reset does to them, in this tab and in the others.
// This is a kind of its own, because an app whose scopes alone store modules needs it too.
import { DEV } from "../../common/development.js";
import { all, type Pending } from "../../common/steps.js";
import { warnOnce } from "../../common/warn.js";
import type { App, Assembly, Kind, KindTools, ModuleLists } from "../../types/index.js";
import { MEMORY, stamp } from "./crossings.js";
import { modulesAt, modulesOf, type Entries } from "./entries.js";
import { placeOf } from "./keys.js";
import type { Notice } from "./messages.js";
import { isWebStorage, type PersistStorage } from "./storage.js";
import { createEntries, type SharedEntries } from "./tabs.js";
import type { IsOld } from "./texts.js";
import type { WholeReset } from "./unlisted.js";

export interface Storages {
  /**
   * The same for an app and all its scopes. From now on, the resets of this app and those above it reach them.
   * With `isOurs`, no module uses the storage yet. Another app may, so a reset removes only what passes that test.
   */
  open: (storage: PersistStorage, prefix: string, isOurs?: IsOld) => SharedEntries;
  flush: () => Pending;
  /** Repeats another tab's reset in this app. */
  repeat: (lists: ModuleLists, notice: Notice) => Pending;
}

/** The reason of a reset that repeats another tab's. */
class Following {
  constructor(readonly notice: Notice) {}
}

type Covers = (key: string) => boolean;

const lastResets = /* @__PURE__ */ new WeakMap<Entries, object>();

function assemble(app: App, tools: KindTools): Assembly<unknown, Storages> {
  const { parent, scope, track } = tools;
  const report = (error: unknown): void => tools.report(error, { feature: "persist" });
  const opened = new Map<SharedEntries, IsOld | undefined>();
  const warnIfLate = DEV && checkLateness(app);
  const flush = (): Pending => all([...opened.keys()].map((entries) => entries.flush()));
  /** The notices that this tab has heard, and those whose restart has yet to clear the state. */
  const [heard, stopping] = [new Set<string>(), new Set<Notice>()];

  function open(storage: PersistStorage, prefix: string, isOurs?: IsOld): SharedEntries {
    const known = [...opened.keys()].find((each) => each.storage === storage && each.prefix === prefix);
    const entries =
      known ??
      parent?.feature(storages).open(storage, prefix, isOurs) ??
      createEntries(storage, prefix, { report, follow, isSigningOut: () => stopping.size > 0 });
    if (!known) opened.set(entries, isOurs);
    if (!isOurs) entries.watch();
    return entries;
  }

  function repeat(lists: ModuleLists, notice: Notice): Pending {
    // A module that fails to start again has been reported.
    return tools
      .reset(lists, { reason: new Following(notice), restart: !!notice.isRestart, owners: notice.owners })
      ?.catch(() => undefined);
  }

  function follow(notice: Notice, entries: Entries): void {
    const { id, lists, keys = [] } = notice;
    if (id && heard.size === heard.add(id).size) return;
    if (id) for (const each of opened.keys()) each.crossings.notePeer();
    if (notice.isRestart) stopping.add(notice);
    if (lists) return void repeat(lists, notice)?.then(() => stopping.delete(notice));

    const names = new Map<App, string[]>();
    const listed = new Set(keys);
    for (const key of keys) {
      const place = placeOf(entries.prefix, [], key);
      if (!place || place.isCopy) continue;
      const apps = place.isInner ? modulesAt(entries, key).map((each) => each.app) : [app];
      if (!apps.length) entries.removedElsewhere.add(key);
      for (const each of apps) if (!names.get(each)?.push(place.instance)) names.set(each, [place.instance]);
    }
    // Resetting the name "row" also resets "row#1", whose entry stays. Such instances save now, and read it back afterwards.
    if (keys.some((key) => !key.includes("#", entries.prefix.length + 1)))
      for (const each of modulesOf(entries)) if (!listed.has(each.key)) void each.save();
    takeBack(entries as SharedEntries, (key) => listed.has(key), notice);
    const resets = all([...names].map(([each, only]) => each.feature(storages).repeat({ only }, notice)));
    if (notice.isRestart) void Promise.resolve(resets).then(() => (stopping.delete(notice), flush()));
  }

  /** Removes what the other tab's reset could not reach: this tab's own storage, and its writes that crossed the reset. */
  function takeBack(entries: SharedEntries, covers: Covers, { at, keys }: Notice): void {
    const { storage, crossings, texts, isPrivate } = entries;
    const ownKeys = isWebStorage(storage) && !isPrivate ? crossings.ownKeys() : undefined;
    const isOwn = crossings.noteReset(covers, at);
    // The other tab may close before its storage has answered.
    const helps = !isWebStorage(storage) && at !== undefined && Date.now() - at < MEMORY;
    const isOld: IsOld = (key, text) => isOwn(key, text) || (helps && crossings.predatesReset(key, text));
    texts.clear({ covers, keys: keys ?? ownKeys, isOld: isPrivate ? testOf(entries) : isOld });
    write(entries);
  }

  const testOf = (entries: SharedEntries): IsOld | undefined =>
    entries.isWatched ? undefined : opened.get(entries);

  function write({ texts }: Entries): void {
    const work = texts.write();
    if (work) track(work, "removing stored state");
  }

  /** Removes the covered entries, and tells the other tabs. A notice with no `lists` gets their keys. */
  function remove(entries: SharedEntries, covers: Covers, notice: Notice, reset?: WholeReset): void {
    const { storage, texts, signals, isWatched } = entries;
    const loaded = modulesOf(entries).filter(({ key }) => covers(key));
    const told = new Set(loaded.map(({ key }) => key));
    let onFound = (keys: string[]): void => keys.forEach((key) => told.add(key));
    let hasOurs = false;
    const isOurs = testOf(entries);
    const isOld: IsOld | undefined = isOurs && ((key, text) => isOurs(key, text) && (hasOurs = true));

    entries.crossings.noteReset(covers, notice.at);
    signals.quietly(() => {
      const missing = isWebStorage(storage) ? [...told].filter((key) => storage.getItem(key) === null) : [];
      if (missing.length) signals.signal(missing);
      for (const each of loaded) each.forget();
      for (const key of told) texts.remove(key, report);
      texts.clear({ covers, reset, isOld, onFound: (keys) => onFound(keys) });
      write(entries);
      if (isWatched && notice.lists?.except) signals.signal({ except: notice.lists.except });
    });

    if (!isWatched && !hasOurs) return;
    if (notice.lists) return entries.tell(notice);
    const tell = (keys: string[]): void =>
      void (keys.length && entries.tell({ ...notice, id: newId(), keys }));
    tell([...told]);
    onFound = (keys) => tell(keys.filter((key) => !told.has(key)));
  }

  return {
    api: { flush, open, repeat },
    afterReset(coversInstance, reachesScopes, except, how) {
      const { isRestart, lists = { except: [] }, owners, reason } = how;
      const followed = reason instanceof Following ? reason.notice : undefined;
      if (followed?.lists) stopping.delete(followed);
      if (warnIfLate && !followed && opened.size) warnIfLate();
      const isWhole = !parent && (isRestart || !!except);
      const notice: Notice = { id: newId(), at: stamp(), isRestart, ...(isWhole && { lists, owners }) };

      for (const entries of opened.keys()) {
        const covers: Covers = (key) => {
          const place = placeOf(entries.prefix, scope, key);
          return !!place && (reachesScopes || !place.isInner) && coversInstance(place.instance);
        };
        // One reset goes through an app and then its scopes. The first of them clears the storage for all.
        const isFirst = lastResets.get(entries) !== how;
        lastResets.set(entries, how);
        if (isFirst && !followed) {
          remove(entries, covers, notice, parent ? undefined : { ...lists, owners });
          continue;
        }
        const covered = modulesOf(entries).filter(({ key }) => covers(key));
        for (const each of covered) each.forget();
        if (isFirst && followed?.lists) takeBack(entries, covers, followed);
        // The other tab may have stored the next user's state already.
        for (const each of followed ? covered : []) if (each.app === app) each.follow();
      }
    },
    dispose() {
      const own = parent ? [] : [...opened.keys()];
      const close = (): void => own.forEach((entries) => entries.close());
      for (const entries of own) entries.unwatch();
      return flush()?.then(close) ?? close();
    },
  };
}

const newId = (): string => Math.random().toString(36);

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
