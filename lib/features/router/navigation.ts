// An app's line to the router that shows it. The kinds `routes` and `searchParams` share it.
import * as ReactRouter from "react-router";
import {
  createPath,
  resolvePath,
  type Location,
  type NavigateFunction,
  type NavigateOptions,
  type To,
} from "react-router";
import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { addTo, isRecord, last } from "../../common/objects.js";
import { guard } from "../../common/steps.js";
import type { App, Assembly, Kind, KindTools, Undo } from "../../types/index.js";
import type { Address } from "./page.js";
import { staysOnSite } from "./redirect.js";

/** A mounted router, as of React's last commit. */
export interface Router {
  navigate: NavigateFunction;
  location: Location;
  /** Whether Back or Forward led to `location`. */
  isPop: boolean;
  /** A data router changes the history only when its loaders have ended. */
  isDataRouter: boolean;
  /** Where the router has gone or is going, if React does not show that yet. */
  ahead: () => Location | undefined;
}

/** `isSettled` says that the pages which a navigation left have given up their modules. */
type Listener = (isSettled: boolean) => void;

export interface Navigation {
  navigate: NavigateFunction;
  /** This app's router, or else that of an app above. */
  router: () => Router | undefined;
  /** The newest address that is known. */
  address: () => Address;
  /** Hears whenever `address` may have changed. */
  subscribe: (listener: Listener) => Undo;
  announce: (isSettled?: boolean) => void;
  /** Gives the address while no router is mounted: that of a first render, or of a `prepare`. */
  expect: (address: Address, isPrepared?: boolean) => void;
  connect: (router: () => Router) => Undo;
  /** For `prepare`: where the last `navigate` that waits for a router leads. */
  takeAsRedirect: () => string | undefined;
  /** How many pages are running their `enter`. */
  entering: number;
  /** The instances that the routes at a path need. The kind `routes` sets this. */
  instancesAt?: (pathname: string) => string[];
}

interface Call {
  to: To | number;
  options: NavigateOptions | undefined;
  /** `prepare` has given this call as its outcome. */
  isTaken?: boolean;
}

/** Modules start before React renders. A router that disagrees with the page's address corrects it on mounting. */
function addressOfPage(): Address {
  const {
    pathname = "/",
    search = "",
    hash = "",
  } = (typeof window !== "undefined" && (window.location as Partial<Location> | undefined)) || {};
  return hash.startsWith("#/") ? resolvePath(hash.slice(1)) : { pathname, search };
}

function checkTarget(to: unknown): void {
  const path = isRecord(to) ? createPath(to) : to;
  if (Number.isInteger(to) || (typeof path === "string" && staysOnSite(path))) return;
  fail("BAD_ARGUMENT", `navigate takes a path in this app or a number of steps, got ${describe(path)}.`, {
    feature: "routes",
  });
}

/** Version 6 keeps `Link` in react-router-dom. A production build drops the test, which would bundle all of React Router. */
function checkVersion(): void {
  if ("Link" in ReactRouter) return;
  fail("BAD_KIND", "redux-modulist/router needs React Router 7 or 8, and this app has an older one.", {
    fix: "Upgrade react-router, or leave out this entry and use <ModuleLoader> in your own routes.",
  });
}

function assemble(_app: App, { parent, report }: KindTools): Assembly<unknown, Navigation> {
  if (DEV) checkVersion();
  const above = parent?.feature(navigation);
  const routers = new Set<() => Router>();
  const listeners = new Set<Listener>();
  let expected: Address | undefined;
  let waiting: Call[] = [];

  const router = (): Router | undefined => last([...routers])?.() ?? (expected ? undefined : above?.router());

  function address(): Address {
    const mounted = router();
    return mounted
      ? (mounted.ahead() ?? mounted.location)
      : (expected ?? above?.address() ?? addressOfPage());
  }

  /** A module belongs to no route, so a relative path starts from the address. */
  const resolve = (to: To): string => createPath(resolvePath(to, address().pathname));

  function navigate(to: To | number, options?: NavigateOptions): void | Promise<void> {
    checkTarget(to);
    const mounted = router();
    if (mounted)
      return typeof to === "number" ? mounted.navigate(to) : mounted.navigate(resolve(to), options);
    if (above && !expected) return above.navigate(to as To, options);
    waiting.push({ to, options });
  }

  const announce = (isSettled = false): void => listeners.forEach((listener) => listener(isSettled));

  const api: Navigation = {
    navigate,
    router,
    address,
    announce,
    entering: 0,
    subscribe: (listener) => addTo(listeners, listener),
    expect(next, isPrepared) {
      if (!routers.size) expected = next;
      if (isPrepared) waiting = waiting.filter(({ isTaken }) => !isTaken);
    },
    connect(mounted) {
      const disconnect = addTo(routers, mounted);
      expected = undefined;
      for (const { to, options, isTaken } of waiting.splice(0)) {
        void guard(
          () => navigate(to, isTaken ? { ...options, replace: true } : options),
          (error) => report(error, { feature: "routes" }),
        );
      }
      // StrictMode disconnects for a moment, and the page's own address need not be the router's.
      return () => {
        disconnect();
        if (!routers.size) expected = mounted().location;
      };
    },
    takeAsRedirect() {
      const call = last(waiting.filter(({ to }) => typeof to !== "number"));
      if (!call) return undefined;
      // A browser may render the page whatever the outcome says, and then follows the call.
      waiting = [{ ...call, isTaken: true }];
      return resolve(call.to as To);
    },
  };
  const unsubscribe = above?.subscribe(announce);
  return { api, dispose: () => unsubscribe?.() };
}

/** No module declares this kind. */
export const navigation: Kind<"@navigation", unknown, Navigation> = { feature: "@navigation", assemble };
