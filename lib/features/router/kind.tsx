import type { NavigateFunction, NavigateOptions, RouteObject, To } from "react-router";
import { abortable } from "../../common/abortable.js";
import type { App, Assembly, FeatureKind, KindTools, KindTypes } from "../../types/index.js";
import { addNothing } from "../declaration.js";
import { checkRoutes } from "./declaration.js";
import { createEnter } from "./enter.js";
import { navigation as navigationKind, type Navigation } from "./navigation.js";
import type { RouteOutcome } from "./outcome.js";
import { createPreparer, type PrepareOptions, type Preparer } from "./prepare.js";
import { bookkeeping, createPreparedPages, type PreparedPages } from "./prepared.js";
import { createResets } from "./resets.js";
import type { ModuleRoute } from "./route.js";
import { RouteView, type PageTools } from "./RouteView.js";
import { createTable, flatten, type Listing, type Table } from "./table.js";

type Routes = readonly ModuleRoute[];

export interface RouteTypes extends KindTypes {
  declaration: ((Module: this["module"]) => Routes) | Routes;
}

/** What `app.feature(routes)` gives. */
export interface RoutesApi {
  /** The loaded modules' routes, as React Router takes them. It is the same array until they change. */
  all: () => RouteObject[];
  /**
   * Starts the app, loads the modules of the routes that match and runs their `enter`, so that the page renders at once.
   * A page's failure is in the result. It rejects with `CANCELLED` if it is aborted or another call follows.
   */
  prepare: (url: string | URL, options?: PrepareOptions) => Promise<RouteOutcome>;
  /**
   * React Router's `navigate`, for code outside components. A relative `to` starts from the current address.
   * A call waits for `<ModuleRoutes>` to mount. During `prepare` on a server it is the outcome's redirect.
   */
  navigate: NavigateFunction;
}

/** What `<ModuleRoutes>` needs besides the api. */
export interface Parts {
  table: Table;
  listings: ReadonlyMap<string, Listing>;
  prepared: PreparedPages;
  preparer: Preparer;
  navigation: Navigation;
}

export const partsOf = /* @__PURE__ */ new WeakMap<RoutesApi, Parts>();

function assemble(app: App, tools: KindTools): Assembly<Routes, RoutesApi> {
  const listings = new Map<string, Listing>();
  const navigation = app.feature(navigationKind);
  const started = new Set<string>();
  const resets = createResets();
  const enter = createEnter(app, tools, resets, navigation);
  const prepared = createPreparedPages(app, listings);
  const pageTools: PageTools = {
    app,
    report: tools.report,
    navigation,
    resets,
    enter,
    prepared,
    hasStarted: (instance) => started.has(instance),
    hasRoutes: (instance) => listings.has(instance),
  };
  const table = createTable(app, listings, (page) => <RouteView page={page} pageTools={pageTools} />);
  const preparer = createPreparer({ app, tools, table, enter, prepared, navigation });
  navigation.instancesAt = table.instancesAt;
  const api = { all: table.all, prepare: preparer.prepare, navigate: navigation.navigate };
  abortable.set(api, (signal) => ({
    ...api,
    navigate: (to: To, options?: NavigateOptions) => (signal.aborted ? undefined : api.navigate(to, options)),
  }));
  partsOf.set(api, { table, listings, prepared, preparer, navigation });

  return {
    api,
    add(routes, module) {
      // `status` refuses what is no reference. It also tells the app each lazy id, which a snapshot may name,
      // and whether that is isolated.
      for (const route of flatten(routes)) if (route.module) app.status(route.module);
      return table.add({ module, routes });
    },
    start(_routes, { instance }) {
      started.add(instance);
      return () => void started.delete(instance);
    },
    afterReset: resets.afterReset,
    afterRestart: resets.afterRestart,
    dispose: preparer.cancel,
  };
}

/** React Router routes that come and go with their module. */
export const routes: FeatureKind<"routes", Routes, RoutesApi, RouteTypes> = {
  feature: "routes",
  validate: checkRoutes,
  combiner: addNothing,
  bookkeeping,
  assemble,
};
