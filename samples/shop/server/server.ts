import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { ApiError, createApi } from "../services/api.js";
import type { ShopSettings } from "../services/settings.js";
import { createApiHandler } from "./api.js";
import { documentOf, policyOf } from "./document.js";
import { refuse, send, sendJson, urlOf } from "./http.js";
import { renderPage } from "./render.js";
import type { Site } from "./site.js";

const LOOPBACK = "127.0.0.1";

/** Serves the API, the built files and the pages on loopback. Port 0 picks a free one. */
export async function startServer(site: Site, settings: ShopSettings, port: number) {
  const answerApi = createApiHandler();
  const policy = policyOf(site);
  const originOf = (port?: number): string => `http://${LOOPBACK}:${port}`;

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = urlOf(request);
    if (url.pathname.startsWith("/api/")) return answerApi({ request, response, url });
    if (request.method !== "GET" && request.method !== "HEAD") {
      response.setHeader("allow", "GET, HEAD");
      refuse(405, "Pages can only be read.");
    }

    const file = site.files.get(url.pathname);
    if (file) {
      // These have their content's hash in their name.
      if (url.pathname.startsWith("/assets/"))
        response.setHeader("cache-control", "max-age=31536000, immutable");
      return send(response, 200, file.type, file.body);
    }
    if (/^\/(assets|plugins)\//.test(url.pathname)) refuse(404, "There is no such file.");

    const api = createApi(originOf(request.socket.localPort), { cookie: request.headers.cookie ?? "" });
    const page = await renderPage(url, { api, settings });
    if ("redirect" in page) return void response.writeHead(page.status, { location: page.redirect }).end();
    send(response, page.status, "text/html; charset=utf-8", documentOf(page, site, settings));
  }

  const server = createServer((request, response) => {
    response.setHeader("content-security-policy", policy);
    response.setHeader("x-content-type-options", "nosniff");
    response.setHeader("cache-control", "no-store");
    answer(request, response).catch((error: unknown) => {
      if (error instanceof ApiError) return sendJson(response, error.status, { message: error.message });
      // The visitor left in the middle of sending.
      if (request.readableAborted) return;
      console.error(error);
      sendJson(response, 500, { message: "Something went wrong on our side." });
    });
  });

  await once(server.listen(port, LOOPBACK), "listening");
  const address = server.address();
  return {
    origin: originOf(typeof address === "object" ? address?.port : port),
    async close(): Promise<void> {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
