import { parsePath } from "react-router";
import { describe, fail } from "../../common/errors.js";
import { isRecord } from "../../common/objects.js";
import { checkOptions, TEXT, type Rule } from "../../common/options.js";
import { markServing } from "../../common/serving.js";
import type { App, BoundModule, KindTools, Undo } from "../../types/index.js";
import { whenAborted, type Enter } from "./enter.js";
import { createGuard, type Guard } from "./guard.js";
import type { Navigation } from "./navigation.js";
import { failureOf, OK, type PageOutcome, type RouteOutcome } from "./outcome.js";
import { hasElement, keyOf, refOf, type Address } from "./page.js";
import type { PreparedPages } from "./prepared.js";
import { locationOf, withBasename, withinBasename } from "./redirect.js";
import { matchPages, type Match, type Table } from "./table.js";

export interface PrepareOptions {
  /** The router's `basename`. */
  basename?: string | undefined;
  /** Gives the work up, as when the visitor has left. */
  signal?: AbortSignal | undefined;
}

export interface Preparer {
  prepare: (url: string | URL, options?: PrepareOptions) => Promise<RouteOutcome>;
  /** The page is rendered, and React holds its modules from here on. */
  handOver: () => void;
  cancel: () => void;
}

interface PreparerParts {
  app: App;
  tools: KindTools;
  table: Table;
  enter: Enter;
  prepared: PreparedPages;
  navigation: Navigation;
}

/** One call of `prepare`. */
interface Preparation {
  address: Address;
  basename: string;
  holds: Undo[];
  signal: AbortSignal;
}

const OPTIONS: Record<keyof PrepareOptions, Rule> = {
  basename: TEXT,
  signal: [(signal) => isRecord(signal) && "aborted" in signal, "an AbortSignal"],
};

function checkArguments(url: unknown, options: unknown): void {
  if (typeof url !== "string" && !(url instanceof URL))
    fail("BAD_ARGUMENT", `prepare takes a URL, got ${describe(url)}.`, { feature: "routes" });
  checkOptions(options, OPTIONS, "After its URL, prepare", { feature: "routes" });
}

/** The address as the router sees it, or nothing if it is outside the basename. */
function addressOf(url: string | URL, basename: string): Address | undefined {
  const { pathname = "/", search = "" } = parsePath(String(url).replace(/^[a-z][\w+.-]*:\/\/[^/?#]*/i, ""));
  const within = withinBasename(pathname, basename);
  return within === undefined ? undefined : { pathname: within, search };
}

/** What the caller gets for a page that failed or redirects. `matches` ends with that page. */
function answer(outcome: PageOutcome, matches: Match[], { address, basename }: Preparation): RouteOutcome {
  const { status, error, redirect } = outcome;
  if (error) return { status, error };
  const location = locationOf(redirect as string, matches, address.pathname, basename);
  const headers = new Headers(outcome.headers);
  headers.delete("Location");
  let hasMore = false as boolean;
  headers.forEach(() => (hasMore = true));
  headers.set("Location", location);
  return { status, redirect: location, ...(hasMore && { headers }) };
}

export function createPreparer({ app, tools, table, enter, prepared, navigation }: PreparerParts): Preparer {
  let current: { controller: AbortController; holds: Undo[]; isDone: boolean } | undefined;

  const releaseAll = (holds: Undo[]): void => holds.splice(0).forEach((release) => release());

  /** Whether the last match only loads a module that lists routes, of which none matches. */
  function isDeadEnd({ page, params }: Match): boolean {
    const ref = refOf(page, params);
    const module = ref && (app.get(ref) as Partial<BoundModule> | null);
    return !hasElement(page.route) && !module?.view && table.has(module?.instance ?? "");
  }

  /** Waits for a guard's verdict, for as long as the app has work in flight that could bring it. */
  async function awaitVerdict(guard: Guard, signal: AbortSignal): Promise<void> {
    let unsubscribe: Undo | undefined;
    const decided = new Promise<void>((resolve) => {
      unsubscribe = tools.subscribe(() => guard.verdictAt(app.store.getState()) && resolve());
    });
    await Promise.race([decided, app.settle(), whenAborted(signal)]);
    unsubscribe?.();
  }

  /** Goes outermost first, so that a parent can keep the visitor from its children's code and data. */
  async function walk(preparation: Preparation): Promise<RouteOutcome | undefined> {
    const { address, basename, holds, signal } = preparation;
    const guards = new Map<string, Guard>();
    const awaited = new Set<Guard>();
    const modules = new Map<string, unknown>();
    const entered = new Set<string>();

    function guardOf({ page, params }: Match): Guard {
      const guard = guards.get(keyOf(page)) ?? createGuard(page, params, tools.report);
      guards.set(keyOf(page), guard);
      return guard;
    }

    while (!signal.aborted) {
      navigation.announce();
      const target = navigation.takeAsRedirect();
      if (target !== undefined) return { status: 302, redirect: withBasename(target, basename) };

      // Each step matches again, since a module that has loaded may have brought routes.
      const matches = matchPages(table.all(), address.pathname);
      const next = matches.find(({ page }) => !entered.has(keyOf(page)));
      const upTo = (match: Match): Match[] => matches.slice(0, matches.indexOf(match) + 1);

      // Each step also asks the guards so far, since the step before may have changed what they read.
      const root = app.store.getState();
      const barred = (next ? upTo(next) : matches).find((match) => guardOf(match).verdictAt(root) !== OK);
      if (barred) {
        const guard = guardOf(barred);
        const verdict = guard.verdictAt(root);
        if (verdict) return answer(verdict, upTo(barred), preparation);
        // The page is rendered with its fallback, and waits on from there.
        if (awaited.has(guard)) return { status: 200 };
        awaited.add(guard);
        await awaitVerdict(guard, signal);
        continue;
      }

      if (!next) {
        const [last] = matches.reverse();
        if (!last || isDeadEnd(last)) return { status: 404 };
        return { status: matches.find(({ page }) => page.route.status)?.page.route.status ?? 200 };
      }
      const { page, params } = next;
      const at = { ...address, params };
      const ref = refOf(page, params);
      let outcome: PageOutcome | undefined = OK;

      if (ref && !modules.has(keyOf(page))) {
        try {
          const loading = app.load(ref);
          holds.push(loading.release);
          modules.set(keyOf(page), (await loading).module);
          continue;
        } catch (error) {
          outcome = { ...failureOf(error), status: 500, isUnloaded: true };
        }
      } else if (page.route.enter)
        outcome = await enter({ page, at, module: modules.get(keyOf(page)), signal });

      if (!outcome || signal.aborted) break;
      if (page.route.enter || outcome.error) prepared.write(page, at, outcome);
      if (outcome.status !== 200) return answer(outcome, upTo(next), preparation);
      entered.add(keyOf(page));
    }
    return undefined;
  }

  return {
    async prepare(url, options = {}) {
      checkArguments(url, options);
      const { basename = "", signal } = options;
      const address = addressOf(url, basename);
      if (typeof window === "undefined") markServing(app);
      const previous = current;
      const controller = new AbortController();
      const holds: Undo[] = [];
      const own = (current = { controller, holds, isDone: false as boolean });
      const abort = (): void => controller.abort();
      controller.signal.addEventListener("abort", () => releaseAll(holds));
      const aborted = whenAborted(controller.signal);
      signal?.addEventListener("abort", abort);
      if (signal?.aborted) abort();
      previous?.controller.abort();
      prepared.mark()();
      if (address) navigation.expect(address, true);

      try {
        await Promise.race([app.start(), aborted]);
        const outcome = address
          ? await walk({ address, basename, holds, signal: controller.signal })
          : { status: 404 };
        if (outcome) return outcome;
        fail("CANCELLED", `Preparing ${String(url)} was given up.`, {
          feature: "routes",
          cause: signal?.reason,
        });
      } finally {
        own.isDone = true;
        signal?.removeEventListener("abort", abort);
      }
    },
    handOver: () => void (current?.isDone && releaseAll(current.holds)),
    cancel: () => current?.controller.abort(),
  };
}
