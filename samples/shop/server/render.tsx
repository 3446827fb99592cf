import { text } from "node:stream/consumers";
import { prerenderToNodeStream } from "react-dom/static";
import { StaticRouter } from "react-router";
import { createShop, Shop, type ShopOptions } from "../app/Shop.js";
import { routes } from "../routing/routes.js";
import { ResponseContext } from "../ui/Page.js";
import type { RenderedPage } from "./document.js";

/** Renders one request with an app of its own, so requests share no state, instance or service. */
export async function renderPage(url: URL, options: ShopOptions): Promise<RenderedPage> {
  const app = createShop(options);
  const location = { pathname: url.pathname, search: url.search };
  const response = { status: 200, title: "" };
  try {
    await app.start();
    app.feature(routes).enter(location);
    await app.settle({ timeout: 5000 });
    // This waits for each module that a component loads: product panels, and the lazy admin area.
    const { prelude } = await prerenderToNodeStream(
      <ResponseContext value={(page) => Object.assign(response, page)}>
        <StaticRouter location={location}>
          <Shop app={app} />
        </StaticRouter>
      </ResponseContext>,
      // React would move a large Suspense boundary into place with an inline script, which the policy forbids.
      { progressiveChunkSize: Infinity, signal: AbortSignal.timeout(5000) },
    );
    return { html: await text(prelude), ...response, snapshot: app.snapshot() };
  } finally {
    await app.dispose();
  }
}
