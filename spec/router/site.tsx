// The app that the server and the browser of server.spec.tsx share.
import { data, Outlet, redirect } from "react-router";
import { AppProvider, inject, lazy, Modulist, token, useModuleState } from "redux-modulist";
import { ModuleRoutes, routes } from "redux-modulist/router";

/** Gives the text for an id, or fails. */
export const Fetch = token("Fetch");

const Article = inject([Fetch], (fetch) =>
  Modulist({
    name: "article",
    model: Modulist.model({
      initialState: { text: "" },
      effects: { fetch: async (id) => ({ text: await fetch(id) }) },
    }),
    views: function Text({ Module }) {
      return <p>{useModuleState(Module).text}</p>;
    },
  }),
);

const Admin = () =>
  Modulist({ name: "admin", routes: [{ path: "/admin/users", element: <p>users</p> }] }, [routes]);

const Site = inject([Fetch], (fetch) =>
  Modulist(
    {
      name: "site",
      routes: [
        {
          element: <Outlet />,
          enter: () => fetch("frame"),
          children: [
            { index: true, element: <p>home</p> },
            {
              path: "articles/:id",
              module: lazy("article", async () => Article),
              keyedBy: "id",
              enter: ({ params, module, dispatch }) => dispatch(module.actions.fetch(params.id)),
            },
            { path: "admin/*", module: lazy("admin", async () => Admin) },
            {
              path: "chunk",
              module: lazy("chunk", () => fetch("broken").then(() => Article)),
              element: <p>chunk</p>,
            },
            { path: "secret", enter: () => data("Keep out", { status: 403 }) },
            { path: "old", enter: () => redirect("/", 301) },
          ],
        },
      ],
    },
    [routes],
  ),
);

export const modules = [Site];

const sorry = ({ status, error, retry }) => (
  <p>
    <button onClick={retry}>{`${status} ${error.code ?? error.message}`}</button>
  </p>
);

export const Root = ({ app }) => (
  <AppProvider app={app}>
    <ModuleRoutes fallback={<p>loading</p>} error={sorry} />
  </AppProvider>
);
