// The tracker's API. It keeps everything in memory, and its sign-in asks for no password: it is a sample.
import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { Grant, Roles } from "../types.js";
import { change, createIssues } from "./issues.js";

const TOKEN_LIFE = 20_000;

const roles = new Map<unknown, Roles>([
  ["lead", { website: "admin", mobile: "admin" }],
  ["guest", { website: "member", mobile: "member" }],
]);

type Answer = [status: number, body: unknown];

const bodyOf = async (request: IncomingMessage): Promise<Record<string, unknown>> =>
  Object(await json(request).catch(() => ({}))) as Record<string, unknown>;

export function createApi() {
  const issues = createIssues();
  /** Who each cookie stands for, and the cookie that each token was bought with. */
  const sessions = new Map<string, string>();
  const tokens = new Map<string, { session: string; until: number }>();
  const streams = new Map<ServerResponse, string>();

  function grant(session: string): Grant | null {
    const [user, token] = [sessions.get(session), randomUUID()];
    if (!user) return null;
    tokens.set(token, { session, until: Date.now() + TOKEN_LIFE });
    return { user, token };
  }

  async function answerSession(
    request: IncomingMessage,
    response: ServerResponse,
    session: string,
  ): Promise<Answer> {
    if (request.method === "GET") return [200, grant(session)];
    sessions.delete(session);
    if (request.method === "DELETE") return [200, null];
    const { user } = await bodyOf(request);
    if (!roles.has(user)) return [422, { user: "There is no such account." }];
    const next = randomUUID();
    sessions.set(next, String(user));
    response.setHeader("set-cookie", `tracker=${next}; HttpOnly; SameSite=Strict; Path=/api`);
    return [200, grant(next)];
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<Answer | undefined> {
    const { pathname, searchParams } = new URL(request.url ?? "/", "http://localhost");
    const [, ws = "", resource, id] = pathname.split("/").map(decodeURIComponent);
    const session = /\btracker=([\w-]+)/.exec(request.headers.cookie ?? "")?.[1] ?? "";
    if (ws === "session") return answerSession(request, response, session);

    // An EventSource cannot send a header, so the stream goes by the cookie.
    if (resource === "events" && sessions.has(session)) {
      response.writeHead(200, { "content-type": "text/event-stream" }).flushHeaders();
      streams.set(response, ws);
      return void response.on("close", () => streams.delete(response));
    }

    const token = tokens.get(request.headers.authorization ?? "");
    const user = token && token.until > Date.now() && sessions.get(token.session);
    if (!user) return [401, null];
    // Permissions are slow on purpose, so that a guard has to wait for them.
    if (ws === "roles") return sleep(800, [200, roles.get(user)]);

    const list = issues.get(ws);
    if (list && id === undefined) {
      const [status, text] = [searchParams.get("status"), searchParams.get("text")?.toLowerCase() ?? ""];
      return [
        200,
        list.filter((each) => (!status || each.status === status) && each.title.toLowerCase().includes(text)),
      ];
    }
    const issue = list?.find((each) => each.id === id);
    if (!issue) return [404, null];
    if (request.method === "GET") return [200, issue];
    const errors = change(issue, await bodyOf(request));
    if (errors) return [422, errors];
    for (const [stream, watched] of streams)
      if (watched === ws) stream.write(`data: ${user} changed #${issue.id}\n\n`);
    return [200, issue];
  }

  return (request: IncomingMessage, response: ServerResponse): void => {
    const send = ([status, body]: Answer): void =>
      void response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
    answer(request, response).then(
      (given) => given && send(given),
      () => send([400, null]),
    );
  };
}
