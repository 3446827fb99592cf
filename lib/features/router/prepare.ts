import { parsePath } from "react-router";
import { describe, fail } from "../../common/errors.js";
import { isRecord } from "../../common/objects.js";
import { checkOptions, TEXT, type Rule } from "../../common/options.js";
import type { App, BoundModule, Undo } from "../../types/index.js";
import { whenAborted, type Enter } from "./enter.js";
import { failureOf, OK, type RouteOutcome } from "./outcome.js";
import { hasElement, keyOf, refOf, type Place } from "./page.js";
import type { Prepared, PreparedPages } from "./prepared.js";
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

interface Parts {
  app: App;
  table: Table;
  enter: Enter;
  prepared: PreparedPages;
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
function addressOf(url: string | URL, basename: string): Omit<Place, "params"> | undefined {
  const { pathname = "/", search = "" } = parsePath(String(url).replace(/^[a-z][\w+.-]*:\/\/[^/?#]*/i, ""));
  const base = `/${basename}/`.replace(/\/+/g, "/").toLowerCase();
  if (!`${pathname}/`.toLowerCase().startsWith(base)) return undefined;
  return { pathname: pathname.slice(base.length - 1) || "/", search };
}

export function createPreparer({ app, table, enter, prepared }: Parts): Preparer {
  let current: { controller: AbortController; holds: Undo[]; isDone: boolean } | undefined;

  const releaseAll = (holds: Undo[]): void => holds.splice(0).forEach((release) => release());

  /** The last page is only the way into a module whose own routes, if any matched, would be the page. */
  function isDeadEnd({ page, params }: Match): boolean {
    const ref = refOf(page, params);
    const module = ref && (app.get(ref) as Partial<BoundModule> | null);
    return !hasElement(page.route) && !module?.view && table.has(module?.instance ?? "");
  }

  /** Outermost first, so that a parent's `enter` can keep the visitor from its children's code and data. */
  async function walk(address: Omit<Place, "params">, holds: Undo[], signal: AbortSignal) {
    const modules = new Map<string, unknown>();
    const entered = new Set<string>();

    while (!signal.aborted) {
      // Matched again after each step, since a module that has loaded may have brought routes.
      const matches = matchPages(table.all(), address.pathname);
      const next = matches.find(({ page }) => !entered.has(keyOf(page)));
      if (!next) {
        const [last] = matches.reverse();
        if (!last || isDeadEnd(last)) return { status: 404 };
        return { status: matches.find(({ page }) => page.route.status)?.page.route.status ?? 200 };
      }
      const { page, params } = next;
      const place = { ...address, params };
      const ref = refOf(page, params);
      let outcome: Prepared | undefined = OK;

      if (ref && !modules.has(keyOf(page))) {
        try {
          const loading = app.load(ref);
          holds.push(loading.release);
          modules.set(keyOf(page), (await loading).module);
          continue;
        } catch (error) {
          outcome = { ...failureOf(error), status: 500, isUnloaded: true };
        }
      } else if (page.route.enter) outcome = await enter(page, place, modules.get(keyOf(page)), signal);

      if (!outcome || signal.aborted) break;
      if (page.route.enter || outcome.error) prepared.write(page, place, outcome);
      const { status, error, redirect } = outcome;
      if (error) return { status, error };
      if (redirect !== undefined) return { status, redirect };
      entered.add(keyOf(page));
    }
    return undefined;
  }

  return {
    async prepare(url, options = {}) {
      checkArguments(url, options);
      const { basename = "", signal } = options;
      const address = addressOf(url, basename);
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

      try {
        await Promise.race([app.start(), aborted]);
        const outcome = address ? await walk(address, holds, controller.signal) : { status: 404 };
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
