import { useEffect } from "react";
import { useSelector } from "react-redux";
import { Outlet } from "react-router";
import type { Selector } from "redux-modulist";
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

/** Shown in place of the area. It asks again as soon as an admin has signed in. */
export function AdminsOnly({ isAdmin, retry }: { isAdmin: Selector<boolean>; retry: () => void }) {
  const isAllowed = useSelector(isAdmin);
  useEffect(() => {
    if (isAllowed) retry();
  }, [isAllowed, retry]);
  if (isAllowed) return null;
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
