import { fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { expect } from "chai";
import { gate, holders, up } from "./parts.js";
import { Late, Main, modules, Page, preloaded, Slow, slowImport } from "./site.js";
import { useStage } from "./stage.js";

const { JSDOM } = createRequire(import.meta.url)("jsdom");

const shell = (count, main = count) => `main=${main}late=${count}panel#a#b=${count}`;

describe("server rendering", () => {
  const { start, mount, shows, step, until, errors } = useStage({ strict: true });
  const reported = [];
  let server, port;
  let logged = "";

  before(async function () {
    this.timeout(60_000);
    server = fork(new URL("siteServer.tsx", import.meta.url), { silent: true });
    server.stderr.on("data", (text) => (logged += text));
    [{ port }] = await Promise.race([
      once(server, "message"),
      once(server, "exit").then(() => Promise.reject(new Error(logged))),
    ]);
    server.on("message", ({ code }) => reported.push(code));
  });

  after("the server ends by itself, and has logged nothing", async () => {
    server.disconnect();
    await once(server, "exit");
    expect(logged).to.equal("");
  });

  /** Fetches a page and runs its scripts, which put streamed parts in their places. */
  async function visit(page, onText = (_text) => {}) {
    const { body } = await fetch(
      `http://127.0.0.1:${port}/?page=${encodeURIComponent(JSON.stringify(page))}`,
    );
    let text = "";
    for await (const chunk of body.pipeThrough(new TextDecoderStream())) onText((text += chunk));
    const { window } = new JSDOM(text, { runScripts: "dangerously", pretendToBeVisual: true });
    const { root, snapshot } = window;
    await until(() => !root.querySelector("template"));
    const served = { ...page, text, html: root.innerHTML, snapshot: JSON.parse(snapshot.textContent) };
    window.close();
    return served;
  }

  /** Hydrates, and checks that React kept the server's elements. The extra part hydrates after `meanwhile`. */
  async function hydrate({ html, snapshot, extra }, text, meanwhile = (_app) => {}) {
    const { Wait, open } = gate();
    const app = await start({ modules, snapshot });
    const mounting = mount(app, <Page extra={extra} Wait={Wait} />, html);
    const elements = [...document.querySelectorAll("p")];
    await mounting;
    await until(() => holders(app).includes("late:react"));
    await step(() => meanwhile(app));
    await step(open);
    await shows(text);
    await step();
    expect(elements).to.not.be.empty;
    expect([elements.filter((element) => !element.isConnected).length, errors]).to.eql([0, []]);
    return app;
  }

  it("has the server's lazy and keyed modules loaded before the client hydrates", async () => {
    const { snapshot } = await visit({ by: "string", count: 5 });
    const app = await start({ modules, snapshot });
    expect(snapshot.loaded).to.eql(["late", "panel#a#b"]);
    expect(preloaded.map(app.status)).to.eql(["ready", "ready", "ready"]);
  });

  it("hydrates what renderToString gave, and goes on from there", async () => {
    await hydrate(await visit({ by: "string", count: 5 }), "main=5late=6panel#a#b=5", (app) => up(app, Late));
  });

  it("keeps interleaved requests apart", async () => {
    const pages = await Promise.all(
      [1, 2, 3].map((count) => visit({ by: "onShellReady", extra: "fetching", count })),
    );
    expect(pages.map(({ html }) => html.replace(/<.*?>/g, ""))).to.eql(
      [1, 2, 3].map((count) => `${shell(count)}fetching=7`),
    );
  });

  it("keeps state that would break a script as text", async () => {
    const count = "</script><script>document.body.remove()</script><!-- \u2028\u2029 &amp;";
    const served = await visit({ by: "string", count });
    expect(served.snapshot.state.late).to.eql({ count });
    await hydrate(served, shell(count));
  });

  it("has no mismatch when an action comes before a boundary hydrates", async () => {
    await hydrate(await visit({ by: "string", extra: "main", count: 1 }), `${shell(1, 2)}2main=2`, (app) =>
      up(app, Main),
    );
  });

  it("has no mismatch in a scope whose init dispatches and whose tracked state has moved on", async () => {
    await hydrate(
      await visit({ by: "string", extra: "scope", count: 1 }),
      `${shell(1, 2)}local=1main=2`,
      (app) => up(app, Main),
    );
  });

  it("streams the shell first and a slow module later, and hydrates both from a snapshot taken before", async () => {
    const served = await visit(
      { by: "onShellReady", extra: "slow", count: 3 },
      (text) => text.includes("pending") && server.send("import"),
    );
    expect(served.text).to.match(/late=3.*pending.*slow=0/s);
    const app = await hydrate(served, `${shell(3)}slow=0`);
    await until(() => app.status(Slow) === "loading");
    const element = document.querySelector("p:last-of-type");
    await step(slowImport.open);
    await until(() => app.has(Slow));
    await step(() => up(app, Slow));
    await shows(`${shell(3)}slow=1`);
    expect(element.isConnected).to.equal(true);
  });

  it("hydrates a module whose init fetched during the render, from a snapshot taken when all is ready", async () => {
    const served = await visit({ by: "onAllReady", extra: "fetching", count: 3 });
    expect(served.snapshot.state.fetching).to.eql({ count: 7 });
    const app = await hydrate(served, `${shell(3)}fetching=7`);
    await until(() => holders(app).includes("fetching:react"));
  });

  it("streams the error view for an import that fails", async () => {
    const { html } = await visit({ by: "onShellReady", extra: "broken", count: 0 });
    expect(html).to.include("sorry");
    await until(() => reported.length);
    expect(reported).to.eql(["IMPORT_FAILED"]);
  });
});
