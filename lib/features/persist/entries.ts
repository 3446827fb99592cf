import type { Pending } from "../../common/steps.js";
import type { App } from "../../types/index.js";
import type { Crossings } from "./crossings.js";
import type { PersistStorage } from "./storage.js";
import type { Texts } from "./texts.js";

/** An installed module that is stored, as the rest of the kind sees it. */
export interface StoredModule {
  readonly app: App;
  readonly instance: string;
  readonly key: string;
  readonly entries: Entries;
  /** Reads its entry, once. */
  restore: () => Pending;
  /** Reads its entry again, which someone else may have written. */
  follow: () => void;
  /** Whether it has an entry, as far as it knows. */
  hasEntry: () => boolean;
  isSaved: () => boolean;
  /** Notes its changes for the next write. Those of a load that may yet fail wait. One that `isUrgent` tries a failed read again. */
  save: (isUrgent?: boolean) => Pending;
  /** Its load has succeeded. Or the page is closing, so the load can no longer fail. */
  confirm: () => void;
  /** Its load has failed, so its changes count for nothing. */
  undo: () => void;
  /** It has been reset, in this tab or in another. */
  forget: () => void;
  /** Call it before a snapshot sets the state, and what it returns afterwards. */
  beforeHydrate: () => () => void;
  /** It is being uninstalled. `done` is called once its last changes are noted. */
  leave: (done: () => void) => void;
}

/** The entries under one prefix of one storage, as an app and its scopes share them. */
export interface Entries {
  readonly storage: PersistStorage;
  readonly prefix: string;
  readonly texts: Texts;
  readonly crossings: Crossings;
  /** By key. Two scopes with one id have the same keys. */
  readonly modules: Map<string, Set<StoredModule>>;
  /** The keys of unmounted scopes that another tab has removed. The state that such a scope has kept is stale. */
  readonly removedElsewhere: Set<string>;
  /** Whether this tab is stopping for another tab's sign-out. What its modules hold then must not be written. */
  readonly isSigningOut: () => boolean;
}

export const modulesOf = ({ modules }: Entries): StoredModule[] =>
  [...modules.values()].flatMap((each) => [...each]);

export const modulesAt = ({ modules }: Entries, key: string): StoredModule[] => [...(modules.get(key) ?? [])];

/** Returns the function that takes it out again. */
export function addModule(module: StoredModule): () => void {
  const { modules } = module.entries;
  const sharing = modules.get(module.key) ?? new Set();
  modules.set(module.key, sharing.add(module));
  return () => void (sharing.delete(module) && !sharing.size && modules.delete(module.key));
}
