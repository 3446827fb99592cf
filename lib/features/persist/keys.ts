// The keys in a storage. A prefix has no "#" and no instance starts with a dot, so no key can be read in two ways.

/** The start of the keys of one app, and of the scopes inside it. */
const startOf = (prefix: string, scope: readonly string[]): string =>
  `${prefix}#${scope.map((id) => `.scope/${id.replace(/[%/]/g, encodeURIComponent)}/`).join("")}`;

export const entryKey = (prefix: string, scope: readonly string[], instance: string): string =>
  startOf(prefix, scope) + instance;

/** Where the text of an entry that could not be used is kept. */
export const copyKey = (prefix: string, scope: readonly string[], instance: string, count: number): string =>
  `${startOf(prefix, scope)}.copy/${count}/${instance}`;

export const indexKey = (prefix: string, page: number): string => `${prefix}#.index${page ? `/${page}` : ""}`;

/** It is there once the index has been damaged, and lists the resets since. */
export const unlistedKey = (prefix: string): string => `${prefix}#.unlisted`;

/** Set and removed at once, to tell other tabs of a reset. They pass over the removals in between. */
export const noticeKey = (prefix: string): string => `${prefix}#.notice`;

/** The same for tabs that run an earlier release, which knows no notices. */
export const signalKey = (prefix: string): string => `${prefix}#.reset`;

export interface Place {
  instance: string;
  /** Whether it belongs to a scope further down. */
  isInner: boolean;
  isCopy: boolean;
}

/** What a key holds, if it belongs to this app or to a scope inside it. */
export function placeOf(prefix: string, scope: readonly string[], key: string): Place | undefined {
  const start = startOf(prefix, scope);
  if (!key.startsWith(start)) return undefined;
  const [, inner, copy, instance] =
    /^((?:\.scope\/[^/]*\/)*)(\.copy\/\d+\/)?([^.].*)$/s.exec(key.slice(start.length)) ?? [];
  return instance === undefined ? undefined : { instance, isInner: !!inner, isCopy: !!copy };
}
