import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { expect } from "chai";
import { readPhrases } from "../../bench/size/texts.js";
import { env, packOnce, root, run } from "../package/install.js";
import { useBrowser } from "../support/browser.js";

env.NEXT_TELEMETRY_DISABLED = "1";

const NEXT = "node_modules/next/dist/bin/next";

describe("the Next.js sample in Chromium", () => {
  const browser = useBrowser();
  let folder, server, url;
  let logged = "";

  before("install, build and serve a copy", async () => {
    folder = realpathSync(mkdtempSync(join(tmpdir(), "modulist-next-")));
    const filter = (path) => !["node_modules", ".next"].includes(basename(path));
    cpSync(join(root, "samples/next"), folder, { recursive: true, filter });
    run(
      folder,
      "npm",
      "install",
      "--no-save",
      "--ignore-scripts",
      "--prefer-offline",
      "--no-audit",
      "--no-fund",
      packOnce(),
    );
    run(folder, process.execPath, NEXT, "build");

    ({ server, url } = await serve("start"));
    server.stderr.on("data", (text) => (logged += text));
  });

  function serve(command: string): Promise<{ server: ChildProcess; url: string }> {
    const server = spawn(process.execPath, [NEXT, command, "--hostname", "127.0.0.1", "--port", "0"], {
      cwd: folder,
      env,
    });
    return new Promise((resolve, reject) => {
      let printed = "";
      server.stderr.on("data", (text) => (printed += text));
      server.once("exit", () => reject(new Error(printed)));
      server.stdout.on("data", (text) => {
        const found = /(http:\/\/127\.0\.0\.1:\d+).*Ready/s.exec((printed += text));
        if (found) resolve({ server, url: found[1] });
      });
    });
  }

  it("has no development text in what the browser gets", () => {
    const chunks = join(folder, ".next/static");
    const files = readdirSync(chunks, { recursive: true, encoding: "utf8" }).filter((name) =>
      name.endsWith(".js"),
    );
    const code = files.map((name) => readFileSync(join(chunks, name), "utf8")).join();
    expect(code).to.include("@modulist");
    expect(readPhrases().guarded.filter((text) => code.includes(text))).to.eql([]);
  });

  it("runs an edited reducer under `next dev`", async () => {
    const dev = await serve("dev");
    try {
      const { page, allow } = await browser.open();
      allow(/\[Fast Refresh\]/, /InvariantMiddleware took/);
      page.setDefaultTimeout(120_000);
      await page.goto(dev.url);
      await hydrated(page);
      const save = page.getByRole("button", { name: /^Save/ }).first();
      await save.click();
      await saved(page, 1);
      const file = join(folder, "modules/saved.ts");
      const edited = readFileSync(file, "utf8").replace(/state\.ids = .*/, "state.ids = Array(7).fill(id);");
      const isEdited = () => page.getByRole("status").getByText("7 saved").isVisible();
      // The server misses an edit that comes during its first build.
      for (let round = 0; round < 20 && !(await isEdited()); round++) {
        writeFileSync(file, `${edited}// ${round}\n`);
        await page.waitForTimeout(3000);
        await save.click();
      }
      await saved(page, 7);
    } finally {
      if (dev.server.kill()) await once(dev.server, "exit");
    }
  });

  after("the server has logged no fault", async () => {
    if (server?.kill()) await once(server, "exit");
    rmSync(folder, { recursive: true, force: true });
    expect(logged).to.equal("");
  });

  const titles = (page) => page.locator("li a").allTextContents();
  const heading = (page, name) => page.getByRole("heading", { name }).waitFor();
  const saved = (page, count) => page.getByRole("status").getByText(`${count} saved`).waitFor();

  /** React marks an element with its props when it has hydrated it. */
  const hydrated = (page) =>
    page.waitForFunction(() =>
      Object.keys(document.querySelector("select, textarea") ?? {}).some((key) =>
        key.startsWith("__reactProps"),
      ),
    );

  async function follow(page, link, title = link) {
    await page.getByRole("link", { name: link }).click();
    await heading(page, title);
  }

  /** `fetched` lists the documents, the data of pages and the API calls that the browser asks for. */
  async function open(path) {
    const { page } = await browser.open();
    const fetched = [];
    page.on("request", (request) => {
      const { pathname } = new URL(request.url());
      const isAsset = pathname.startsWith("/_next/") || pathname.endsWith(".svg");
      if (!isAsset && !request.headers()["next-router-prefetch"])
        fetched.push(`${request.resourceType()} ${pathname}`);
    });
    // If hydration fails, React replaces the server's elements.
    await page.addInitScript(() => {
      const removed = (globalThis.removed = []);
      new MutationObserver((changes) => {
        for (const { removedNodes } of changes)
          for (const node of removedNodes)
            if (/^(HEADER|MAIN|DIV|UL|LABEL)$/.test(node.nodeName) && node.textContent)
              removed.push(node.nodeName);
      }).observe(document, { childList: true, subtree: true });
    });
    await page.goto(url + path);
    await hydrated(page);
    return { page, fetched };
  }

  it("sends each page with its own data, for a browser with no scripts", async () => {
    const { page } = await browser.open(url, { javaScriptEnabled: false });
    expect(await titles(page)).to.have.length(4);
    await follow(page, "Splitting a store");
    expect(await page.locator("main").innerText())
      .to.include("10:30")
      .and.include("Your notes");
  });

  for (const [path, title] of [
    ["/", "Where state belongs"],
    ["/talks/offline", "A week offline"],
  ]) {
    it(`hydrates ${path} in place, and fetches nothing again`, async () => {
      const { page, fetched } = await open(path);
      await page.getByLabel(`Save ${title}`).click();
      await saved(page, 1);
      expect([await page.evaluate("removed"), fetched]).to.eql([[], [`document ${path}`]]);
    });
  }

  it("navigates with one request a page, whose dates are dates", async () => {
    const { page, fetched } = await open("/talks/state");
    await follow(page, "Next: Splitting a store", "Splitting a store");
    expect(await page.locator("time").getAttribute("datetime")).to.equal("2030-05-14T10:30:00.000Z");
    await follow(page, "Talks", "Agenda");
    expect(await page.locator("time").allTextContents()).to.eql(["09:00", "10:30", "13:00", "15:15"]);
    expect(fetched).to.eql(["document /talks/state", "fetch /talks/splitting", "fetch /"]);
  });

  it("goes back and forward to each page's data, with the client's changes and no request", async () => {
    const { page, fetched } = await open("/");
    await page.getByLabel("Room").selectOption("Studio");
    await follow(page, "Splitting a store");
    await page.getByLabel("Your notes").fill("Ask about keys");
    await page.getByLabel("Save Splitting a store").click();
    await follow(page, "Next: A week offline", "A week offline");
    expect(fetched.splice(0)).to.have.length(3);

    await page.goBack();
    await heading(page, "Splitting a store");
    await page.goBack();
    await heading(page, "Agenda");
    expect(await titles(page)).to.eql(["Splitting a store", "Tests without mocks"]);
    await page.goForward();
    await heading(page, "Splitting a store");
    expect(await page.getByLabel("Your notes").inputValue()).to.equal("Ask about keys");
    await saved(page, 1);
    expect(fetched).to.eql([]);
  });

  it("has what was stored after a reload of either page, and still hydrates in place", async () => {
    const { page } = await open("/");
    await page.getByLabel("Save A week offline").click();
    for (const go of [() => {}, () => follow(page, "A week offline")]) {
      await go();
      await page.reload();
      await saved(page, 1);
      await page.getByRole("button", { name: "Save A week offline", pressed: true }).waitFor();
      expect(await page.evaluate("removed")).to.eql([]);
    }
  });

  it("answers 404 for a talk that does not exist", async () => {
    expect((await fetch(`${url}/talks/none`)).status).to.equal(404);
  });
});
