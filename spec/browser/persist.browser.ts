import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import type { Page } from "playwright-core";
import { build, defaultClientConditions, preview, type InlineConfig, type PreviewServer } from "vite";
import { useBrowser } from "../support/browser.js";

// What persist/main.ts gives the page.
declare const app, faults, indexedKeys, countWrites, flush, add, linesOf, put, fieldsOf, starts;

describe("stored modules in Chromium", () => {
  const browser = useBrowser();
  let outDir: string;
  let server: PreviewServer;
  const config = (): InlineConfig => ({
    root: join(import.meta.dirname, "persist"),
    configFile: false,
    logLevel: "error",
    resolve: { conditions: ["modulist-source", ...defaultClientConditions] },
    build: { outDir, emptyOutDir: true },
    preview: { host: "127.0.0.1", port: 0 },
  });

  before("build and serve the page", async () => {
    outDir = mkdtempSync(join(tmpdir(), "persist-"));
    // Vite sets NODE_ENV in this process, and later suites need theirs.
    const { env } = process;
    const hadMode = "NODE_ENV" in env;
    await build(config());
    server = await preview(config());
    if (!hadMode) delete env.NODE_ENV;
  });

  after(async () => {
    await server?.close();
    rmSync(outDir, { recursive: true, force: true });
  });

  const started = async (page: Page) => (await page.waitForFunction(() => "linesOf" in window), page);
  const open = async (query = "") =>
    started((await browser.open(server.resolvedUrls!.local[0] + query)).page);
  const reload = async (page: Page) => (await page.reload(), started(page));
  async function openBeside(page: Page) {
    const [other] = await Promise.all([
      page.waitForEvent("popup"),
      page.evaluate(() => void window.open(location.href, "", "noopener")),
    ]);
    return started(other);
  }

  it("keep a change that was made just before a reload", async () => {
    const page = await open();
    const reloaded = page.waitForEvent("load");
    await page.evaluate(() => {
      add("cart", "mug");
      location.reload();
    });
    await reloaded;
    await started(page);
    expect(await page.evaluate(() => linesOf("cart"))).to.eql(["mug"]);
  });

  it("follow a change in another tab, with no echo", async () => {
    const first = await open();
    const second = await openBeside(first);
    await first.evaluate(() => add("cart", "mug"));
    await second.waitForFunction(() => linesOf("cart").length === 1);
    await second.evaluate(() => add("cart", "bowl"));
    await first.waitForFunction(() => linesOf("cart").length === 2);
    for (const tab of [first, second])
      expect(await tab.evaluate(() => flush().then(countWrites))).to.equal(1);
  });

  it("are signed out in both tabs, though the other one is busy writing", async () => {
    const first = await open();
    const second = await openBeside(first);
    await second.evaluate(() => {
      localStorage.setItem("other", "text");
      add("theme", "dark");
      add("cart", "mine");
      setInterval(() => linesOf("cart").length && (add("cart", "mine"), flush()), 1);
    });
    await first.waitForFunction(() => linesOf("cart").length > 5);
    await first.evaluate(() => app.reset({ except: ["theme"] }));
    for (const tab of [second, first]) {
      await tab.waitForFunction(() => !linesOf("cart").length && !localStorage.getItem("modulist#cart"));
      await tab.evaluate(() => flush());
    }
    await reload(first);
    expect(await first.evaluate(() => [linesOf("cart"), linesOf("theme"), localStorage.other])).to.eql([
      [],
      ["dark"],
      "text",
    ]);
  });

  it("follow the reset of a tab that has no entry to remove", async () => {
    const first = await open();
    const second = await openBeside(first);
    // State from a server is not written until it changes.
    await second.evaluate(() =>
      app.hydrate({ version: 1, state: { cart: { lines: ["mine"] } }, loaded: [] }),
    );
    await first.evaluate(() => app.reset());
    await second.waitForFunction(() => !linesOf("cart").length);
    expect(await first.evaluate(() => localStorage.length)).to.equal(0);
  });

  it("take a sign-out to the modules of another tab that are not stored", async () => {
    const first = await open();
    const second = await openBeside(first);
    await second.evaluate(() => (add("notes", "mine"), add("theme", "dark")));
    await first.evaluate(() => app.reset({ except: ["theme"] }));
    await second.waitForFunction(() => !linesOf("notes").length);
    expect(await second.evaluate(() => linesOf("theme"))).to.eql(["dark"]);
  });

  for (const [storage, query] of [
    ["localStorage", ""],
    ["IndexedDB", "?indexedDB"],
  ]) {
    it(`lose none of 20 pairs of simultaneous edits in ${storage}`, async () => {
      const first = await open(query);
      const tabs = [first, await openBeside(first)];
      const expected = {};
      for (let round = 0; round < 20; round++) {
        const at = Date.now() + 40;
        const edit = (tab: Page, index: number) => {
          const key = `tab ${index}, round ${round}`;
          expected[key] = true;
          return tab.evaluate(
            ([key, at]) => {
              while (Date.now() < Number(at));
              put(key);
              return flush();
            },
            [key, at],
          );
        };
        await Promise.all(tabs.map(edit));
      }
      for (const tab of tabs) await tab.waitForFunction(() => Object.keys(fieldsOf()).length === 40);
      for (const tab of tabs) await tab.evaluate(() => flush());
      expect(await (await reload(first)).evaluate(() => fieldsOf())).to.eql(expected);
    });

    it(`restart the other tab once at a sign-out in ${storage}, though it is busy writing`, async () => {
      const first = await open(query);
      const second = await openBeside(first);
      await second.evaluate(() => {
        for (const name of ["theme", "notes", "cart"]) add(name, "mine");
        setInterval(() => linesOf("cart").length && (add("cart", "mine"), flush()), 5);
      });
      await first.waitForFunction(() => linesOf("cart").length > 5);
      await first.evaluate(() => app.restart({ except: ["theme"] }));
      await second.waitForFunction(() => starts() === 2);
      const seen = () =>
        flush().then(() => [...["cart", "notes", "theme"].map((name) => linesOf(name).length), faults]);
      expect([await second.evaluate(seen), await second.evaluate(() => starts())]).to.eql([[0, 0, 1, []], 2]);
      expect(await (await reload(first)).evaluate(seen)).to.eql([0, 0, 1, []]);
    });
  }

  it("run on when localStorage is full", async () => {
    const page = await open();
    const seen = await page.evaluate(async () => {
      add("cart", "mug");
      await flush();
      add("cart", "x".repeat(6_000_000));
      await flush();
      return [linesOf("cart").length, faults];
    });
    expect(seen).to.eql([2, ["QuotaExceededError"]]);
    expect(await (await reload(page)).evaluate(() => linesOf("cart"))).to.eql(["mug"]);
  });

  it("keep a Date in IndexedDB, where a reset also finds a module that is not loaded", async () => {
    const page = await open("?indexedDB");
    await page.evaluate(async () => {
      await app.load("drafts");
      add("drafts", "mine");
      add("cart", new Date(5));
      await flush();
    });
    await reload(page);
    expect(await page.evaluate(() => [linesOf("cart")[0].getTime(), localStorage.length])).to.eql([5, 0]);
    expect(await page.evaluate(() => indexedKeys())).to.include("modulist#drafts");
    expect(await page.evaluate(() => (app.reset(), flush().then(() => indexedKeys())))).to.eql([]);
    expect(await page.evaluate(() => faults)).to.eql([]);
  });
});
