import { fork } from "node:child_process";
import { once } from "node:events";
import { expect } from "chai";
import { version } from "react";
import { Main, Site, snapshotOf } from "./hydrateSite.js";
import { gate, up } from "./parts.js";
import { useStage } from "./stage.js";

describe("a server's render of a page that makes its own app", () => {
  const { mount, shows, step, until } = useStage({ strict: true });
  let server;
  let logged = "";
  const answer = () =>
    new Promise((resolve, reject) => {
      const onExit = () => reject(new Error(logged));
      server.once("exit", onExit).once("message", (html) => (server.off("exit", onExit), resolve(html)));
    });

  before(async function () {
    this.timeout(60_000);
    server = fork(new URL("hydrateServer.tsx", import.meta.url), { silent: true });
    server.stderr.on("data", (text) => (logged += text));
    await answer();
  });

  after("the server ends by itself, and has logged nothing", async () => {
    server.disconnect();
    await once(server, "exit");
    expect(logged).to.equal("");
  });

  /** Checks the server's text, hydrates, and checks that React kept its elements. A streamed page hydrates late. */
  async function visit(props, served, shown) {
    server.send(props);
    const html = await answer();
    expect(html.replace(/<.*?>/g, "")).to.equal(served);
    const { Wait, open } = gate();
    let app;
    const mounting = mount(undefined, <Site {...props} Wait={Wait} onStart={(own) => (app = own)} />, html);
    const elements = [...document.querySelectorAll("p")];
    await mounting;
    await until(() => app);
    await step(() => up(app, Main));
    await step(open);
    await shows(shown);
    // Only what React has hydrated follows this.
    await step(() => app.reset());
    await shows(shown.replace(/\d/g, "0"));
    expect(elements.filter((element) => !element.isConnected)).to.eql([]);
  }

  for (const snapshot of [undefined, snapshotOf({ main: 1 })]) {
    // While it hydrates, React 18 cannot reliably wait outside a boundary.
    for (const isStreamed of version.startsWith("18.") ? [true] : [false, true]) {
      describe(`${snapshot ? "from a" : "with no"} snapshot, ${isStreamed ? "in" : "with no"} Suspense`, () => {
        // The click comes before a streamed page has applied its snapshot, and after any other has.
        const main = `main=${isStreamed ? 5 : 6}`;
        const outside = `main=${snapshot ? 1 : 0}`;
        for (const [page, title, served, shown = served] of [
          ["views", "views", "main=5late=6", `${main}late=6`],
          ["selectors", "plain selectors, also of a module that the render loads", "60"],
          ["slot", "a slot", "main=5item", `${main}item`],
          ["scope", "scopes", "main=5late=6", `${main}late=6`],
        ]) {
          it(`has the state of <Hydrate> in ${title}, and hydrates`, () =>
            visit({ page, snapshot, isStreamed }, outside + served + outside, main + shown + main));
        }
      });
    }
  }

  it("hydrates a scope that first uses its parent's module in the render, after that has changed", () =>
    visit(
      { page: "tracking", snapshot: snapshotOf({ main: 1 }), isStreamed: true },
      "main=1main=11main=1",
      "main=2main=22main=2",
    ));
});
