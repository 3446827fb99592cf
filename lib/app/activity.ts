import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { addTo } from "../common/objects.js";
import { after, later } from "../common/timers.js";
import { warnOnce } from "../common/warn.js";
import type { App, KindTools, Undo } from "../types/index.js";

export type Track = KindTools["track"];

/** After this many milliseconds, a hook that has not ended gets a warning. */
const SLOW_HOOK = 5000;

export interface Activity {
  track: Track;
  /** Names a hook that is under way in a warning and in a timeout's message, until the result is called. */
  noteHook: (module: string, hook: string) => Undo;
  settle: App["settle"];
  forget: () => void;
}

/** The work in flight in one app. */
export function createActivity(): Activity {
  const open = new Map<PromiseLike<unknown>, string>();
  const waiting = new Set<() => void>();
  const hooks = new Set<{ label: string }>();
  const wake = (): void => waiting.forEach((check) => check());

  return {
    track(work, label) {
      const end = (): unknown => open.delete(work) && !open.size && wake();
      open.set(work, label);
      work.then(end, end);
    },

    noteHook(module, hook) {
      const forget = addTo(hooks, { label: `${module} ${hook}` });
      const cancel =
        DEV &&
        later(
          SLOW_HOOK,
          () =>
            warnOnce(
              `Its ${hook} hook has not ended after ${SLOW_HOOK / 1000} s. Whatever waits for the module hangs meanwhile.`,
              {
                module,
                feature: "lifecycle",
                fix: "Give the work a time limit. Work that nothing needs to wait for belongs in didStart.",
              },
            ),
          { isWeak: true },
        );
      return () => {
        forget();
        if (cancel) cancel();
      };
    },

    async settle({ timeout = Infinity } = {}) {
      const isIdle = await new Promise<boolean>((resolve) => {
        let cancelPause: (() => void) | undefined;
        const cancelLimit = after(timeout, end);
        function end(): void {
          cancelPause?.();
          cancelLimit();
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
      const labels = new Set([...open.values(), ...[...hooks].map(({ label }) => label)]);
      fail("SETTLE_TIMEOUT", `Still busy after ${timeout} ms: ${[...labels].join(", ")}.`);
    },

    forget() {
      open.clear();
      wake();
    },
  };
}
