import { nameOf } from "../../container/instance.js";
import type { Instance } from "../../container/records.js";
import type { ModularStore } from "../../store/createStore.js";
import { applyEdits } from "../../store/edits.js";
import type { RootState, Snapshot } from "../../types/index.js";
import type { Lazies } from "../lazy.js";
import { removalsFor, type Selection } from "../selection.js";

export function takeSnapshot(
  store: ModularStore,
  lazies: Lazies | undefined,
  installed: readonly Instance[],
  selection: Selection | undefined,
): Snapshot {
  const isTaken = (instance: Instance): boolean =>
    instance.needs > 0 && instance.enabled && (selection?.covers(nameOf(instance)) ?? true);

  const loaded = lazies?.idsOf(isTaken) ?? [];
  const whole = store.redux.getState();
  const state = (
    selection ? (applyEdits(whole, removalsFor(selection, store, false, whole)) ?? {}) : whole
  ) as RootState;
  const initialized = installed
    .filter((each) => each.info && each.hooks?.init && each.phase === "running" && isTaken(each))
    .map(nameOf);
  return { version: 1, state, loaded, ...(initialized.length > 0 && { initialized }) };
}
