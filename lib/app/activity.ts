import { fail } from "../common/errors.js";
import { after } from "../common/timers.js";
import type { App, KindTools } from "../types/index.js";

export type Track = KindTools["track"];

interface Activity {
  track: Track;
  settle: App["settle"];
  forget: () => void;
}

/** The work in flight in one app. */
export function createActivity(): Activity {
  const open = new Map<PromiseLike<unknown>, string>();
  const waiting = new Set<() => void>();
  const wake = (): void => waiting.forEach((check) => check());

  return {
    track(work, label) {
      const end = (): unknown => open.delete(work) && !open.size && wake();
      open.set(work, label);
      work.then(end, end);
    },

    async settle({ timeout = Infinity } = {}) {
      const isIdle = await new Promise<boolean>((resolve) => {
        let cancelPause: (() => void) | undefined;
        const cancelLimit = timeout < 2 ** 31 ? after(timeout, end) : undefined;
        function end(): void {
          cancelPause?.();
          cancelLimit?.();
          waiting.delete(check);
          resolve(!open.size);
        }
        // Work that has just ended may start more through a chain of promises; one task later it has.
        function check(): void {
          cancelPause?.();
          cancelPause = after(0, () => open.size || end());
        }
        waiting.add(check);
        check();
      });
      if (isIdle) return;
      fail("SETTLE_TIMEOUT", `Still busy after ${timeout} ms: ${[...new Set(open.values())].join(", ")}.`);
    },

    forget() {
      open.clear();
      wake();
    },
  };
}
