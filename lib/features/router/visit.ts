import type { Location } from "react-router";
import type { Fence, Undo } from "../../types/index.js";
import type { Enter } from "./enter.js";
import { OK, type PageOutcome } from "./outcome.js";
import { addressKey, paramsKey, type Page, type PageAddress } from "./page.js";

/** One run of a page's `enter`, for as long as that page is shown at one address. */
export interface Visit {
  page: Page;
  at: PageAddress;
  /** Nothing while `enter` is under way. */
  outcome: () => PageOutcome | undefined;
  subscribe: (listener: () => void) => Undo;
  /** The page was on screen before this visit, and stays while it enters again. */
  keepsPage: boolean;
  /** During a restart: whether the page has entered before it, and so must again. One that asked for it need not. */
  isOutdated: () => boolean;
  /** Enters, unless that is done. The visit is aborted when it is no longer shown. */
  show: (enter: Enter, module: unknown) => Undo;
}

const showsPage = ({ outcome, keepsPage }: Visit): boolean =>
  outcome() ? outcome()?.status === 200 : keepsPage;

/** Making one has no effect, so a render may do it. */
export function createVisit(page: Page, at: PageAddress, prepared?: PageOutcome, previous?: Visit): Visit {
  const listeners = new Set<() => void>();
  let outcome = prepared ?? (page.route.enter ? undefined : OK);
  let controller: AbortController | undefined;
  let shown = 0;
  let fence: Fence | undefined;

  /** Runs a microtask after each change, by which time StrictMode has undone and repeated its effects. */
  async function follow(enter: Enter, module: unknown): Promise<void> {
    await Promise.resolve();
    if (!shown) {
      controller?.abort();
      controller = undefined;
    } else if (!controller && !outcome) {
      controller = new AbortController();
      const result = await enter({
        page,
        at,
        module,
        signal: controller.signal,
        onRun: (own) => (fence = own),
      });
      outcome ??= result;
      listeners.forEach((listener) => listener());
    }
  }

  return {
    page,
    at,
    keepsPage:
      !!previous && showsPage(previous) && paramsKey(page, previous.at.params) === paramsKey(page, at.params),
    outcome: () => outcome,
    isOutdated: () => !!page.route.enter && !!outcome && !fence?.isAsking(),
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    show(enter, module) {
      shown++;
      void follow(enter, module);
      return () => {
        shown--;
        void follow(enter, module);
      };
    },
  };
}

/**
 * As a loader in React Router: for other params, another query, or a link to the very same address.
 * A failure or a redirect holds for one address only.
 */
export function entersAgain(
  visit: Visit,
  page: Page,
  at: PageAddress,
  from: Location,
  to: Location,
): boolean {
  if (addressKey(visit.page, visit.at) !== addressKey(page, at)) return true;
  if (from.pathname === to.pathname) return from.key !== to.key && from.hash === to.hash;
  return (visit.outcome() ?? OK).status !== 200;
}
