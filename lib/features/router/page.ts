import type { Params } from "react-router";
import { keyed } from "../../container/references.js";
import type { Ref, Resolvable } from "../../types/index.js";
import { paramsOf } from "./paths.js";
import type { ModuleRoute } from "./route.js";

/** A route in its place among an app's routes. */
export interface Page extends Pick<ModuleRoute, "fallback" | "error"> {
  route: ModuleRoute;
  /** The instance that lists it. */
  owner: string;
  /** The same on the server and in the browser, and after a hot swap. */
  id: string;
  pattern: string;
  /**
   * For a path that ends in a splat, where the routes of its `module` go:
   * "unknown" until that is loaded, then "parent" for the page that they are children of.
   */
  nesting?: "unknown" | "parent" | undefined;
}

/** Where a visitor is. */
export interface Place {
  pathname: string;
  search: string;
  params: Params;
}

export const keyOf = ({ owner, id }: Page): string => `${owner} ${id}`;

export const refOf = ({ route: { module, keyedBy } }: Page, params: Params): Ref | undefined =>
  module && keyedBy ? keyed(module as Resolvable, params[keyedBy] ?? "") : module;

/** The values of the page's own params and its parents'. Those of its children are not its concern. */
export const paramsKey = ({ pattern }: Page, params: Params): string =>
  JSON.stringify(paramsOf(pattern).map((name) => params[name]));

/** All of an address that the page's data may depend on. */
export const placeKey = (page: Page, { params, search }: Place): string =>
  `${paramsKey(page, params)}?${new URLSearchParams(search).toString()}`;

export const hasElement = ({ element, Component }: ModuleRoute): boolean =>
  element !== undefined || Boolean(Component);
