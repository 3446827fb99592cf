import { fork } from "node:child_process";
import { once } from "node:events";
import { expect } from "chai";
import { provideValue } from "redux-modulist";
import { click, holders } from "../react/parts.js";
import { Fetch, modules, Root } from "./site.js";
import { useRouterStage } from "./support.js";

/** Call inside a `describe`. The result asks the server for a page. */
function useServer(env = {}) {
  let server, port;
  let logged = "";

  before(async function () {
    this.timeout(60_000);
    server = fork(new URL("siteServer.tsx", import.meta.url), {
      silent: true,
      env: { ...process.env, ...env },
    });
    server.stderr.on("data", (text) => (logged += text));
    [{ port }] = await Promise.race([
      once(server, "message"),
      once(server, "exit").then(() => Promise.reject(new Error(logged))),
    ]);
  });

  after("the server ends by itself, and has logged nothing", async () => {
    server.disconnect();
    await once(server, "exit");
    expect(logged).to.equal("");
  });

  return async (path, headers = {}) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { headers });
    return { path, status: response.status, ...(await response.json()) };
  };
}

describe("routes on a server", () => {
  const { start, mount, at, go, shows, step, until } = useRouterStage({ strict: true });
  const request = useServer();

  /** Hydrates, and gives what the browser fetches and whether it has kept the server's elements. */
  async function hydrate({ path, html, snapshot }) {
    const fetched = [];
    const fetch = async (id) => (fetched.push(id), `${id} from the browser`);
    const app = await start({ modules, snapshot, bindings: [provideValue(Fetch, fetch)] });
    const mounting = mount(undefined, at(path, <Root app={app} />), html);
    const element = document.querySelector("p");
    await mounting;
    await until(
      () => !element.isConnected || Object.keys(element).some((key) => key.startsWith("__reactProps")),
    );
    await step();
    return { app, fetched, isKept: () => element.isConnected };
  }

  it("render with their module and data, which the browser does not fetch again until the next visit", async () => {
    const page = await request("/articles/caf%C3%A9?ref=a%20b");
    expect([page.status, page.fetched, page.snapshot.loaded]).to.eql([
      200,
      ["frame", "café"],
      ["article#café"],
    ]);
    const { app, fetched, isKept } = await hydrate(page);
    await shows("café from the server");
    expect([fetched, isKept()]).to.eql([[], true]);
    expect(holders(app).map(decodeURIComponent)).to.eql(["site:modules", "article#café:react"]);
    expect(JSON.stringify(app.store.getState())).not.to.include("place");

    await go("/");
    await shows("home");
    await until(() => !holders(app).join().includes("article"));
    await go(page.path);
    await shows("café from the browser");
  });

  it("render a page that only a lazy module lists", async () => {
    const { app, isKept } = await hydrate(await request("/admin/users"));
    await shows("users");
    expect(isKept()).to.equal(true);
    expect(holders(app)).to.eql(["site:modules", "admin:react"]);
  });

  for (const [path, status, text, retried] of [
    ["/articles/broken", 500, "500 no database", "broken from the browser"],
    ["/chunk", 500, "500 IMPORT_FAILED", "chunk"],
    ["/secret", 403, "403 Keep out", "403 Keep out"],
    ["/admin/nothing", 404, "404 No route matches.", "404 No route matches."],
  ]) {
    it(`answer ${path} with ${status} and an error view, which hydrates and can be retried`, async () => {
      const page = await request(path);
      expect(page.status).to.equal(status);
      expect(JSON.stringify(page.snapshot)).not.to.include("stack");
      const { fetched, isKept } = await hydrate(page);
      await shows(text);
      expect([fetched, isKept()]).to.eql([[], true]);
      await step(click);
      await shows(retried);
    });
  }

  it("tell of a redirect, which the browser follows if the server does not", async () => {
    const page = await request("/old");
    expect(page).to.include({ status: 301, redirect: "/" });
    await hydrate(page);
    await shows("home");
  });

  it("render the fallback without prepare, and the browser then enters", async () => {
    const page = await request("/articles/1", { unprepared: "yes" });
    expect([page.fetched, page.html.replace(/<.*?>/g, "")]).to.eql([[], "loading"]);
    const { fetched } = await hydrate(page);
    await shows("1 from the browser");
    expect(fetched).to.eql(["frame", "1"]);
  });

  it("enter in a browser that is at another address than the server was", async () => {
    const page = await request("/articles/1");
    const app = await start({
      modules,
      snapshot: page.snapshot,
      bindings: [provideValue(Fetch, async () => "new")],
    });
    await mount(undefined, at("/articles/1?fresh", <Root app={app} />));
    await shows("new");
  });
});

describe("routes on a production server", () => {
  const request = useServer({ NODE_ENV: "production" });

  it("keep the cause of a fault from the visitor, but not that of a refusal", async () => {
    const page = await request("/chunk");
    expect(JSON.stringify(page)).to.include("500 Unexpected server error.").and.not.include("no database");
    expect((await request("/secret")).html).to.include("403 Keep out");
  });
});
