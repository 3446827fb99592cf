import type { FaultSource } from "../../common/errors.js";
import { warnOnce } from "../../common/warn.js";

/** Those who know `useEffect` return a clean-up function from a hook. Nothing calls it. */
export function checkHookResult(result: unknown, hook: string, source: FaultSource): void {
  // A rejection is the app's to report.
  if (result instanceof Promise)
    result.then(
      (value) => checkHookResult(value, hook, source),
      () => undefined,
    );
  if (typeof result !== "function") return;
  warnOnce(`Its ${hook} hook returned a function, which is never called.`, {
    ...source,
    fix: 'Clean up in the `stop` hook, or with signal.addEventListener("abort", cleanUp).',
  });
}
