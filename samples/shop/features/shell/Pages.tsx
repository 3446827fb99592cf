import { useEffect, useRef, type ReactNode } from "react";
import { NavigationType, useLocation, useNavigationType } from "react-router";
import { ModuleRoutes } from "redux-modulist/router";
import { Loading } from "../../ui/Notice.js";
import { failedPage } from "../../ui/Page.js";
import { useFocusFallback } from "./useFocusFallback.js";

const failure = failedPage("The page did not load");

/** Shows the route that matches the address below its children, and moves the focus there after a navigation. */
export function Pages({ children }: { children: ReactNode }) {
  const { pathname } = useLocation();
  const isBack = useNavigationType() === NavigationType.Pop;
  const main = useFocusFallback();
  const shown = useRef(pathname);

  useEffect(() => {
    if (shown.current === pathname) return;
    shown.current = pathname;
    main.current?.focus({ preventScroll: true });
    if (!isBack) scrollTo(0, 0);
  }, [pathname, isBack, main]);

  return (
    <main id="main" className="wrap" tabIndex={-1} ref={main}>
      {children}
      <ModuleRoutes fallback={<Loading>Loading…</Loading>} error={failure} />
    </main>
  );
}
