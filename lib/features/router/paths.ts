import type { ModuleRoute } from "./route.js";

/** A route's whole pattern, from the root. */
export const patternOf = ({ path = "" }: ModuleRoute, parent: string): string =>
  path.startsWith("/") ? path : path ? `${parent.replace(/\/$/, "")}/${path}` : parent;

/** The names of a pattern's params, with "*" for a splat. */
export const paramsOf = (pattern: string): string[] =>
  pattern.split("/").flatMap((segment) => (segment === "*" ? "*" : (/^:([\w-]+)/.exec(segment)?.[1] ?? [])));

/** An address that a route answers, as it is written and in a form that equal patterns share. */
export interface Address {
  pattern: string;
  shape: string;
}

/** One shape for each choice of the optional segments. The names of params make no difference. */
function shapesOf(pattern: string): string[] {
  let shapes = [""];
  for (const segment of pattern.split("/").filter(Boolean)) {
    const part = segment.replace(/\?$/, "").replace(/^:[\w-]+/, ":");
    const longer = shapes.map((shape) => `${shape}/${part}`);
    shapes = segment.endsWith("?") ? [...shapes, ...longer] : longer;
  }
  return shapes;
}

/** All that these routes answer. A layout with no path answers nothing itself. */
export const addressesOf = (routes: readonly ModuleRoute[], parent = "/"): Address[] =>
  routes.flatMap((route) => {
    const pattern = patternOf(route, parent);
    const shapes =
      route.path === undefined && !route.index
        ? []
        : shapesOf(route.caseSensitive ? pattern : pattern.toLowerCase());
    return [...shapes.map((shape) => ({ pattern, shape })), ...addressesOf(route.children ?? [], pattern)];
  });

/** Whether all that a route answers is at this pattern or below it. */
export const isBelow = (route: ModuleRoute, base: string): boolean =>
  addressesOf([route]).every(({ pattern }) => `${pattern}/`.startsWith(`${base}/`));
