"use client";
import { Suspense, useEffect, useMemo, useRef, useSyncExternalStore, type ReactNode } from "react";
import { useLocation, useParams, useRoutes, type Location, type RouteObject } from "react-router";
import { DEV } from "../../common/development.js";
import { warnOnce } from "../../common/warn.js";
import { useApp } from "../../react/context.js";
import { Connection, useDataRouter } from "./Connection.js";
import { DATA_MODE_KEYS } from "./declaration.js";
import { followDisplaced } from "./displaced.js";
import { partsOf, routes, type Parts } from "./kind.js";
import type { ErrorView } from "./route.js";
import { DefaultViews } from "./RouteView.js";
import { flatten } from "./table.js";

export interface ModuleRoutesProps {
  /** Shown while a route loads, enters or suspends, unless it has a `fallback` of its own. */
  fallback?: ReactNode;
  /** Shown if a route fails, unless it has an `error` of its own. With neither, an error boundary gets the error. */
  error?: ErrorView;
}

/** Shows the route that matches, of all that the app's modules list. It goes inside a router. */
export function ModuleRoutes({ fallback, error }: ModuleRoutesProps): ReactNode {
  const app = useApp();
  const parts = partsOf.get(app.feature(routes)) as Parts;
  const location = useLocation();
  // Below another route, React Router matches only what that one's splat has left.
  const { "*": rest, ...outerParams } = useParams();
  const pathname = rest === undefined ? location.pathname : `/${rest}`;

  const displaced = useMemo(() => followDisplaced(app, parts.table), [app, parts]);
  const read = (): RouteObject[] => displaced.tableAt(pathname);
  const table = useSyncExternalStore(app.onGraphChange, read, read);
  useEffect(() => {
    displaced.commit(table, pathname);
    return displaced.leave;
  }, [displaced, table, pathname]);
  const isInDataRouter = !!useDataRouter();
  useEffect(() => void (DEV && warnOfDataMode(parts, isInDataRouter)), [parts, table, isInDataRouter]);
  useHandOver(parts, location);

  const views = useMemo(() => ({ fallback, error }), [fallback, error]);
  return (
    <>
      <Connection navigation={parts.navigation} />
      {/* The params of a route above are the pages' too, so other values make other pages. */}
      <DefaultViews.Provider key={JSON.stringify(outerParams)} value={views}>
        <Suspense fallback={fallback}>{useRoutes(table)}</Suspense>
      </DefaultViews.Provider>
    </>
  );
}

/** Takes over from `prepare`. A note for a route that was never shown is stale by the next navigation. */
function useHandOver({ prepared, preparer }: Parts, location: Location): void {
  const last = useRef<{ location: Location; forget: () => void }>(undefined);
  useEffect(() => {
    if (last.current?.location === location) return;
    last.current?.forget();
    last.current = { location, forget: prepared.mark() };
    preparer.handOver();
  }, [prepared, preparer, location]);
}

function warnOfDataMode({ listings }: Parts, isInDataRouter: boolean): void {
  for (const [module, listing] of listings) {
    const isUsed = (key: string): boolean => flatten(listing.routes).some((route) => Reflect.get(route, key));
    if (isInDataRouter && isUsed("handle")) {
      warnOnce("A route has a `handle`, which useMatches does not see below <ModuleRoutes>.", {
        module,
        feature: "routes",
        fix: "Read it from matchRoutes(app.feature(routes).all(), location), or give all() to the data router.",
      });
    }
    const key = DATA_MODE_KEYS.find(isUsed);
    if (!key) continue;
    warnOnce(`A route has \`${key}\`, which only a data router reads. <ModuleRoutes> ignores it.`, {
      module,
      feature: "routes",
      fix: "Use `module`, `enter`, `fallback` and `error`, or give app.feature(routes).all() to a data router.",
    });
  }
}
