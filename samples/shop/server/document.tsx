import { createHash } from "node:crypto";
import { renderToStaticMarkup } from "react-dom/server";
import { serializeSnapshot, type Snapshot } from "redux-modulist";
import type { ShopSettings } from "../services/settings.js";
import type { Site } from "./site.js";

export interface RenderedPage {
  status: number;
  title: string;
  html: string;
  snapshot: Snapshot;
}

const importMapOf = ({ imports }: Site): string => JSON.stringify({ imports });

/** The import map is the only inline script that runs, and it is allowed by its hash. */
export const policyOf = (site: Site): string =>
  [
    "default-src 'none'",
    `script-src 'self' 'sha256-${createHash("sha256").update(importMapOf(site)).digest("base64")}'`,
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join("; ");

/** The whole HTML document. React escapes the title and the settings, and `serializeSnapshot` the state. */
export function documentOf({ title, html, snapshot }: RenderedPage, site: Site, settings: ShopSettings) {
  return `<!doctype html>${renderToStaticMarkup(
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <link rel="icon" href="/icon.svg" />
        {site.styles.map((href) => (
          <link key={href} rel="stylesheet" href={href} />
        ))}
        <script type="importmap" dangerouslySetInnerHTML={{ __html: importMapOf(site) }} />
        <script type="module" src={site.script} />
      </head>
      <body>
        <div id="splash" />
        <div id="root" data-settings={JSON.stringify(settings)} dangerouslySetInnerHTML={{ __html: html }} />
        <script
          id="snapshot"
          type="application/json"
          dangerouslySetInnerHTML={{ __html: serializeSnapshot(snapshot) }}
        />
      </body>
    </html>,
  )}`;
}
