import type { ModuleRoute } from "./route.js";

/** A route's whole pattern, from the root. */
export const patternOf = ({ path = "" }: ModuleRoute, parent: string): string =>
  path.startsWith("/") ? path : path ? `${parent.replace(/\/$/, "")}/${path}` : parent;

/** The names of a pattern's params, with "*" for a splat. */
export const paramsOf = (pattern: string): string[] =>
  pattern.split("/").flatMap((segment) => (segment === "*" ? "*" : (/^:([\w-]+)/.exec(segment)?.[1] ?? [])));

/** A pattern that a route answers: as it is written, and as a shape that equal patterns share. */
export interface Claim {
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

/** The patterns that these routes and their children answer. A layout with no path answers nothing itself. */
export const claimsOf = (routes: readonly ModuleRoute[], parent = "/"): Claim[] =>
  routes.flatMap((route) => {
    const pattern = patternOf(route, parent);
    const shapes =
      route.path === undefined && !route.index
        ? []
        : shapesOf(route.caseSensitive ? pattern : pattern.toLowerCase());
    return [...shapes.map((shape) => ({ pattern, shape })), ...claimsOf(route.children ?? [], pattern)];
  });

/** Whether every pattern that a route answers is `base` or lies below `base`. */
export const isBelow = (route: ModuleRoute, base: string): boolean =>
  claimsOf([route]).every(({ pattern }) => `${pattern}/`.startsWith(`${base}/`));
