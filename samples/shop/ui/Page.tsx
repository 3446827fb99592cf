import { createContext, use, useEffect, type ReactNode } from "react";
import { Link } from "react-router";
import { Notice } from "./Notice.js";

export const SHOP_NAME = "Kiln Lane";

/** On the server, hears which title and HTTP status the page asks for. */
export const ResponseContext = createContext<((page: { title: string; status: number }) => void) | null>(
  null,
);

interface PageProps {
  title: string;
  status?: number;
  children: ReactNode;
}

/** Gives a page its title and its HTTP status. */
export function Page({ title, status = 200, children }: PageProps) {
  const fullTitle = `${title} · ${SHOP_NAME}`;
  use(ResponseContext)?.({ title: fullTitle, status });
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
