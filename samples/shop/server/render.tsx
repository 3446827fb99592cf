import { text } from "node:stream/consumers";
import { prerenderToNodeStream } from "react-dom/static";
import { StaticRouter } from "react-router";
import { routes } from "redux-modulist/router";
import { createShop, Shop, type ShopOptions } from "../app/Shop.js";
import { ResponseContext } from "../ui/Page.js";
import type { RenderedPage } from "./document.js";

/** Renders one request with an app of its own, so requests share no state, instance or service. */
export async function renderPage(
  url: URL,
  options: ShopOptions,
): Promise<RenderedPage | { status: number; redirect: string }> {
  const app = createShop(options);
  const location = { pathname: url.pathname, search: url.search };
  const signal = AbortSignal.timeout(5000);
  try {
    const { status, redirect } = await app.feature(routes).prepare(url, { signal });
    if (redirect !== undefined) return { status, redirect };
    const response = { status, title: "" };
    // This waits for each module that a component loads, such as the panel of a product's companion.
    const { prelude } = await prerenderToNodeStream(
      <ResponseContext value={(page) => Object.assign(response, page)}>
        <StaticRouter location={location}>
          <Shop app={app} />
        </StaticRouter>
      </ResponseContext>,
      // React would move a large Suspense boundary into place with an inline script, which the policy forbids.
      { progressiveChunkSize: Infinity, signal },
    );
    return { html: await text(prelude), ...response, snapshot: app.snapshot() };
  } finally {
    await app.dispose();
  }
}
