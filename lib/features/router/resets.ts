// What resets and restarts mean for pages. An `enter` that is under way would bring the old user's data back,
// and after a restart the pages on screen have lost theirs.
import { addTo } from "../../common/objects.js";
import type { Pending } from "../../common/steps.js";
import type { Assembly, Undo } from "../../types/index.js";

export interface Reset {
  isRestart: boolean;
  /** It names what it clears, and so is no sign-out. */
  isPartial: boolean;
  /** Whether it may concern a page that these instances list or show. */
  concerns: (instances: readonly (string | undefined)[]) => boolean;
}

export interface Resets extends Required<Pick<Assembly, "afterReset" | "afterRestart">> {
  /** Hears each reset as it is made. */
  onReset: (listener: (reset: Reset) => void) => Undo;
  /** Settles when the restart that has cleared the state has started the modules again. */
  restarting: () => Pending;
  /** Changes when a restart has cleared the state, and again when it has ended. */
  version: () => number;
  subscribe: (listener: () => void) => Undo;
}

export function createResets(): Resets {
  const listeners = new Set<(reset: Reset) => void>();
  const subscribers = new Set<() => void>();
  let restart: { ended: Promise<void>; end: () => void } | undefined;
  let version = 0;

  function change(): void {
    version++;
    for (const subscriber of [...subscribers]) subscriber();
  }

  return {
    onReset: (listener) => addTo(listeners, listener),
    subscribe: (listener) => addTo(subscribers, listener),
    restarting: () => restart?.ended,
    version: () => version,
    afterReset(covers, reachesScopes, except, { isRestart }) {
      if (isRestart && !restart) {
        let end!: () => void;
        restart = { ended: new Promise((resolve) => (end = resolve)), end };
      }
      // An `enter` may fill any module. Only the reset of a single instance is taken to be about that one alone.
      const concerns: Reset["concerns"] = (instances) =>
        reachesScopes || instances.some((each) => each && covers(each));
      for (const listener of [...listeners]) listener({ isRestart, isPartial: !except, concerns });
      if (isRestart) change();
    },
    afterRestart() {
      restart?.end();
      restart = undefined;
      change();
    },
  };
}
