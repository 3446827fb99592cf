import { createContext, use, useEffect, type ReactNode } from "react";
import { Link } from "react-router";
import type { RouteFailure } from "redux-modulist/router";
import { Failure, Notice } from "./Notice.js";

export const SHOP_NAME = "Kiln Lane";

/** On the server, hears which title and HTTP status the page asks for. */
export const ResponseContext = createContext<((page: { title: string; status?: number }) => void) | null>(
  null,
);

interface PageProps {
  title: string;
  /** By default, the status that the route gave. */
  status?: number;
  children: ReactNode;
}

/** Gives a page its title and its HTTP status. */
export function Page({ title, status, children }: PageProps) {
  const fullTitle = `${title} · ${SHOP_NAME}`;
  use(ResponseContext)?.({ title: fullTitle, ...(status && { status }) });
  useEffect(() => {
    document.title = fullTitle;
  }, [fullTitle]);
  return children;
}

export function NotFound() {
  return (
    <Page title="Page not found" status={404}>
      <Notice heading="h1" title="Page not found" shape="jar" text="There is nothing on this shelf.">
        <Link className="button" to="/">
          Back to the shop
        </Link>
      </Notice>
    </Page>
  );
}

/** A route's error view. */
export const failedPage =
  (title: string) =>
  ({ retry }: RouteFailure) => (
    <Page title={title}>
      <Failure heading="h1" title={title} text="Check your connection." retry={retry} />
    </Page>
  );
