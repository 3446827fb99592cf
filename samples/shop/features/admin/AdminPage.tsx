import { useSelector } from "react-redux";
import { lazy, ModuleLoader, type Selector } from "redux-modulist";
import { Failure, Loading, Notice } from "../../ui/Notice.js";
import { Page } from "../../ui/Page.js";

export const Dashboard = lazy("dashboard", () => import("./dashboard/dashboard.js"));

export function AdminPage({ isAdmin }: { isAdmin: Selector<boolean> }) {
  if (!useSelector(isAdmin)) {
    return (
      <Page title="Admins only" status={403}>
        <Notice
          heading="h1"
          shape="jar"
          title="Admins only"
          text="Sign out, then use the admin demo account."
        />
      </Page>
    );
  }
  return (
    <Page title="Admin">
      <div className="stack">
        <h1>Admin</h1>
        <ModuleLoader
          module={Dashboard}
          fallback={<Loading>Loading the admin area…</Loading>}
          error={({ retry }) => (
            <Failure title="The admin area did not load" text="Check your connection." retry={retry} />
          )}
        />
      </div>
    </Page>
  );
}
