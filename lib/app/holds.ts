// An instance stays while it is needed: by a hold, or by a dependent that is needed.
import type { ModulistError } from "../common/errors.js";
import type { Hold, Instance } from "../container/records.js";

/** Adds to, or takes from, the needs of these instances. Returns those that became needed, or ceased to be. */
function count(queue: Instance[], change: 1 | -1): Instance[] {
  const flipped = [];
  for (const instance of queue) {
    instance.needs += change;
    if (instance.needs !== Math.max(change, 0)) continue;
    flipped.push(instance);
    if (change > 0) instance.isEjected = false;
    for (const { to } of instance.edges) queue.push(to);
  }
  return flipped;
}

export function addHold(instance: Instance, by: string): Hold {
  const hold = { instance, by };
  instance.holds.add(hold);
  count([instance], 1);
  return hold;
}

/** Returns the instances that are no longer needed. A hold that was removed before counts for nothing. */
export function removeHolds(holds: readonly Hold[]): Instance[] {
  const held = holds.filter((hold) => hold.instance.holds.delete(hold)).map(({ instance }) => instance);
  return count(held, -1);
}

/** Points every hold on one instance at another, and returns the instances that are no longer needed. */
export function moveHolds(from: Instance, to: Instance): Instance[] {
  const holds = [...from.holds];
  from.holds.clear();
  for (const hold of holds) to.holds.add(Object.assign(hold, { instance: to }));
  count(
    holds.map(() => to),
    1,
  );
  return count(
    holds.map(() => from),
    -1,
  );
}

/** Tells the holds that wait for these instances to start that they run, or why they do not. */
export function tellHolds(instances: Iterable<Instance>, error?: ModulistError): void {
  const waiting: Hold[] = [];
  for (const { holds } of instances) for (const hold of holds) if (hold.onStart) waiting.push(hold);
  for (const hold of waiting) {
    const { onStart } = hold;
    hold.onStart = undefined;
    onStart?.(error);
  }
}
