import type { Pending } from "../common/steps.js";
import { nameOf } from "../container/instance.js";
import type { Instance } from "../container/records.js";
import type { Track } from "./activity.js";
import type { Faults } from "./faults.js";
import type { Turns } from "./turns.js";

/**
 * Destroys the values of discarded instances one at a time, so that an async `@preDestroy` can still use what its
 * class injects. The second function gives the work that is under way.
 */
export function createDestroy(
  { attempt }: Faults,
  turns: Turns,
  track: Track,
): [(instance: Instance) => void, () => Pending] {
  let last: Pending;
  function destroy(instance: Instance): void {
    const [undo, module] = [instance.destroy as () => unknown, nameOf(instance)];
    const run = (): Pending => attempt(() => turns.callUserCode(undo), { module });
    const work = (last ? last.then(run) : run())?.then(() => {
      if (last === work) last = undefined;
    });
    if (work) track((last = work), `destroying ${module}`);
  }
  return [destroy, () => last];
}
