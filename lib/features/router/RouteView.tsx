"use client";
import {
  Suspense,
  useContext,
  useEffect,
  useLayoutEffect,
  useState,
  useSyncExternalStore,
  type ElementType,
  type ReactNode,
} from "react";
import { Outlet, useLocation, useNavigate, useOutletContext, useParams } from "react-router";
import { DEV } from "../../common/development.js";
import { fail } from "../../common/errors.js";
import { ModuleLoader, type LoadFailure } from "../../react/ModuleLoader.js";
import type { BoundModule } from "../../types/index.js";
import { DefaultViews } from "./context.js";
import type { Enter } from "./enter.js";
import { hasElement, refOf, type Page } from "./page.js";
import type { PreparedPages } from "./prepared.js";
import type { RouteFailure } from "./route.js";
import { createVisit, entersAgain, type Visit } from "./visit.js";

/** What a page needs of the kind. */
export interface Host {
  enter: Enter;
  prepared: PreparedPages;
  hasStarted: (instance: string) => boolean;
  hasRoutes: (instance: string) => boolean;
}

interface Props {
  page: Page;
  host: Host;
}

/** The element of a route that loads a module or fetches data. */
export function RouteView({ page, host }: Props): ReactNode {
  const defaults = useContext(DefaultViews);
  const { fallback = defaults?.fallback, error: errorView = defaults?.error } = page;
  const [visit, retry] = useVisit(page, host);

  function showFailure(failure: RouteFailure): ReactNode {
    if (errorView === undefined) throw failure.error;
    return typeof errorView === "function" ? errorView(failure) : errorView;
  }

  function showPage(loaded?: unknown): ReactNode {
    const { view, instance = "" } = (loaded ?? {}) as Partial<BoundModule>;
    const hasRoutes = host.hasRoutes(instance);
    // The module has brought routes that <ModuleRoutes> has yet to hear of.
    if (hasRoutes && defaults && page.nesting === "unknown") return fallback;
    return (
      <Entered {...{ visit, host, fallback, retry, showFailure }} module={loaded}>
        <Content
          {...{ page, hasRoutes, instance, retry, showFailure }}
          View={view as ElementType | undefined}
        />
      </Entered>
    );
  }

  const { error, status = 500, isUnloaded } = visit.outcome() ?? {};
  if (error && isUnloaded) return showFailure({ error, status, retry });
  const ref = refOf(page, visit.place.params);
  if (!ref) return showPage();
  const { keyedBy } = page.route;
  return (
    <ModuleLoader
      // A new boundary shows its fallback at once. The same one would keep the navigation waiting.
      key={keyedBy && visit.place.params[keyedBy]}
      module={ref}
      fallback={fallback}
      error={
        errorView === undefined ? undefined : (load: LoadFailure) => showFailure({ ...load, status: 500 })
      }
    >
      {showPage}
    </ModuleLoader>
  );
}

/** The current visit, and the function that begins another. */
function useVisit(page: Page, { prepared }: Host): [Visit, () => void] {
  const location = useLocation();
  const place = { pathname: location.pathname, search: location.search, params: useParams() };
  const begin = (previous?: Visit): Visit => createVisit(page, place, prepared.read(page, place), previous);
  const [state, setState] = useState(() => ({ location, page, visit: begin() }));

  let { visit } = state;
  if (state.location !== location || state.page !== page) {
    if (entersAgain(visit, page, place, state.location, location)) visit = begin(visit);
    setState({ location, page, visit });
  }
  useEffect(() => prepared.forget(visit.page), [prepared, visit]);
  return [visit, () => setState({ location, page, visit: createVisit(page, place) })];
}

interface FailureProps {
  retry: () => void;
  showFailure: (failure: RouteFailure) => ReactNode;
}

interface EnteredProps extends FailureProps {
  visit: Visit;
  host: Host;
  module: unknown;
  fallback: ReactNode;
  children: ReactNode;
}

/** Shows its children once the visit's `enter` has ended well. */
function Entered({ visit, host, module, fallback, retry, showFailure, children }: EnteredProps): ReactNode {
  const outcome = useSyncExternalStore(visit.subscribe, visit.outcome, visit.outcome);
  // Before the paint, so that an `enter` that does not wait shows no fallback. An app that has not started may be
  // about to, in an effect further up. React 18 warns of a layout effect on a server.
  const [isEarly] = useState(() => typeof window !== "undefined" && host.hasStarted(visit.page.owner));
  const useShow = isEarly ? useLayoutEffect : useEffect;
  useShow(() => visit.show(host.enter, module), [visit, host, module]);

  if (outcome?.error) return showFailure({ error: outcome.error, status: outcome.status, retry });
  if (outcome?.redirect !== undefined) return <Redirect to={outcome.redirect}>{fallback}</Redirect>;
  // With a boundary of its own, a page that suspends does not hide this component, which would end the visit.
  return outcome || visit.keepsPage ? <Suspense fallback={fallback}>{children}</Suspense> : fallback;
}

/** React Router's `<Navigate>` warns on a server, and stays within the app. */
function Redirect({ to, children }: { to: string; children: ReactNode }): ReactNode {
  const navigate = useNavigate();
  useEffect(() => {
    if (/^https?:\/\//i.test(to)) window.location.replace(to);
    else void navigate(to, { replace: true });
  }, [navigate, to]);
  return children;
}

interface ContentProps extends FailureProps {
  page: Page;
  instance: string;
  View: ElementType | undefined;
  hasRoutes: boolean;
}

function Content({ page, instance, View, hasRoutes, retry, showFailure }: ContentProps): ReactNode {
  const { route, pattern } = page;
  // A route with no element hands on what its parent's outlet was given.
  const outlet = <Outlet context={useOutletContext()} />;
  if (hasElement(route)) return route.Component ? <route.Component /> : route.element;
  if (page.nesting === "parent") return outlet;
  if (View) return <View />;
  if (!route.module || route.children?.length) return outlet;
  if (hasRoutes) return showFailure({ error: new Error("No route matches."), status: 404, retry });
  fail("BAD_DECLARATION", `The route "${pattern}" has no element, and "${instance}" no view.`, {
    module: page.owner,
    feature: "routes",
    fix: DEV && "Give the route an element or children, or the module a view.",
  });
}
