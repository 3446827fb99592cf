import Link from "next/link";
import type { ReactNode } from "react";
import { Providers } from "./Providers";
import { SavedCount } from "./saving";
import "./style.css";

export const metadata = { title: "Talks" };

// Render each page for each request, as a site with live data does.
export const dynamic = "force-dynamic";

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <Providers>
          <header>
            <Link href="/">Talks</Link>
            <SavedCount />
          </header>
          <main>{children}</main>
        </Providers>
      </body>
    </html>
  );
}
