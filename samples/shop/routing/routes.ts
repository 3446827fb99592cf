import type { ReactElement } from "react";
import { matchRoutes, type Location } from "react-router";
import { defineFeature, type AppDispatch } from "redux-modulist";

/** One page of the shop. */
export interface Route {
  /** A React Router pattern, such as `/products/:id`. */
  path: string;
  element: ReactElement;
  /** Fetches the page's data: on the server before it renders, and in the browser at each visit. */
  enter?: (visit: { query: URLSearchParams; dispatch: AppDispatch }) => unknown;
}

/** A kind of the shop's own. A module lists its pages, and they come and go with the module. */
export const routes = defineFeature({
  feature: "routes",
  validate(content: Route[]) {
    const relative = content.find(({ path }) => !path.startsWith("/"));
    return relative && `The path "${relative.path}" must start with a slash.`;
  },
  assemble(app) {
    let table: Route[] = [];
    return {
      add(content) {
        const taken = content.find(({ path }) => table.some((route) => route.path === path));
        if (taken) throw new Error(`Another module already has the route "${taken.path}".`);
        table = [...table, ...content];
        return () => void (table = table.filter((route) => !content.includes(route)));
      },
      api: {
        all: () => table,
        enter: ({ pathname, search }: Pick<Location, "pathname" | "search">): void => {
          const [match] = matchRoutes(table, pathname) ?? [];
          match?.route.enter?.({ query: new URLSearchParams(search), dispatch: app.store.dispatch });
        },
      },
    };
  },
});
