import { reported } from "../../common/errors.js";
import { after } from "../../common/timers.js";
import type { App, AppDispatch, BoundModule, Fence, KindTools } from "../../types/index.js";
import type { Navigation } from "./navigation.js";
import { failureOf, isAnswer, outcomeOf, redirectOf, type PageOutcome } from "./outcome.js";
import type { Page, PageAddress } from "./page.js";
import type { Resets } from "./resets.js";

/** One page's turn to enter. */
export interface Entry {
  page: Page;
  at: PageAddress;
  module: unknown;
  signal: AbortSignal;
  /** Hears the fence of each run, which tells whether that run has asked for a reset. */
  onRun?: (fence: Fence) => void;
}

/** Runs a page's `enter`, and again if a reset cuts it off. It never rejects, and gives nothing once the signal is aborted. */
export type Enter = (entry: Entry) => Promise<PageOutcome | undefined>;

const MOST_RUNS = 3;

export const whenAborted = (signal: AbortSignal): Promise<undefined> =>
  new Promise((resolve) => signal.addEventListener("abort", () => resolve(undefined)));

/** Whether a module has arrived, and its start has not ended well. */
export const isStarting = (app: App, instance: string): boolean =>
  app.has(instance) && /loading|failed/.test(app.status(instance));

export function createEnter(app: App, tools: KindTools, resets: Resets, navigation: Navigation): Enter {
  /** A module's routes arrive before it has started, and its sagas and `init` must come before its `enter`. */
  function started(instance: string, signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!signal.aborted && isStarting(app, instance)) return;
        unsubscribe();
        resolve();
      };
      const unsubscribe = app.onGraphChange(check);
      signal.addEventListener("abort", check);
    });
  }

  async function run(
    { page, at, module }: Entry,
    fence: Fence,
    signal: AbortSignal,
    mayDispatch: () => boolean,
  ): Promise<PageOutcome> {
    const { route, owner } = page;
    try {
      const result = await fence.run(() =>
        route.enter?.({
          params: at.params,
          query: new URLSearchParams(at.search),
          pathname: at.pathname,
          module,
          signal,
          // A visit that has ended must not lay its late answer over the next one's.
          dispatch: ((action: never) => (mayDispatch() ? fence.dispatch(action) : undefined)) as AppDispatch,
          getState: () => app.store.getState(),
          app,
        }),
      );
      return outcomeOf(result);
    } catch (thrown) {
      if (!signal.aborted && !isAnswer(thrown) && !reported.has(thrown as object)) {
        reported.add(Object(thrown) as object);
        tools.report(thrown, { module: owner, feature: "routes" });
      }
      return redirectOf(thrown) ?? failureOf(thrown);
    }
  }

  const afterReset = async (): Promise<undefined> => {
    await resets.restarting();
    return new Promise((resolve) => after(0, () => resolve(undefined)));
  };

  async function enter(entry: Entry): Promise<PageOutcome | undefined> {
    const { page, module, signal } = entry;
    for (let runs = 1; ; runs++) {
      if (resets.restarting()) await Promise.race([resets.restarting(), whenAborted(signal)]);
      if (!signal.aborted && isStarting(app, page.owner)) await started(page.owner, signal);
      if (signal.aborted) return undefined;

      const controller = new AbortController();
      const aborted = whenAborted(controller.signal);
      signal.addEventListener("abort", () => controller.abort());
      const fence = tools.fence({ module: page.owner, feature: "routes" });
      entry.onRun?.(fence);
      let isCutOff = false;
      const unsubscribe = resets.onReset(({ concerns }) => {
        if (
          fence.isAsking() ||
          !concerns([page.owner, (module as Partial<BoundModule> | undefined)?.instance])
        )
          return;
        isCutOff = true;
        // An `enter` may be causing the resets itself, in a way that cannot be traced, and must not run for ever.
        if (runs < MOST_RUNS) controller.abort();
      });
      const mayDispatch = (): boolean => !isCutOff && !signal.aborted;
      // The page's module has arrived, and with it the need for the search params of what it injects.
      navigation.announce();
      navigation.entering++;
      const running = run(entry, fence, controller.signal, mayDispatch);
      const outcome = await Promise.race([aborted, running]);
      navigation.entering--;
      unsubscribe();
      if (!controller.signal.aborted) return outcome;
      // A reset has cut this run off. If the run had asked for that reset after an await, it redirects next, and that redirect counts.
      const last = signal.aborted ? undefined : await Promise.race([running, afterReset()]);
      if (last?.redirect !== undefined && !signal.aborted) return last;
    }
  }

  return (entry) => {
    const outcome = enter(entry);
    tools.track(outcome, `entering ${entry.page.pattern}`);
    return outcome;
  };
}
