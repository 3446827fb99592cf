import { inOrder, nameOf, reach } from "../../container/instance.js";
import type { Instance } from "../../container/records.js";
import type { Registry } from "../../container/registry.js";
import type { ModularStore } from "../../store/createStore.js";
import { applyEdits } from "../../store/edits.js";
import type { RootState, Snapshot } from "../../types/index.js";
import { removalsFor, type Selection } from "../selection.js";

export function takeSnapshot(
  store: ModularStore,
  registry: Registry,
  installed: readonly Instance[],
  selection: Selection | undefined,
): Snapshot {
  const isTaken = (instance: Instance): boolean =>
    instance.needs > 0 && instance.enabled && (selection?.covers(nameOf(instance)) ?? true);

  const ids = new Map<Instance, string>();
  for (const [id, { ref }] of registry.lazies) {
    for (const [key, instance] of registry.resolve(ref)[0].instances) {
      if (isTaken(instance)) ids.set(instance, `${id as string}${key === undefined ? "" : `#${key}`}`);
    }
  }
  // Each comes after those that brought it, so that loading them in turn installs all in the same order again.
  const ordered = inOrder(ids.keys()).flatMap((instance) => [...reach([instance], broughtBy)].reverse());
  const loaded = [...new Set(ordered)].flatMap((instance) => ids.get(instance) ?? []);

  const whole = store.redux.getState();
  const state = (
    selection ? (applyEdits(whole, removalsFor(selection, store, false)) ?? {}) : whole
  ) as RootState;
  const initialized = installed
    .filter((each) => each.info && each.hooks?.init && each.phase === "running" && isTaken(each))
    .map(nameOf);
  return { version: 1, state, loaded, ...(initialized.length > 0 && { initialized }) };
}

const broughtBy = ({ via }: Instance): Instance[] => (typeof via === "object" && via.needs ? [via] : []);
