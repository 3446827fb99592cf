import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Account } from "../services/model.js";
import { refuse } from "./http.js";

const DEMO_PASSWORD = "demo";
const demoAccounts: Account[] = [
  { username: "customer", label: "Demo customer", role: "customer" },
  { username: "admin", label: "Demo admin", role: "admin" },
];

const ATTRIBUTES = "Path=/; HttpOnly; SameSite=Lax";

const idOf = ({ headers }: IncomingMessage): string =>
  /(?:^|;\s*)shop-session=([\w-]+)/.exec(headers.cookie ?? "")?.[1] ?? "";

/** Who is signed in, by cookie. It is all in memory: a restart signs everyone out. */
export function createSessions() {
  const accounts = new Map<string, Account>();
  return {
    find: (request: IncomingMessage) => accounts.get(idOf(request)) ?? null,
    open({ username, password }: Record<string, unknown>, response: ServerResponse): Account {
      const account = demoAccounts.find((each) => each.username === username);
      if (!account || password !== DEMO_PASSWORD) refuse(401, "That user name and password do not match.");
      const id = randomUUID();
      accounts.set(id, account);
      response.setHeader("set-cookie", `shop-session=${id}; ${ATTRIBUTES}`);
      return account;
    },
    close(request: IncomingMessage, response: ServerResponse): null {
      accounts.delete(idOf(request));
      response.setHeader("set-cookie", `shop-session=; Max-Age=0; ${ATTRIBUTES}`);
      return null;
    },
  };
}
