import { assets, inject, Modulist } from "redux-modulist";
import { routes } from "../../routing/routes.js";
import { Session } from "../session/index.js";
import { AdminPage } from "./AdminPage.js";

// An app must list a lazy module to find it by its id in a snapshot.
export { Dashboard } from "./AdminPage.js";

/** The way into the admin area. The area itself is in ./dashboard, a chunk that only an admin fetches. */
export const Admin = inject([Session], (session) => {
  const isAdmin = (root: unknown): boolean => session.selectors.account(root)?.role === "admin";
  return Modulist(
    {
      name: "admin",
      routes: [
        {
          path: "/admin",
          element: (
            <session.views.SignedIn>
              <AdminPage isAdmin={isAdmin} />
            </session.views.SignedIn>
          ),
        },
      ],
      assets: { defineUse: { "nav.admin.link": { to: "/admin", label: "Admin", order: 40, when: isAdmin } } },
    },
    [routes, assets],
  );
});
