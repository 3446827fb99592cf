import { redirect } from "react-router";
import { inject, lazy, Modulist } from "redux-modulist";
import { defineRoute, routes } from "redux-modulist/router";
import { Access } from "../core/access.js";
import { Session } from "../core/session.js";
import { Workspace } from "../core/workspace.js";
import { workspaces } from "../types.js";
import { Frame } from "./Frame.js";
import { Loading, NotFound, Problem, Settings } from "./messages.js";
import { SignIn } from "./SignIn.js";

const Dashboard = lazy("board.dashboard", () => import("../board/dashboard.js"));
const List = lazy("issues.list", () => import("../issues/list.js"));
const Editor = lazy("issues.editor", () => import("../issues/editor.js"));

/** Every page. A route hands its params to the modules that it loads, so none of these needs a key. */
export const Pages = inject([Session, Access], (session, access) =>
  Modulist(
    {
      name: "pages",
      routes: [
        { path: "/", guard: () => redirect(`/w/${workspaces[0]}`) },
        defineRoute({
          path: "/w/:ws",
          guard: (root, { ws }) => !!session.selectors.grant(root) && workspaces.includes(ws),
          // The sign-in form takes the page's place, so the address stays.
          error: () => <SignIn otherwise={<NotFound />} />,
          module: Workspace,
          element: <Frame />,
          children: [
            {
              error: (failure) => <Problem {...failure} />,
              children: [
                { index: true, module: Dashboard },
                { path: "issues", module: List },
                { path: "issues/:issue", module: Editor },
                {
                  path: "settings",
                  guard: (root, { ws = "" }) => access.selectors.isAdmin(root, ws),
                  fallback: <Loading>Checking your role…</Loading>,
                  element: <Settings />,
                },
              ],
            },
          ],
        }),
        { path: "*", element: <NotFound /> },
      ],
    },
    [routes],
  ),
);
