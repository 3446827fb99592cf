import { matchRoutes, type RouteObject } from "react-router";
import { describe, unknownKey } from "../../common/errors.js";
import { isRecord } from "../../common/objects.js";
import { paramsOf, patternOf } from "./paths.js";
import type { ModuleRoute } from "./route.js";

/** React Router reads these only in data mode. */
export const DATA_MODE_KEYS = [
  "loader",
  "action",
  "lazy",
  "middleware",
  "shouldRevalidate",
  "errorElement",
  "ErrorBoundary",
  "HydrateFallback",
  "hydrateFallbackElement",
  "unstable_validateParams",
] as const;

const OWN_KEYS = ["guard", "module", "keyedBy", "enter", "fallback", "error", "status"];
const ROUTER_KEYS = ["path", "index", "children", "element", "Component", "caseSensitive", "id", "handle"];

export const isStatus = (value: unknown): value is number =>
  Number.isInteger(value) && Number(value) >= 200 && Number(value) <= 599;

function checkRoute(given: unknown, parent: string | undefined): string | undefined {
  if (!isRecord(given) || "$$typeof" in given) return `Expected a route object, got ${describe(given)}.`;
  const route: ModuleRoute = given;
  const { path, module, keyedBy, guard, enter, status, children } = route;
  if (path !== undefined && typeof path !== "string") return `A path is a string, got ${describe(path)}.`;

  const pattern = patternOf(route, parent ?? "/");
  // Modules know nothing of each other's routes, so the outermost has no parent to be relative to.
  if (parent === undefined && path && path !== "*" && path !== pattern) {
    return `The path "${path}" must start with a slash.`;
  }

  const known = [...ROUTER_KEYS, ...OWN_KEYS, ...DATA_MODE_KEYS, "hasErrorBoundary"];
  const unknown = Object.keys(route).find((key) => !known.includes(key));
  const at = `The route "${pattern}"`;
  if (unknown) return `${at}: ${unknownKey(unknown, known)}`;
  if ("module" in route && !module && !route.element && !route.Component) {
    return `${at} has ${describe(module)} as its module. Do two files import each other?`;
  }
  if (typeof given.module === "string") return `${at} has a name as its module. Give the reference.`;
  if (typeof module === "function" && module.length && !module.prototype && !("dependencies" in module)) {
    return `${at} has a function of arguments as its module. For one instance a param, use keyedBy.`;
  }
  if (keyedBy !== undefined && !(module && paramsOf(pattern).includes(keyedBy))) {
    return `${at} is keyedBy ${describe(keyedBy)}, which needs a module and a param of that name.`;
  }
  // A guard that an import cycle has left undefined would admit everyone.
  if ("guard" in route && typeof guard !== "function") return `${at} has ${describe(guard)} as its guard.`;
  if (enter !== undefined && typeof enter !== "function") return `${at} has an enter that is no function.`;
  if (status !== undefined && !isStatus(status)) return `${at} has ${describe(status)} as its HTTP status.`;
  return children === undefined ? undefined : checkList(children, pattern);
}

function checkList(routes: unknown, parent?: string): string | undefined {
  if (!Array.isArray(routes)) return `Expected an array of routes, got ${describe(routes)}.`;
  return routes.map((route) => checkRoute(route, parent)).find(Boolean);
}

/** Says what is wrong with a module's routes. */
export function checkRoutes(routes: readonly ModuleRoute[]): string | undefined {
  const problem = checkList(routes);
  if (problem || !routes.some(({ children }) => children)) return problem;
  try {
    // React Router finds a wrong nesting only as it matches, and then fails every other module's pages too.
    matchRoutes(routes as RouteObject[], "/");
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}
