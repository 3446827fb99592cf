import { fail } from "../errors.js";
import type { App, KindTools } from "../types/index.js";

/** The work in flight in one app. */
export function createActivity(): Pick<KindTools, "track"> & Pick<App, "settle"> & { forget: () => void } {
  const open = new Map<PromiseLike<unknown>, string>();
  const waiting = new Set<() => void>();
  const wake = (): void => waiting.forEach((check) => check());

  return {
    track(work, label) {
      const end = (): unknown => open.delete(work) && !open.size && wake();
      open.set(work, label);
      work.then(end, end);
    },

    async settle({ timeout } = {}) {
      const idle = await new Promise<boolean>((resolve) => {
        let pause: ReturnType<typeof setTimeout> | undefined;
        const limit = timeout !== undefined && timeout < 2 ** 31 ? setTimeout(end, timeout) : undefined;
        function end(): void {
          clearTimeout(pause);
          clearTimeout(limit);
          waiting.delete(check);
          resolve(!open.size);
        }
        // Work that has just ended may start more through a chain of promises; one task later it has.
        function check(): void {
          clearTimeout(pause);
          pause = setTimeout(() => open.size || end());
        }
        waiting.add(check);
        check();
      });
      if (idle) return;
      fail("SETTLE_TIMEOUT", `Still busy after ${timeout} ms: ${[...new Set(open.values())].join(", ")}.`);
    },

    forget() {
      open.clear();
      wake();
    },
  };
}
