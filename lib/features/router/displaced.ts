import type { RouteObject } from "react-router";
import { soon } from "../../common/timers.js";
import type { App, Ref, Undo } from "../../types/index.js";
import { keyOf, refOf } from "./page.js";
import { matchPages, type Match, type Table } from "./table.js";

/**
 * A route's module may bring a route that outranks it without becoming its child, as a dependency's does.
 * Releasing the module then would remove that route again, and so on without end.
 */
export interface Displaced {
  /** The routes to render. They stay as they are until the modules that the page is loading have started. */
  tableAt: (pathname: string) => RouteObject[];
  /** These are rendered now. A displaced route's module is held while the routes that took over are shown. */
  commit: (rendered: RouteObject[], pathname: string) => void;
  /** Releases all, unless a commit follows at once, as after a change or under StrictMode. */
  leave: () => void;
}

const refsOf = (matches: Match[]): Ref[] => matches.flatMap(({ page, params }) => refOf(page, params) ?? []);

export function followDisplaced(app: App, table: Table): Displaced {
  let last: { rendered: RouteObject[]; pathname: string; matches: Match[] } | undefined;
  let holds: { owner: string; release: Undo }[] = [];

  function keep(isKept: (owner: string) => boolean): void {
    const ended = holds.filter(({ owner }) => !isKept(owner));
    holds = holds.filter((hold) => !ended.includes(hold));
    ended.forEach(({ release }) => release());
  }

  return {
    tableAt(pathname) {
      if (last?.pathname !== pathname || last.rendered === table.wrapped()) return table.wrapped();
      return refsOf(last.matches).some((ref) => app.status(ref) === "loading")
        ? last.rendered
        : table.wrapped();
    },
    commit(rendered, pathname) {
      const matches = matchPages(rendered, pathname);
      const before = last?.pathname === pathname ? last.matches : [];
      last = { rendered, pathname, matches };
      const owner = matches[matches.length - 1]?.page.owner;
      const isDisplaced = ({ page }: Match): boolean =>
        table.has(page.owner) && !matches.some((match) => keyOf(match.page) === keyOf(page));
      for (const ref of refsOf(before.filter(isDisplaced))) {
        if (owner && app.has(ref)) holds.push({ owner, release: app.load(ref).release });
      }
      keep((held) => matches.some(({ page }) => page.owner === held));
    },
    leave() {
      const left = last;
      soon(() => keep(() => last !== left));
    },
  };
}
