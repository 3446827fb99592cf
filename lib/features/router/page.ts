import type { Params } from "react-router";
import { read } from "../../common/objects.js";
import { keyed } from "../../container/references.js";
import type { BoundModule, Ref, Resolvable } from "../../types/index.js";
import { paramsOf } from "./paths.js";
import type { ModuleRoute } from "./route.js";

/** A route in its place among an app's routes. */
export interface Page extends Pick<ModuleRoute, "fallback" | "error"> {
  route: ModuleRoute;
  /** The instance that lists it. */
  owner: string;
  ownerModule: BoundModule | undefined;
  /** The same on the server and in the browser, and after a hot swap. */
  id: string;
  pattern: string;
  /**
   * For a path that ends in a splat, where the routes of its `module` go:
   * "unknown" until that is loaded, then "parent" for the page that they are children of.
   */
  nesting?: "unknown" | "parent" | undefined;
  /** The params of the route that it is nested in, where an instance's path spells their values out: "/w/acme/settings". */
  params?: Params | undefined;
}

/** Where a visitor is, within the router's basename. */
export interface Address {
  pathname: string;
  search: string;
}

/** An address, with the params that matching it gave. */
export interface PageAddress extends Address {
  params: Params;
}

export const keyOf = ({ owner, id }: Page): string => `${owner} ${id}`;

/** A page's params, given those that React Router has matched. */
export const paramsAt = (page: Page, matched: Params): Params =>
  page.params ? { ...page.params, ...matched } : matched;

/** The page's module. It takes those of the route's params that it needs. */
export function refOf({ route: { module, keyedBy } }: Page, params: Params): Ref | undefined {
  if (!module) return undefined;
  if (keyedBy) return keyed(module as Resolvable, params[keyedBy] ?? "");
  const hasKey = typeof read(module, "key") === "string";
  return hasKey || !Object.keys(params).length ? module : keyed(module, params);
}

/** The instance of a route's module that has this key, whatever values the reference has itself. */
export const withKey = (module: Ref, key: string): Ref =>
  keyed((read(module, "target") ?? module) as Resolvable, key);

export const isIsolated = ({ route }: Page): boolean => !!read(route.module, "isolation");

/** The values of the page's own params and its parents'. Those of its children are not its concern. */
export const paramsKey = ({ pattern }: Page, params: Params): string =>
  JSON.stringify(paramsOf(pattern).map((name) => params[name]));

/** All of an address that the page's data may depend on. */
export const addressKey = (page: Page, { params, search }: PageAddress): string =>
  `${paramsKey(page, params)}?${new URLSearchParams(search).toString()}`;

export const hasElement = ({ element, Component }: ModuleRoute): boolean =>
  element !== undefined || Boolean(Component);

/** Whether a route may have to wait, or be refused, before its element is shown. */
export const isManaged = ({ guard, module, enter, fallback }: ModuleRoute): boolean =>
  (guard ?? module ?? enter ?? fallback) !== undefined;
