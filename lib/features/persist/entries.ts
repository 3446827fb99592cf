import type { Pending } from "../../common/steps.js";
import type { App } from "../../types/index.js";
import type { PersistStorage } from "./storage.js";
import type { Texts } from "./texts.js";

/** An installed module that is stored, as the rest of the kind sees it. */
export interface StoredModule {
  readonly app: App;
  readonly instance: string;
  readonly key: string;
  /** The text that it put last, unless it has read another since. */
  lastPut: () => string | undefined;
  /** Reads its entry, once. */
  restore: () => Pending;
  /** Reads its entry again, which someone else may have written. */
  follow: () => void;
  /** Whether it has an entry, as far as it knows. */
  hasEntry: () => boolean;
  /** Notes its state for the next write, if that has changed. */
  save: () => Pending;
  /** It is being reset. With `isOwnReset`, this tab asked for that, and so removes the entry. */
  forget: (isOwnReset: boolean) => void;
  /** Call it before a snapshot sets the state, and what it returns afterwards. */
  beforeHydrate: () => () => void;
  /** It is being uninstalled. */
  leave: () => Pending;
}

/** The entries under one prefix of one storage, as an app and its scopes share them. */
export interface Entries {
  readonly storage: PersistStorage;
  readonly prefix: string;
  readonly texts: Texts;
  /** By key. Two scopes with one id have the same keys. */
  readonly modules: Map<string, Set<StoredModule>>;
  /** The keys of unmounted scopes that another tab has removed. The state that such a scope has kept is stale. */
  readonly removedElsewhere: Set<string>;
}

export const modulesOf = ({ modules }: Entries): StoredModule[] =>
  [...modules.values()].flatMap((each) => [...each]);

/** Returns the function that takes it out again. */
export function addModule({ modules }: Entries, module: StoredModule): () => void {
  const sharing = modules.get(module.key) ?? new Set();
  modules.set(module.key, sharing.add(module));
  return () => void (sharing.delete(module) && !sharing.size && modules.delete(module.key));
}
