"use client";
// The components that act on the router. React Router has no public way to tell where a navigation in flight leads,
// or what the basename is, so they read contexts that it exports as UNSAFE_. The specs run on its oldest and newest versions.
import { useContext, useEffect, useLayoutEffect, useRef, type ContextType, type ReactNode } from "react";
import * as ReactRouter from "react-router";
import { useHref, useLocation, useNavigate, useNavigationType, type Location } from "react-router";
import { after, soon } from "../../common/timers.js";
import type { Navigation, Router } from "./navigation.js";
import type { PageOutcome } from "./outcome.js";
import { isAbsolute, withinBasename } from "./redirect.js";

type DataContext = NonNullable<ContextType<typeof ReactRouter.UNSAFE_DataRouterContext>>;

export const useDataRouter = (): DataContext["router"] | undefined =>
  useContext(ReactRouter.UNSAFE_DataRouterContext)?.router;

/** Gives an app the router around this component, and tells the app of each navigation. */
export function Connection({ navigation }: { navigation: Navigation }): null {
  const navigate = useNavigate();
  const location = useLocation();
  const action: string = useNavigationType();
  const { basename, navigator } = useContext(ReactRouter.UNSAFE_NavigationContext);
  const dataRouter = useDataRouter();
  // A data router's navigation may also end without a new location.
  const pending = useContext(ReactRouter.UNSAFE_DataRouterStateContext)?.navigation;
  // The modules that this render loads start before any effect runs.
  navigation.expect(location);

  const router = useRef<Router>(undefined);
  // React 18 warns of a layout effect on a server.
  const useBeforePaint = typeof window === "undefined" ? useEffect : useLayoutEffect;
  useBeforePaint(() => {
    function ahead(): Location | undefined {
      const newest = dataRouter
        ? (dataRouter.state.navigation.location ?? dataRouter.state.location)
        : (navigator as { location?: Location }).location;
      if (!newest || (newest.key === location.key && newest.search === location.search)) return undefined;
      return { ...newest, pathname: withinBasename(newest.pathname, basename) ?? newest.pathname };
    }
    // A router also calls its first location a POP.
    const before = router.current;
    const isPop = before?.location === location ? before.isPop : !!before && action === "POP";
    router.current = { navigate, location, isPop, isDataRouter: !!dataRouter, ahead };
    navigation.announce();
  }, [navigation, navigate, location, action, basename, navigator, dataRouter, pending]);

  // A router listens to its history only after the layout effects of its children, and would miss an earlier navigation.
  useEffect(() => navigation.connect(() => router.current as Router), [navigation]);
  // The pages that have unmounted release their modules a microtask after their effects.
  useEffect(() => after(0, () => navigation.announce(true)), [navigation, location, pending]);
  return null;
}

interface RedirectProps {
  outcome: PageOutcome;
  navigation: Navigation;
  /** Asked at the last moment. */
  isDue?: () => boolean;
  children: ReactNode;
}

/** Follows a redirect in place of the current history entry. React Router's `<Navigate>` warns on a server, and cannot leave the app. */
export function Redirect({ outcome, navigation, isDue, children }: RedirectProps): ReactNode {
  const { redirect: to = "", loadsDocument } = outcome;
  const navigate = useNavigate();
  const { basename } = useContext(ReactRouter.UNSAFE_NavigationContext);
  const href = useHref(isAbsolute(to) ? "/" : to);
  const { pathname, search } = useLocation();
  const followed = useRef<string>(undefined);
  // This renders again when a data router's navigation ends, even one that has led nowhere.
  useContext(ReactRouter.UNSAFE_DataRouterStateContext);

  useEffect(() => {
    let isMounted = true;
    soon(() => {
      // Once for each address, however often the page renders meanwhile.
      const step = `${pathname}${search} ${to}`;
      if (!isMounted || followed.current === step || isDue?.() === false) return;
      // The visitor is leaving already, as when a sign-out navigates to a page of its own.
      const router = navigation.router();
      if (router && (router.ahead() ?? router.location).pathname !== router.location.pathname) return;
      followed.current = step;
      const inApp = loadsDocument ? undefined : pathInApp(to, basename);
      if (inApp !== undefined) void navigate(inApp, { replace: true });
      else window.location.replace(isAbsolute(to) ? to : href);
    });
    return () => void (isMounted = false);
  });
  return children;
}

/** What to give `navigate`, or nothing for an address on another site or outside the basename. */
function pathInApp(to: string, basename: string): string | undefined {
  if (!isAbsolute(to)) return to;
  const { origin, pathname, search, hash } = new URL(to, window.location.href);
  const within = origin === window.location.origin ? withinBasename(pathname, basename) : undefined;
  return within && within.replace(/\/+/g, "/") + search + hash;
}
