import { useEffect, useRef, useSyncExternalStore } from "react";
import { useLocation, useNavigationType, useRoutes, NavigationType } from "react-router";
import { useApp } from "redux-modulist";
import { routes } from "./routes.js";
import { useFocusFallback } from "./useFocusFallback.js";

/** Shows the route that matches the address. After a navigation it enters the route, and moves the focus. */
export function Pages() {
  const app = useApp();
  const { all, enter } = app.feature(routes);
  const page = useRoutes(useSyncExternalStore(app.onGraphChange, all, all));
  const location = useLocation();
  const isBack = useNavigationType() === NavigationType.Pop;
  const main = useFocusFallback();
  // The server has entered the first one.
  const entered = useRef(location);

  useEffect(() => {
    const previous = entered.current;
    if (previous === location) return;
    entered.current = location;
    enter(location);
    if (previous.pathname === location.pathname) return;
    main.current?.focus({ preventScroll: true });
    if (!isBack) scrollTo(0, 0);
  }, [location, enter, isBack, main]);

  return (
    <main id="main" className="wrap" tabIndex={-1} ref={main}>
      {page}
    </main>
  );
}
