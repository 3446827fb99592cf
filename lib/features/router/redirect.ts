// Where a redirect leads. A spec holds these rules to React Router's static handler.
import { createPath, parsePath, resolvePath, type RouteObject } from "react-router";

/** A base for parsing paths. Nothing is ever requested from it. */
const SOME_ORIGIN = "http://origin.invalid";

export const isAbsolute = (location: string): boolean => /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(location);

function parse(location: string): URL | undefined {
  try {
    return new URL(location, SOME_ORIGIN);
  } catch {
    return undefined;
  }
}

/** Browsers also take "/\host", and "//host" with a tab in it, for another site. */
export const staysOnSite = (location: string): boolean =>
  !isAbsolute(location) && parse(location)?.origin === SOME_ORIGIN;

/** A redirect may name another site openly. It may not hide one in a path, nor run a script. */
export const isFollowable = (location: string): boolean =>
  isAbsolute(location)
    ? !/^(?:javascript|data|blob|file|about):/.test(parse(location)?.protocol ?? "about:")
    : staysOnSite(location);

/** A path as the router sees it, or nothing if the path is outside the basename. */
export function withinBasename(pathname: string, basename: string): string | undefined {
  const base = `/${basename}/`.replace(/\/+/g, "/").toLowerCase();
  return `${pathname}/`.toLowerCase().startsWith(base) ? pathname.slice(base.length - 1) || "/" : undefined;
}

/** Joining also merges slashes, so the result never begins with "//". */
export function withBasename(to: string, basename: string): string {
  const { pathname = "/", ...rest } = parsePath(to);
  const whole = `/${basename}${pathname === "/" ? "" : `/${pathname}`}`;
  return createPath({ ...rest, pathname: whole.replace(/[/\\]{2,}/g, "/") });
}

/** What a route has matched of a path. */
export interface MatchedPath {
  route: RouteObject;
  pathname: string;
  /** The same without what a splat has matched. */
  pathnameBase: string;
}

/** The `Location` header for a redirect by the last of `matches`. Each leading ".." goes up by one route. */
export function locationOf(to: string, matches: MatchedPath[], pathname: string, basename: string): string {
  if (isAbsolute(to)) return to;
  const bases = matches
    .filter(({ route }, at) => !at || route.path)
    .map((match, at, { length }) => (at === length - 1 ? match.pathname : match.pathnameBase));
  const given = parsePath(to);
  const segments = given.pathname?.split("/") ?? [];
  for (; segments[0] === ".."; segments.shift()) bases.pop();

  const from = given.pathname === undefined ? pathname : (bases.pop() ?? "/");
  const path = resolvePath({ ...given, pathname: segments.join("/") }, from);
  const endsInSlash = given.pathname === "." ? pathname.endsWith("/") : given.pathname?.endsWith("/");
  if (endsInSlash && !path.pathname.endsWith("/")) path.pathname += "/";
  return withBasename(createPath(path), basename);
}
