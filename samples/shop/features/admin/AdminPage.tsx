import { Outlet } from "react-router";
import { Notice } from "../../ui/Notice.js";
import { Page } from "../../ui/Page.js";

export function AdminPage() {
  return (
    <Page title="Admin">
      <div className="stack">
        <h1>Admin</h1>
        <Outlet />
      </div>
    </Page>
  );
}

export function AdminsOnly() {
  return (
    <Page title="Admins only">
      <Notice
        heading="h1"
        shape="jar"
        title="Admins only"
        text="Sign out, then use the admin demo account."
      />
    </Page>
  );
}
