import { expectTypeOf } from "expect-type";
import { createBrowserRouter, type RouteObject } from "react-router";
import { createApp, lazy, Modulist } from "redux-modulist";
import { defineRoute, ModuleRoutes, routes, type RouteOutcome } from "redux-modulist/router";

const model = Modulist.model({
  initialState: { text: "" },
  effects: { fetch: async (id: string) => ({ text: await Promise.resolve(id) }) },
});
const Article = lazy("article", () => Promise.resolve(() => Modulist({ name: "article", model })));

// A declaration is given its module, and `enter` its parameters.
Modulist(
  {
    name: "site",
    model,
    routes: (Module) => [
      {
        path: "/",
        enter({ query, params, dispatch, signal }) {
          expectTypeOf(params.id).toEqualTypeOf<string | undefined>();
          expectTypeOf(signal).toEqualTypeOf<AbortSignal>();
          return dispatch(Module.actions.fetch(query.get("q") ?? ""));
        },
        children: [
          {
            index: true,
            module: Article,
            error: ({ error, retry }) => <p onClick={retry}>{error.message}</p>,
          },
        ],
      },
    ],
  },
  [routes],
);

// With defineRoute, it knows the route's module and params.
const article = defineRoute({
  path: "/articles/:id/:tab?",
  module: Article,
  enter({ module, params, dispatch }) {
    expectTypeOf(params.id).toEqualTypeOf<string>();
    expectTypeOf(params.tab).toEqualTypeOf<string | undefined>();
    // @ts-expect-error The module has no such action.
    void module.actions.missing;
    return dispatch(module.actions.fetch(params.id));
  },
});
defineRoute({ index: true, enter: ({ module }) => expectTypeOf(module).toBeUndefined() });

// React Router's own objects fit.
declare const plain: RouteObject[];
Modulist({ name: "site", routes: [article, ...plain] }, [routes]);

// @ts-expect-error A module is a reference, not an instance.
defineRoute({ path: "/", module: Modulist({ name: "article" }) });
// @ts-expect-error An index route has no children.
defineRoute({ index: true, children: [] });
// @ts-expect-error The key is misspelt.
defineRoute({ path: "/", entre() {} });
// @ts-expect-error Routes are a list.
Modulist({ name: "site", routes: "/" }, [routes]);

const api = createApp().feature(routes);
expectTypeOf(api.prepare("/")).toEqualTypeOf<Promise<RouteOutcome>>();
createBrowserRouter(api.all());
void (<ModuleRoutes fallback="…" error={({ status }) => status} />);
