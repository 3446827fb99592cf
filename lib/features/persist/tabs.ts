// What a page does for its entries: it writes before it goes, and follows the other tabs.
import type { App, Undo } from "../../types/index.js";
import { modulesOf, type Entries } from "./entries.js";
import { placeOf, signalKey } from "./keys.js";
import { isPage, isWebStorage } from "./storage.js";

/** No module can have this name. In the list of a reset, it marks one that only follows another tab's. */
const FOLLOWING = "@modulist.following";

/** A reset of everything covers the mark too, but it also covers every other name. */
export const isFollowingReset = (covers: (instance: string) => boolean): boolean =>
  covers(FOLLOWING) && !covers(`${FOLLOWING}-not`);

/** Tabs learn of a reset from the removal of an entry. Where a module has none yet, they must be told. */
export function signalReset({ storage, prefix }: Entries, keys: readonly string[]): void {
  if (!isPage() || !isWebStorage(storage)) return;
  const missing = keys.filter((key) => storage.getItem(key) === null);
  if (!missing.length) return;
  storage.setItem(signalKey(prefix), JSON.stringify(missing));
  storage.removeItem(signalKey(prefix));
}

export function watchPage(root: App, entries: Entries, flush: () => unknown): Undo {
  const { storage, prefix, texts } = entries;

  /** A whole reset, so that no effect in flight and no key that is not stored keeps the user. */
  function followRemoval(key: string, oldText: string | null): void {
    const place = placeOf(prefix, [], key);
    if (!place || place.isCopy) return;
    const modules = [...(entries.modules.get(key) ?? [])];
    const text = storage.getItem(key);
    // This tab wrote after the other had removed the entry, and before it heard of that.
    if (text !== oldText && modules.some((each) => each.lastPut() === text)) storage.removeItem(key);
    texts.drop(key);
    if (place.isInner && !modules.length) entries.removedElsewhere.add(key);
    for (const app of place.isInner ? modules.map((each) => each.app) : [root])
      app.reset({ only: [place.instance, FOLLOWING] });
    // A name covers more instances than this one, and their entries may still be there.
    for (const each of modulesOf(entries)) if (!each.hasEntry()) each.follow();
  }

  function followChange(key: string): void {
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
    else for (const each of JSON.parse(newValue) as string[]) followRemoval(each, null);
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
