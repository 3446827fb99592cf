export { routes, type RoutesApi, type RouteTypes } from "./kind.js";
export { ModuleRoutes, type ModuleRoutesProps } from "./ModuleRoutes.js";
export type { RouteOutcome } from "./outcome.js";
export type { PrepareOptions } from "./prepare.js";
export { searchParams, type SearchParamTypes } from "./searchParams/kind.js";
export { defineRoute, type EnterParams, type ModuleRoute, type RouteFailure } from "./route.js";
