import type { IncomingMessage, ServerResponse } from "node:http";
import { readJson, refuse, sendJson } from "./http.js";
import { createSessions } from "./sessions.js";
import { createWarehouse } from "./warehouse.js";

interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  url: URL;
}

/** Answers everything under /api. */
export function createApiHandler(): (exchange: Exchange) => Promise<void> {
  const sessions = createSessions();
  const warehouse = createWarehouse();

  const customer = (request: IncomingMessage) => sessions.find(request) ?? refuse(401, "Sign in first.");
  const requireAdmin = (request: IncomingMessage): void => {
    if (customer(request).role !== "admin") refuse(403, "This is for admins only.");
  };

  const endpoints: Record<string, Record<string, (exchange: Exchange) => unknown>> = {
    "/api/products": { GET: ({ url }) => warehouse.search(url.searchParams) },
    "/api/session": {
      GET: ({ request }) => sessions.find(request),
      POST: async ({ request, response }) => sessions.open(await readJson(request), response),
      DELETE: ({ request, response }) => sessions.close(request, response),
    },
    "/api/orders": {
      GET({ request }) {
        const { username } = customer(request);
        return warehouse.orders().filter((order) => order.username === username);
      },
      POST: async ({ request }) => warehouse.place(customer(request), await readJson(request)),
    },
    "/api/admin/orders": {
      GET({ request }) {
        requireAdmin(request);
        return warehouse.orders();
      },
    },
    "/api/admin/restock": {
      async POST({ request }) {
        requireAdmin(request);
        return warehouse.restock((await readJson(request)).id);
      },
    },
  };

  return async (exchange) => {
    const { request, response, url } = exchange;
    const methods = endpoints[url.pathname] ?? refuse(404, "There is no such endpoint.");
    const answer = methods[request.method ?? ""];
    if (!answer) {
      response.setHeader("allow", Object.keys(methods).join(", "));
      refuse(405, "This endpoint does not take that method.");
    }
    sendJson(response, 200, await answer(exchange));
  };
}
