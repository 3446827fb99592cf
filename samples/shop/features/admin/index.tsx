import { assets, inject, lazy, Modulist } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { Failure, Loading } from "../../ui/Notice.js";
import { Session } from "../session/index.js";
import { AdminPage, AdminsOnly } from "./AdminPage.js";
import { retrying } from "./retrying.js";

const Dashboard = lazy(
  "dashboard",
  retrying(() => import("./dashboard/dashboard.js")),
);

/** The way into the admin area. The area itself is in ./dashboard, a chunk that only an admin fetches. */
export const Admin = inject([Session], (session) => {
  const isAdmin = (root: unknown): boolean => session.selectors.account(root)?.role === "admin";
  return Modulist(
    {
      name: "admin",
      routes: [
        {
          path: "/admin",
          element: <AdminPage />,
          // It is asked before the area's code is fetched, on the server too, and again when the account changes.
          guard: isAdmin,
          error: (
            <session.views.SignedIn>
              <AdminsOnly />
            </session.views.SignedIn>
          ),
          children: [
            {
              index: true,
              module: Dashboard,
              fallback: <Loading>Loading the admin area…</Loading>,
              error: ({ retry }) => (
                <Failure title="The admin area did not load" text="Check your connection." retry={retry} />
              ),
            },
          ],
        },
      ],
      assets: { defineUse: { "nav.admin.link": { to: "/admin", label: "Admin", order: 40, when: isAdmin } } },
    },
    [routes, assets],
  );
});
