// Which reducers a module has in the store, and what becomes of their state.
import type { Instance } from "../container/records.js";
import { BOOKS, type ModuleInfo } from "../module/info.js";
import { reduceOwn } from "../module/state.js";
import type { Edit } from "../store/edits.js";
import type { Mount } from "../store/tree.js";

/** A module's reducers: its own, then its kinds' bookkeeping. */
export function mountsOf(info: ModuleInfo | undefined): Mount[] {
  if (!info) return [];
  const { path = [], reducer, features } = info;
  const owner = info.module.instance;
  const mounts: Mount[] = reducer
    ? [{ owner, path, handles: reducer.handles, reduce: (state, action) => reduceOwn(info, state, action) }]
    : [];
  for (const { kind, bookkeeping } of features) {
    if (bookkeeping) mounts.push({ ...bookkeeping, owner, path: [BOOKS, kind.feature, owner] });
  }
  return mounts;
}

/** The edits that remove all state of an instance. */
export const removalsOf = ({ info }: Instance): Edit[] => mountsOf(info).map(({ path }) => ({ path }));

/** The edits for an instance that leaves. Bookkeeping always goes; its own state only if it is not retained. */
export function leavingEdits(instance: Instance): Edit[] {
  let at = instance;
  while (at.info?.retain === undefined && at.owner) at = at.owner;
  const isRetained = at.info?.retain ?? at.key === undefined;
  return instance.enabled ? removalsOf(instance).filter(({ path }) => !isRetained || path[0] === BOOKS) : [];
}
