"use client";
import {
  createContext,
  Suspense,
  useContext,
  useEffect,
  useLayoutEffect,
  useMemo,
  useState,
  useSyncExternalStore,
  type ElementType,
  type ReactNode,
} from "react";
import { useSelector } from "react-redux";
import { Outlet, useLocation, useOutletContext, useParams, type Params } from "react-router";
import { DEV } from "../../common/development.js";
import { fail } from "../../common/errors.js";
import { ModuleLoader, type LoadFailure } from "../../react/ModuleLoader.js";
import { ModuleBoundary } from "../../react/owners.js";
import { ParamsProvider } from "../../react/ParamsProvider.js";
import type { App, BoundModule, KindTools } from "../../types/index.js";
import { Connection, Redirect } from "./Connection.js";
import { isStarting, type Enter } from "./enter.js";
import { createGuard } from "./guard.js";
import type { Navigation } from "./navigation.js";
import { hasElement, isIsolated, isManaged, keyOf, paramsAt, refOf, type Page } from "./page.js";
import type { PreparedPages } from "./prepared.js";
import type { Resets } from "./resets.js";
import type { ModuleRoute, RouteFailure } from "./route.js";
import { createVisit, entersAgain, type Visit } from "./visit.js";

/** What a page needs of the kind. */
export interface PageTools {
  app: App;
  report: KindTools["report"];
  navigation: Navigation;
  resets: Resets;
  enter: Enter;
  prepared: PreparedPages;
  hasStarted: (instance: string) => boolean;
  hasRoutes: (instance: string) => boolean;
}

interface Props {
  page: Page;
  pageTools: PageTools;
}

/** The props of `<ModuleRoutes>`. There are none where a router was given `all()`. */
export const DefaultViews = /* @__PURE__ */ createContext<Pick<Page, "fallback" | "error"> | undefined>(
  undefined,
);

/** Stands in for a route's element. */
export function RouteView(props: Props): ReactNode {
  const { page, pageTools } = props;
  const { route } = page;
  const isBelowModuleRoutes = !!useContext(DefaultViews);
  const params = paramsAt(page, useParams());
  const Managed = route.guard ? Guarded : RoutePage;
  return (
    <>
      {isBelowModuleRoutes || <Connection navigation={pageTools.navigation} />}
      <ParamsProvider params={params}>
        <ModuleBoundary module={page.ownerModule}>
          {isManaged(route) ? <Managed key={keyOf(page)} {...props} /> : elementOf(route)}
        </ModuleBoundary>
      </ParamsProvider>
    </>
  );
}

const elementOf = ({ Component, element }: ModuleRoute): ReactNode => (Component ? <Component /> : element);

/** What a page shows in place of its element. */
function useViews(
  page: Page,
): { fallback: ReactNode; hasErrorView: boolean } & Pick<FailureProps, "showFailure"> {
  const defaults = useContext(DefaultViews);
  const { fallback = defaults?.fallback, error: errorView = defaults?.error } = page;
  return {
    fallback,
    hasErrorView: errorView !== undefined,
    showFailure(failure) {
      if (errorView === undefined) throw failure.error;
      return typeof errorView === "function" ? errorView(failure) : errorView;
    },
  };
}

/** Shows the page while its guard admits the visitor. */
function Guarded({ page, pageTools }: Props): ReactNode {
  const { app, report, resets } = pageTools;
  const restarts = useSyncExternalStore(resets.subscribe, resets.version, resets.version);
  const { fallback, showFailure } = useViews(page);
  const params = JSON.stringify(paramsAt(page, useParams()));
  const [attempt, setAttempt] = useState(0);
  // The state of a module that has not started may still lack what is stored, or what `init` brings.
  const readIsEarly = (): boolean => isStarting(app, page.owner) || !!resets.restarting();
  const isEarly = useSyncExternalStore(app.onGraphChange, readIsEarly, readIsEarly);
  const guard = useMemo(
    () => (isEarly ? undefined : createGuard(page, JSON.parse(params) as Params, report)),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a new attempt, or a restart, runs the guard again
    [page, params, report, isEarly, attempt, restarts],
  );
  const verdict = useSelector((root) => guard?.verdictAt(root));

  if (!verdict) return fallback;
  const { status, error, redirect } = verdict;
  if (error) return showFailure({ error, status, retry: () => setAttempt(attempt + 1) });
  if (redirect === undefined) return <RoutePage page={page} pageTools={pageTools} />;
  // The verdict may be that of the server's state, or an effect further up may be about to start the app.
  const isDue = (): boolean =>
    !readIsEarly() && guard?.verdictAt(app.store.getState())?.redirect === redirect;
  return (
    <Redirect outcome={verdict} navigation={pageTools.navigation} isDue={isDue}>
      {fallback}
    </Redirect>
  );
}

/** Loads the page's module, and enters. */
function RoutePage({ page, pageTools }: Props): ReactNode {
  const isBelowModuleRoutes = !!useContext(DefaultViews);
  const { fallback, hasErrorView, showFailure } = useViews(page);
  const [visit, retry] = useVisit(page, pageTools);

  function showPage(loaded?: unknown): ReactNode {
    const { view, instance = "", key } = (loaded ?? {}) as Partial<BoundModule>;
    const hasRoutes = pageTools.hasRoutes(instance);
    // The module has brought routes that <ModuleRoutes> has yet to hear of.
    if (hasRoutes && isBelowModuleRoutes && page.nesting === "unknown" && key === undefined) return fallback;
    return (
      <Entered {...{ visit, pageTools, fallback, retry, showFailure }} module={loaded}>
        <Content
          {...{ page, hasRoutes, instance, retry, showFailure }}
          View={view as ElementType | undefined}
        />
      </Entered>
    );
  }

  const { error, status = 500, isUnloaded } = visit.outcome() ?? {};
  if (error && isUnloaded)
    return isIsolated(page) && !hasErrorView ? null : showFailure({ error, status, retry });
  const ref = refOf(page, visit.at.params);
  if (!ref) return showPage();
  const { keyedBy } = page.route;
  return (
    <ModuleLoader
      // A new boundary shows its fallback at once. A boundary that stayed would keep the navigation waiting.
      key={keyedBy && visit.at.params[keyedBy]}
      module={ref}
      fallback={fallback}
      error={hasErrorView ? (load: LoadFailure) => showFailure({ ...load, status: 500 }) : undefined}
    >
      {showPage}
    </ModuleLoader>
  );
}

/** The current visit, and the function that begins another. */
function useVisit(page: Page, { prepared, resets }: PageTools): [Visit, () => void] {
  const location = useLocation();
  const at = { pathname: location.pathname, search: location.search, params: paramsAt(page, useParams()) };
  const begin = (previous?: Visit): Visit => createVisit(page, at, prepared.read(page, at), previous);
  const [state, setState] = useState(() => ({ location, page, visit: begin() }));

  let { visit } = state;
  if (state.location !== location || state.page !== page) {
    if (entersAgain(visit, page, at, state.location, location)) visit = begin(visit);
    setState({ location, page, visit });
  }
  useEffect(() => prepared.forget(visit.page), [prepared, visit]);
  useEffect(
    () =>
      resets.onReset(({ isRestart, isPartial }) => {
        if (!isRestart || !visit.isOutdated()) return;
        // After a sign-out the page has no data to show, and may hold the old user's input.
        const next = createVisit(visit.page, visit.at, undefined, isPartial ? visit : undefined);
        setState((last) => (last.visit === visit ? { ...last, visit: next } : last));
      }),
    [resets, visit],
  );
  return [visit, () => setState({ location, page, visit: createVisit(page, at) })];
}

interface FailureProps {
  retry: () => void;
  showFailure: (failure: RouteFailure) => ReactNode;
}

interface EnteredProps extends FailureProps {
  visit: Visit;
  pageTools: PageTools;
  module: unknown;
  fallback: ReactNode;
  children: ReactNode;
}

/** Shows its children once the visit's `enter` has ended well. */
function Entered({
  visit,
  pageTools,
  module,
  fallback,
  retry,
  showFailure,
  children,
}: EnteredProps): ReactNode {
  const outcome = useSyncExternalStore(visit.subscribe, visit.outcome, visit.outcome);
  // Before the paint, so that an `enter` that does not wait shows no fallback. An app that has not started may be
  // about to, in an effect further up. React 18 warns of a layout effect on a server.
  const [isEarly] = useState(() => typeof window !== "undefined" && pageTools.hasStarted(visit.page.owner));
  const useShow = isEarly ? useLayoutEffect : useEffect;
  useShow(() => visit.show(pageTools.enter, module), [visit, pageTools, module]);

  if (outcome?.error) return showFailure({ error: outcome.error, status: outcome.status, retry });
  if (outcome?.redirect !== undefined)
    return (
      <Redirect outcome={outcome} navigation={pageTools.navigation}>
        {fallback}
      </Redirect>
    );
  // With a boundary of its own, a page that suspends does not hide this component, which would end the visit.
  return outcome || visit.keepsPage ? <Suspense fallback={fallback}>{children}</Suspense> : fallback;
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
  if (hasElement(route)) return elementOf(route);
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
