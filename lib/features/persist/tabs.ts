// What a page does for its entries: it writes before it goes, and follows the other tabs.
import type { App, Undo } from "../../types/index.js";
import { modulesOf, type Entries } from "./entries.js";
import { placeOf, signalKey } from "./keys.js";
import { isPage, isWebStorage } from "./storage.js";

/** No module can have this name. In the list of a reset, it marks one that only follows another tab's. */
const FOLLOWING = "@modulist.following";

/** Any other reset treats the mark like every other name that it does not know. */
export const isFollowingReset = (covers: (instance: string) => boolean): boolean =>
  covers(FOLLOWING) !== covers(`${FOLLOWING}-not`);

/** The keys of entries to reset, or the names that a reset of everything spares. */
type Signal = string[] | { except: readonly string[] };

function signal({ storage, prefix }: Entries, message: Signal): void {
  storage.setItem(signalKey(prefix), JSON.stringify(message));
  storage.removeItem(signalKey(prefix));
}

const isShared = ({ storage }: Entries): boolean => isPage() && isWebStorage(storage);

/** Tabs learn of a reset from the removal of an entry. Where a module has none yet, they must be told. */
export function signalReset(entries: Entries, keys: readonly string[]): void {
  const missing = isShared(entries) ? keys.filter((key) => entries.storage.getItem(key) === null) : [];
  if (missing.length) signal(entries, missing);
}

/** A sign-out must also reach what other tabs keep in modules that are not stored. */
export function signalSignOut(entries: Entries, except: readonly string[]): void {
  if (isShared(entries)) signal(entries, { except });
}

export function watchPage(root: App, entries: Entries, flush: () => unknown): Undo {
  const { storage, prefix, texts } = entries;
  /** This tab's last text for each key that no other tab has touched since. A module forgets it when it is reset. */
  const ownTexts = new Map<string, string>();

  function noteOwnTexts(): void {
    for (const { key, lastPut } of modulesOf(entries)) {
      const text = lastPut();
      if (text) ownTexts.set(key, text);
    }
  }

  /** A whole reset, so that no effect in flight and no key that is not stored keeps the user. */
  function followRemoval(key: string, oldText: string | null): void {
    const place = placeOf(prefix, [], key);
    if (!place || place.isCopy) return;
    const modules = [...(entries.modules.get(key) ?? [])];
    const text = storage.getItem(key);
    // This tab wrote after the other had removed the entry, and before it heard of that.
    if (text !== oldText && modules.some((each) => each.lastPut() === text)) storage.removeItem(key);
    noteOwnTexts();
    ownTexts.delete(key);
    texts.drop(key);
    if (place.isInner && !modules.length) entries.removedElsewhere.add(key);
    for (const app of place.isInner ? modules.map((each) => each.app) : [root])
      app.reset({ only: [place.instance, FOLLOWING] });
    // A name covers more instances than this one, and their entries may still be there.
    for (const each of modulesOf(entries)) if (!each.hasEntry()) each.follow();
  }

  function followSignal(message: Signal): void {
    if (Array.isArray(message)) return message.forEach((key) => followRemoval(key, null));
    noteOwnTexts();
    root.reset({ except: [...message.except, FOLLOWING] });
    // It comes after the removals, so what this tab still finds of its own text, it wrote after them.
    for (const { key, hasEntry } of modulesOf(entries))
      if (!hasEntry() && storage.getItem(key) === ownTexts.get(key)) storage.removeItem(key);
    ownTexts.clear();
  }

  function followChange(key: string): void {
    ownTexts.delete(key);
    texts.drop(key);
    for (const each of entries.modules.get(key) ?? []) each.follow();
  }

  function followAll(): void {
    for (const each of modulesOf(entries)) {
      if (!texts.isWritten(each.key)) continue;
      if (each.hasEntry() && storage.getItem(each.key) === null) followRemoval(each.key, null);
      else each.follow();
    }
  }

  function onStorage({ storageArea, key, oldValue, newValue }: StorageEvent): void {
    if (storageArea !== storage) return;
    if (key === null) followAll();
    else if (newValue === null) followRemoval(key, oldValue);
    else if (key !== signalKey(prefix)) followChange(key);
    else followSignal(JSON.parse(newValue) as Signal);
  }

  const undos = [
    listen(window, "pagehide", flush),
    listen(document, "visibilitychange", () => document.visibilityState === "hidden" && flush()),
    listen(window, "storage", onStorage),
    // A page in the back-forward cache hears no events.
    listen(
      window,
      "pageshow",
      (event: PageTransitionEvent) => event.persisted && isWebStorage(storage) && followAll(),
    ),
  ];
  return () => undos.forEach((undo) => undo());
}

function listen(target: EventTarget, type: string, listener: (event: never) => unknown): Undo {
  target.addEventListener(type, listener as EventListener);
  return () => target.removeEventListener(type, listener as EventListener);
}
