// Storages have no transactions, so a write may cross another tab's write, or its sign-out. To tell, each tab announces
// a write before it makes it, and remembers for a few seconds what it and the others have written.
//   A field that this tab wrote is its claim, until another tab announces a later change of that field.
//   If another tab's text lacks a claim, that tab had not seen it, and it is laid over the text again.
//   After a sign-out, a covered text counts only if its writer had heard of that sign-out.
import type { Steps } from "../../common/steps.js";
import type { Field, Patch } from "./parts.js";

/** How many milliseconds a write may take, and still be repaired. */
export const MEMORY = 10_000;
const TEXTS_KEPT = 50;

/** Gives a stored text with a patch laid over it, or `null` if there is nothing in it to keep. */
export type Merge = (stored: string, patch: Patch) => Steps<string | null>;

export interface Announcement {
  key: string;
  hash: number;
  /** The writer's last sign-out, or else the time when it opened. */
  era: number;
  /** The fields that it has changed, and when. */
  fields: Field[];
  at: number;
}

export interface Claim {
  patch: Patch;
  /** The whole entry, for when there is none to lay the patch over. */
  text: string;
  merge: Merge;
}

interface Recent {
  touchedAt: number;
  claim?: Claim & { patch: Map<Field, unknown>; times: Map<Field, number> };
  /** By hash, the era of each announced text, and whether this tab wrote it. */
  texts: Map<number, { era: number; isOwn: boolean }>;
}

export interface Crossings {
  /** This tab is about to write. `patch` holds its new changes. */
  noteOwn: (key: string, text: string, patch: Patch, merge: Merge | undefined) => Announcement;
  hear: (announcement: Announcement) => void;
  claimOn: (key: string) => Claim | undefined;
  /** The keys that this tab has written lately. */
  ownKeys: () => string[];
  isAnnounced: (key: string, text: string) => boolean;
  /** Whether the text is known to be newer than every reset that this tab has heard of. */
  followsResets: (key: string, text: string) => boolean;
  /**
   * Ends the claims on covered keys, and returns a test for the texts that this tab wrote to them.
   * `at` is the time of the reset. One that an earlier release has made has none.
   */
  noteReset: (
    covers: (key: string) => boolean,
    at: number | undefined,
  ) => (key: string, text: string) => boolean;
  /** Forgets that this tab wrote a text. */
  disown: (key: string, text: string) => void;
  /** Whether a recent reset has covered the key. */
  wasReset: (key: string) => boolean;
  /** Another tab exists. Until then, nothing can cross. */
  notePeer: () => void;
  predatesReset: (key: string, text: string) => boolean;
}

let lastTime = 0;

/** The time, but always later than `after` and than the last call. The fraction tells tabs apart. */
export const stamp = (after = 0): number =>
  (lastTime = Math.max(Date.now(), lastTime, after) + (1 + Math.random()) / 500);

/** FNV-1a. An announcement carries no stored text. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x1000193);
  return hash;
}

export function createCrossings(): Crossings {
  /** In the order of their last use. */
  const recent = new Map<string, Recent>();
  let resets: { covers: (key: string) => boolean; at: number; heardAt: number }[] = [];
  let era = stamp();
  let hasPeers = false;

  const isFresh = (time: number): boolean => Date.now() - time < MEMORY;
  const eraOf = (key: string, text: string): number => recent.get(key)?.texts.get(hashOf(text))?.era ?? 0;

  function note({ key, hash, era: writersEra }: Announcement, isOwn: boolean): Recent {
    for (const [each, { touchedAt }] of recent) {
      if (isFresh(touchedAt)) break;
      recent.delete(each);
    }
    const record: Recent = recent.get(key) ?? { touchedAt: 0, texts: new Map() };
    recent.delete(key);
    recent.set(key, Object.assign(record, { touchedAt: Date.now() }));
    const { texts } = record;
    const known = texts.get(hash);
    texts.delete(hash);
    if (known && known.era > writersEra) texts.set(hash, known);
    else texts.set(hash, { era: writersEra, isOwn });
    if (texts.size > TEXTS_KEPT) texts.delete(texts.keys().next().value as number);
    return record;
  }

  function claimOn(key: string): Recent["claim"] {
    const claim = recent.get(key)?.claim;
    for (const [field, at] of claim?.times ?? []) if (!isFresh(at)) claim?.patch.delete(field);
    return claim?.patch.size ? claim : undefined;
  }

  return {
    claimOn,
    noteOwn(key, text, patch, merge) {
      const announcement = { key, hash: hashOf(text), era, fields: [...patch.keys()], at: stamp() };
      const record = note(announcement, true);
      const earlier = patch.has(null) ? undefined : record.claim;
      if (!merge) return announcement;
      const times = new Map(earlier?.times);
      for (const field of patch.keys()) times.set(field, announcement.at);
      record.claim = { text, merge, times, patch: new Map([...(earlier?.patch ?? []), ...patch]) };
      return announcement;
    },
    hear(announcement) {
      const { key, fields, at } = announcement;
      const { claim } = note(announcement, false);
      stamp(at);
      // The change of a user who has since been signed out takes no claim away.
      if (!claim || resets.some((reset) => announcement.era < reset.at && reset.covers(key))) return;
      const isChanged = (field: Field): boolean =>
        fields.some((each) => each === field || each === null || field === null);
      for (const [field, own] of claim.times) if (own <= at && isChanged(field)) claim.patch.delete(field);
    },
    ownKeys: () =>
      [...recent]
        .filter(([, { texts }]) => [...texts.values()].some(({ isOwn }) => isOwn))
        .map(([key]) => key),
    isAnnounced: (key, text) => !!recent.get(key)?.texts.has(hashOf(text)),
    followsResets: (key, text) => eraOf(key, text) >= era,
    noteReset(covers, at) {
      const own = new Set<string>();
      for (const [key, record] of recent) {
        if (!covers(key)) continue;
        delete record.claim;
        for (const [hash, text] of record.texts) {
          if (text.isOwn) own.add(`${hash}${key}`);
          text.isOwn = false;
        }
      }
      if (at !== undefined) {
        era = Math.max(era, at);
        stamp(at);
        resets = [...resets.filter(({ heardAt }) => isFresh(heardAt)), { covers, at, heardAt: Date.now() }];
      }
      return (key, text) => {
        const isWrittenAgain = eraOf(key, text) >= (at ?? Infinity);
        return own.has(`${hashOf(text)}${key}`) && !isWrittenAgain;
      };
    },
    disown: (key, text) => void recent.get(key)?.texts.delete(hashOf(text)),
    wasReset: (key) => resets.some(({ covers, heardAt }) => isFresh(heardAt) && covers(key)),
    notePeer: () => void (hasPeers = true),
    predatesReset: (key, text) =>
      hasPeers &&
      resets.some(({ covers, at, heardAt }) => isFresh(heardAt) && covers(key) && eraOf(key, text) < at),
  };
}
