import type { ReactNode } from "react";
import { matchPath, matchRoutes, type Params, type RouteObject } from "react-router";
import { DEV } from "../../common/development.js";
import { fail } from "../../common/errors.js";
import { warnOnce } from "../../common/warn.js";
import type { App, BoundModule, Ref, Undo } from "../../types/index.js";
import { hasElement, isManaged, paramsAt, refOf, withKey, type Page } from "./page.js";
import { claimsOf, isBelow, patternOf } from "./paths.js";
import type { MatchedPath } from "./redirect.js";
import type { ModuleRoute } from "./route.js";

/** The routes of one module. */
export interface Listing {
  module: BoundModule;
  routes: readonly ModuleRoute[];
}

export interface Match extends MatchedPath {
  page: Page;
  params: Params;
}

/** The routes of an app's modules, as React Router takes them. */
export interface Table {
  add: (listing: Listing) => Undo;
  has: (instance: string) => boolean;
  /** The same array until a module with routes arrives or leaves. */
  all: () => RouteObject[];
  /** The same for `<ModuleRoutes>`, where every element is wrapped, so that it has the route's params and its module's boundary. */
  wrapped: () => RouteObject[];
  /** The instances that list the routes which match a path, and those routes' loaded modules. */
  instancesAt: (pathname: string) => string[];
}

const pages = /* @__PURE__ */ new WeakMap<RouteObject, Page>();

/** The pages that match, outermost first. */
export const matchPages = (table: RouteObject[], pathname: string): Match[] =>
  (matchRoutes(table, { pathname }) ?? []).map((match) => {
    const page = pages.get(match.route) as Page;
    return { ...match, page, params: paramsAt(page, match.params) };
  });

export const flatten = (routes: readonly ModuleRoute[]): ModuleRoute[] =>
  routes.flatMap((route) => [route, ...flatten(route.children ?? [])]);

/** A route's place: what it inherits from those above it. */
type Parent = Pick<Page, "pattern" | "fallback" | "error" | "params">;

const ROOT: Parent = { pattern: "/" };

/** `show` gives the element that stands in for a page's own. */
export function createTable(
  app: App,
  listings: Map<string, Listing>,
  show: (page: Page) => ReactNode,
): Table {
  /** The instance that answers each shape of address. */
  const owners = new Map<string, string>();
  let built: { all?: RouteObject[]; wrapped?: RouteObject[] } = {};

  const instanceOf = (ref: Ref | undefined): string | undefined =>
    ref && app.has(ref) ? (app.get(ref) as Partial<BoundModule> | null)?.instance : undefined;

  /** The listings of a route's module: its one instance's or, where the route's params choose one, those of all its instances. */
  function listingsOf({ module, keyedBy }: ModuleRoute): Listing[] {
    const only = !keyedBy && listings.get(instanceOf(module) ?? "");
    if (only) return [only];
    return [...listings.values()].filter(
      ({ module: { key, instance } }) =>
        key !== undefined && instanceOf(withKey(module as Ref, key)) === instance,
    );
  }

  /** The params with which a page leads to one of an instance's routes. Nothing if that route does not lie below the page. */
  function paramsTo(route: ModuleRoute, page: Page, instance: string): Params | undefined {
    const base = page.pattern.replace(/\/\*?$/, "");
    if (isBelow(route, base)) return {};
    const match = matchPath({ path: base, end: false }, claimsOf([route])[0]?.pattern ?? "");
    if (!match || !isBelow(route, match.pathnameBase)) return undefined;
    return instanceOf(refOf(page, match.params)) === instance ? match.params : undefined;
  }

  function build(wrapsAll: boolean): RouteObject[] {
    function toObject(page: Page, children: RouteObject[] | undefined): RouteObject {
      const { path } = page.route;
      const isShown = isManaged(page.route) || (wrapsAll && hasElement(page.route));
      const object = {
        ...page.route,
        // A module's routes may become another's children, and must then keep their meaning.
        ...(path && page.pattern === `/${path}` && { path: page.pattern }),
        ...(isShown && { element: show(page), Component: undefined }),
        ...(page.nesting === "parent" && { path: undefined, id: undefined }),
        children,
      } as RouteObject;
      pages.set(object, page);
      return object;
    }

    /** The outermost routes that have become children of the route that loads their module. */
    const nested = new Set<ModuleRoute>();

    /** Otherwise they would outrank that route, which would release their module. */
    function nest(
      page: Page,
      { module: { instance }, routes }: Listing,
      above: readonly string[],
    ): RouteObject[] {
      if (above.includes(instance)) return [];
      const pattern = page.pattern.replace(/\/\*?$/, "");
      return routes.flatMap((route, at) => {
        const params = paramsTo(route, page, instance);
        if (!params) return [];
        if (!page.pattern.endsWith("*")) {
          if (DEV) warnOfNoSplat(page, instance);
          return [];
        }
        nested.add(route);
        const parent = { ...page, params: paramsAt(page, params) };
        const children = place(route, `${at}`, { ...parent, ...ROOT }, [...above, instance]);
        return toObject({ ...parent, pattern, nesting: "parent" }, children);
      });
    }

    /** `above` has the owner of this route last, after the owners of the routes that it is nested in. */
    function place(route: ModuleRoute, id: string, parent: Parent, above: readonly string[]): RouteObject[] {
      const { module, keyedBy, fallback = parent.fallback, error = parent.error } = route;
      const pattern = patternOf(route, parent.pattern);
      const owner = above[above.length - 1] as string;
      const page: Page = {
        route,
        id,
        owner,
        ownerModule: listings.get(owner)?.module,
        pattern,
        fallback,
        error,
        params: parent.params,
      };
      const canNest = module !== undefined && route.path !== undefined;
      if (canNest && !keyedBy && pattern.endsWith("*") && !app.has(module)) page.nesting = "unknown";
      const children = route.children?.flatMap((child, at) => place(child, `${id}.${at}`, page, above));
      const nests = canNest ? listingsOf(route).flatMap((listing) => nest(page, listing, above)) : [];
      return [...nests, toObject(page, children)];
    }

    const outermost = [...listings].flatMap(([owner, { routes }]) =>
      routes.map((route, at) => ({
        route,
        objects: place(route, `${at}`, ROOT, [owner]),
      })),
    );
    return outermost.flatMap(({ route, objects }) => (nested.has(route) ? [] : objects));
  }

  const all = (): RouteObject[] => (built.all ??= build(false));

  return {
    has: (instance) => listings.has(instance),
    all,
    wrapped: () => (built.wrapped ??= build(true)),
    instancesAt: (pathname) =>
      matchPages(all(), pathname).flatMap(({ page, params }) => [
        page.owner,
        instanceOf(refOf(page, params)) ?? page.owner,
      ]),
    add(listing) {
      const { instance } = listing.module;
      const claims = claimsOf(listing.routes);
      for (const { pattern, shape } of claims) {
        const other = owners.get(shape);
        if (other === undefined) continue;
        fail("DUPLICATE_NAME", `Another module already has the route "${pattern}": "${other}".`, {
          fix: DEV && `Change the path in "${instance}" or in "${other}".`,
        });
      }
      for (const { shape } of claims) owners.set(shape, instance);
      listings.set(instance, listing);
      built = {};
      return () => {
        for (const { shape } of claims) owners.delete(shape);
        listings.delete(instance);
        built = {};
      };
    },
  };
}

function warnOfNoSplat({ pattern, owner }: Page, instance: string): void {
  warnOnce(`The route "${pattern}" loads "${instance}", but does not match the routes that it lists.`, {
    module: owner,
    feature: "routes",
    fix: `Write "${pattern.replace(/\/$/, "")}/*", so that a direct visit to one of them loads the module too.`,
  });
}
