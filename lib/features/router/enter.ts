import type { App, AppDispatch, KindTools } from "../../types/index.js";
import { reported } from "../work.js";
import { failureOf, isAnswer, outcomeOf, redirectOf, type RouteOutcome } from "./outcome.js";
import type { Page, Place } from "./page.js";

/** Runs a page's `enter`. It never rejects, and gives nothing once the signal is aborted. */
export type Enter = (
  page: Page,
  place: Place,
  module: unknown,
  signal: AbortSignal,
) => Promise<RouteOutcome | undefined>;

export const whenAborted = (signal: AbortSignal): Promise<undefined> =>
  new Promise((resolve) => signal.addEventListener("abort", () => resolve(undefined)));

export function createEnter(app: App, { report, track }: Pick<KindTools, "report" | "track">): Enter {
  const isStarting = (instance: string): boolean =>
    app.has(instance) && /loading|failed/.test(app.status(instance));

  /** A module's routes arrive before it has started, and its sagas and `init` must come before its `enter`. */
  function started(instance: string, signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!signal.aborted && isStarting(instance)) return;
        unsubscribe();
        resolve();
      };
      const unsubscribe = app.onGraphChange(check);
      signal.addEventListener("abort", check);
    });
  }

  const run: Enter = async ({ route, owner }, { pathname, search, params }, module, signal) => {
    if (isStarting(owner)) await started(owner, signal);
    if (signal.aborted) return undefined;
    const { store } = app;
    try {
      const result = await route.enter?.({
        params,
        query: new URLSearchParams(search),
        pathname,
        module,
        signal,
        // A visit that has ended must not lay its late answer over the next one's.
        dispatch: ((action: never) => (signal.aborted ? undefined : store.dispatch(action))) as AppDispatch,
        getState: () => store.getState(),
        app,
      });
      return outcomeOf(result);
    } catch (thrown) {
      const isFault = !signal.aborted && !isAnswer(thrown) && !reported.has(thrown as object);
      if (isFault) report(thrown, { module: owner, feature: "routes" });
      return redirectOf(thrown) ?? failureOf(thrown);
    }
  };

  return (page, place, module, signal) => {
    const outcome = Promise.race([whenAborted(signal), run(page, place, module, signal)]);
    track(outcome, `entering ${page.pattern}`);
    return outcome;
  };
}
