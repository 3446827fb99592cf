import { expect } from "chai";
import { fork, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { products } from "../../../samples/shop/server/products.js";
import { createApi } from "../../../samples/shop/services/api.js";
import { slowMachine } from "../../support/console.js";

export const shopFolder = join(import.meta.dirname, "../../../samples/shop");

export const product = (id: string) => products.find((each) => each.id === id)!;
export const mug = product("morning-mug");
export const address = { name: "Demo customer", street: "1 Sample Street", city: "Town", postcode: "1000" };

/** Text that would run, or end its element, if it were written into HTML as it is. */
export const markup = `</script></title>"><img src=x onerror=alert(1)><!--`;

/** Call inside a `describe`: the shop's real server from its source, with fresh stock for each test. */
export function useServer() {
  let child: ChildProcess;
  let server: { origin: string; logged: string[] };
  async function ask(command: string) {
    child.send(command);
    [server] = await once(child, "message");
  }

  before("fork the shop", async function () {
    this.timeout(60_000);
    child = fork(join(import.meta.dirname, "serverProcess.ts"));
    await once(child, "message");
  });
  beforeEach("start the shop", () => ask("start"));
  afterEach("stop the shop", async () => {
    await ask("stop");
    expect(server.logged.filter((message) => !slowMachine.test(message))).to.eql([]);
  });
  after("end the process", () => child.kill());

  const request = (path: string, init?: RequestInit) => fetch(server.origin + path, init);
  const post = (path: string, body: string, cookie = "") =>
    request(path, { method: "POST", body, headers: { "content-type": "application/json", cookie } });

  return {
    origin: () => server.origin,
    request,
    post,
    async signIn(username: string) {
      const answer = await post("/api/session", JSON.stringify({ username, password: "demo" }));
      const cookie = answer.headers.get("set-cookie")!.split(";")[0]!;
      return { cookie, api: createApi(server.origin, { cookie }) };
    },
  };
}

/** A copy of the shop's source. It lies inside the repository, so that it finds the library and its packages. */
export function copyShop() {
  mkdirSync(join(shopFolder, "dist"), { recursive: true });
  const folder = mkdtempSync(join(shopFolder, "dist/copy-"));
  for (const name of readdirSync(shopFolder).filter((each) => each !== "dist")) {
    cpSync(join(shopFolder, name), join(folder, name), { recursive: true });
  }
  return { folder, remove: () => rmSync(folder, { recursive: true, force: true }) };
}

/** Runs a script that serves the shop, on a free port, and waits for the address that it prints. */
export async function runShop(script: string, env: Record<string, string> = {}) {
  const child = spawn(process.execPath, [script], {
    env: { ...process.env, PORT: "0", SHOP_FLAGS: undefined, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "exit");
  for await (const line of createInterface(child.stdout)) {
    const origin = /http:\/\/\S+/.exec(line)?.[0];
    if (origin) return { origin, stop: async () => void (child.kill(), await ended) };
  }
  throw new Error(`${script} ended without printing an address.`);
}
