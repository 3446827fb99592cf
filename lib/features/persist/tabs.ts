// The entries of one storage in a page: they are written before the page goes, and follow the other tabs.
import { all, drive, type Pending, type Steps } from "../../common/steps.js";
import type { Undo } from "../../types/index.js";
import { createCrossings } from "./crossings.js";
import { modulesAt, modulesOf, type Entries } from "./entries.js";
import { noticeKey, placeOf, signalKey } from "./keys.js";
import {
  createSignals,
  openChannel,
  type Channel,
  type Message,
  type Notice,
  type Quiet,
  type Signals,
} from "./messages.js";
import { isPage, isWebStorage, pageStorage, type PersistStorage } from "./storage.js";
import { createTexts } from "./texts.js";

export interface SharedEntries extends Entries {
  readonly signals: Signals;
  /** Whether it is this tab's alone, as `sessionStorage` is. */
  readonly isPrivate: boolean;
  /** Until `watch`, a storage is only there to be cleared. */
  isWatched: boolean;
  watch: () => void;
  /** Tells the other tabs of a reset. */
  tell: (notice: Notice) => void;
  flush: () => Pending;
  /** Ends the following. The other tabs still hear of writes until `close`. */
  unwatch: Undo;
  close: Undo;
}

interface Uses extends Pick<Entries, "isSigningOut"> {
  report: (error: unknown) => void;
  /** Repeats another tab's reset. */
  follow: (notice: Notice, entries: Entries) => void;
}

export function createEntries(storage: PersistStorage, prefix: string, uses: Uses): SharedEntries {
  const { report, isSigningOut } = uses;
  const crossings = createCrossings();
  const signals = createSignals(storage, prefix, report);
  const isPrivate = storage === pageStorage("session");
  const undos: Undo[] = [];
  let channel: Channel | undefined;
  /** Set while another tab removes entries, and that is no reset or has a notice of its own. */
  let quiet: Quiet | undefined;

  const announce = (message: Message): void => void (isPrivate || channel?.post(message));
  const followKey = (key: string): void => modulesAt(entries, key).forEach((each) => each.follow());
  const follow = (notice: Notice): void => uses.follow(notice, entries);

  const texts = createTexts({
    storage,
    prefix,
    report,
    crossings,
    witness: {
      hasChannel: () => !!channel,
      willWrite: (willWrite) => announce({ willWrite }),
      didWrite: (didWrite) => announce({ didWrite }),
      didRemove: (didRemove) => void (isWebStorage(storage) || announce({ didRemove })),
      didEditIndex: () => announce({ didEditIndex: true }),
      didMerge: followKey,
      didTakeBack: catchUp,
      quietly: signals.quietly,
    },
  });

  /** A module that has changed during its read can write only when that has ended. */
  function flush(): Pending {
    const saveAll = (): Pending => all(modulesOf(entries).map((each) => each.save(true)));
    const reads = saveAll();
    return all([texts.write(), reads?.then(() => (void saveAll(), texts.write()))]);
  }

  /** Follows keys whose events this tab may have missed. A module whose entry is gone is reset. */
  function catchUp(keys: readonly string[]): void {
    const gone: string[] = [];
    const hasEntry = (key: string): boolean => modulesAt(entries, key).some((each) => each.hasEntry());
    function* check(key: string): Steps {
      try {
        if (hasEntry(key) && (yield* texts.read(key)) === null) gone.push(key);
        else followKey(key);
      } catch {
        // The module's own read reports the fault, and is tried again.
        followKey(key);
      }
    }
    function* checkAll(): Steps {
      yield all(keys.map((key) => drive(check(key))));
      const stale = gone.filter((key) => hasEntry(key) && texts.isWritten(key));
      if (stale.length && undos.length) follow({ keys: stale });
    }
    void drive(checkAll());
  }

  function onWrite(key: string): void {
    followKey(key);
    const mayBeCrossed = crossings.claimOn(key) ?? crossings.wasReset(key);
    if (mayBeCrossed && !isSigningOut()) void texts.repair(key);
  }

  /** Another tab has taken back a text that crossed a reset. This one may have followed that text, or written since. */
  function onRepair(key: string): void {
    if (crossings.claimOn(key)) void texts.repair(key, true);
    else catchUp([key]);
  }

  function onMessage({ notice, willWrite, didWrite, didRemove, didEditIndex, isHello }: Message): void {
    if (!undos.length) return;
    // A plain reset stays within the storage that it was made on.
    const isForUs = notice?.isRestart || (!isWebStorage(storage) && texts.isAsync() !== false);
    if (notice && isForUs) follow(notice);
    if (isPrivate) return;
    crossings.notePeer();
    if (isHello) announce({});
    if (willWrite) crossings.hear(willWrite);
    if (didWrite !== undefined) onWrite(didWrite);
    if (didEditIndex) void texts.repairIndex();
    if (!didRemove || isSigningOut()) return;
    for (const key of didRemove) if (crossings.claimOn(key)) void texts.repair(key, true);
    // A tab that has opened during the reset has heard no notice of it.
    catchUp(didRemove.filter((key) => !crossings.claimOn(key) && !crossings.wasReset(key)));
  }

  function onStorage({ storageArea, key, oldValue, newValue }: StorageEvent): void {
    if (storageArea !== storage) return;
    if (key === null) return catchUp([...entries.modules.keys()]);
    if (key === noticeKey(prefix)) {
      const message = newValue === null ? undefined : (JSON.parse(newValue) as Notice & Quiet);
      quiet = message;
      if (message?.id) follow(message);
    } else if (key === signalKey(prefix)) {
      const signal = JSON.parse((!quiet && newValue) || "[]") as string[] | { except: string[] };
      if (!Array.isArray(signal)) follow({ lists: signal });
      else if (signal.length) follow({ keys: signal });
    } else if (newValue !== null) {
      if (crossings.isAnnounced(key, newValue)) onWrite(key);
      else followKey(key);
    } else if (quiet) {
      if (quiet.isRepair && !isSigningOut()) onRepair(key);
    } else if (placeOf(prefix, [], key)?.isCopy === false) {
      // The text that was removed is no write that crossed the removal.
      if (oldValue !== null) crossings.disown(key, oldValue);
      follow({ keys: [key] });
    }
  }

  function watch(): void {
    if (entries.isWatched) return;
    entries.isWatched = true;
    if (!isPage()) return;
    const page = document;
    channel = openChannel(prefix, onMessage);
    announce({ isHello: true });
    undos.push(
      listen(window, "pagehide", () => {
        for (const each of modulesOf(entries)) each.confirm();
        void flush();
      }),
      listen(page, "visibilitychange", () => page.visibilityState === "hidden" && flush()),
      listen(window, "storage", onStorage),
      // A page in the back-forward cache hears no events.
      listen(
        window,
        "pageshow",
        ({ persisted }: PageTransitionEvent) => persisted && catchUp([...entries.modules.keys()]),
      ),
    );
  }

  const entries: SharedEntries = {
    storage,
    prefix,
    texts,
    crossings,
    signals,
    isPrivate,
    isSigningOut,
    isWatched: false,
    modules: new Map(),
    removedElsewhere: new Set(),
    watch,
    flush,
    tell(notice) {
      signals.notice(notice);
      if (notice.isRestart || texts.isAsync()) channel?.post({ notice });
    },
    unwatch: () => undos.splice(0).forEach((undo) => undo()),
    close() {
      texts.close();
      channel?.close();
    },
  };
  return entries;
}

function listen(target: EventTarget, type: string, listener: (event: never) => unknown): Undo {
  target.addEventListener(type, listener as EventListener);
  return () => target.removeEventListener(type, listener as EventListener);
}
