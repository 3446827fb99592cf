import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect } from "chai";
import { createServer } from "vite";
import { useBrowser } from "../support/browser.js";

describe("the todo sample in Chromium", () => {
  const browser = useBrowser();
  let folder, root, server, url;

  // Vite serves a copy, which the specs may edit.
  before(async () => {
    // A build in an earlier suite leaves this at "production", where nothing is swapped.
    process.env.NODE_ENV = "development";
    folder = realpathSync(mkdtempSync(join(tmpdir(), "todos-")));
    root = join(folder, "todos");
    cpSync("samples/todos", root, { recursive: true });
    symlinkSync(resolve("node_modules"), join(folder, "node_modules"), "junction");
    server = await createServer({
      configFile: resolve("samples/todos/vite.config.ts"),
      root,
      cacheDir: join(folder, ".vite"),
      logLevel: "error",
      server: { host: "127.0.0.1", port: 0, watch: { ignored: [resolve("lib/**")] } },
    });
    await server.listen();
    [url] = server.resolvedUrls.local;
  });

  after(async () => {
    await server?.close();
    rmSync(folder, { recursive: true, force: true });
  });

  async function open() {
    const watched = await browser.open(url);
    await watched.page.getByLabel("Add to Work").waitFor();
    return watched;
  }
  const itemsOf = (page, name) => page.getByRole("region", { name }).locator("li span").allTextContents();
  const focused = (page) =>
    page.evaluate(() => (document.activeElement.closest("label") ?? document.activeElement).textContent);
  async function press(page, ...keys) {
    for (const key of keys) await page.keyboard.press(key);
  }
  async function add(page, list, text) {
    await page.getByLabel(`Add to ${list}`).focus();
    await page.keyboard.type(`${text}\n`);
  }

  /** Edits the copy, and waits until the page has swapped the module and rendered the new one. */
  async function edit(page, file, from, to) {
    const path = join(root, file);
    const source = readFileSync(path, "utf8");
    expect(source).to.include(from);
    const oldView = await page.getByRole("region", { name: "Work" }).elementHandle();
    writeFileSync(path, source.replace(from, to));
    await page.waitForFunction((element) => !element.isConnected, oldView);
  }

  it("is usable by keyboard alone", async () => {
    const { page } = await open();
    await press(page, "Tab", "Tab");
    await page.keyboard.type("Plan\nWrite\nShip\n");
    await press(page, "Tab", "Tab", "Space", "2");
    expect(await itemsOf(page, "Work")).to.eql(["Write", "Ship"]);
    await press(page, "1");

    await page.getByLabel("Add to Work").focus();
    await press(page, "Tab", "Tab", "Tab", "Tab", "Tab", "Enter");
    expect(await itemsOf(page, "Work")).to.eql(["Plan", "Ship"]);
    expect(await focused(page)).to.equal("Ship");

    await press(page, "Tab", "Tab", "Enter");
    expect(await itemsOf(page, "Work")).to.eql(["Ship"]);
    expect(await focused(page)).to.equal("Work");

    await press(page, "Tab", "Tab", "Tab", "Tab", "Tab");
    await page.keyboard.type("<b>Cook</b> 2 eggs\n");
    expect(await itemsOf(page, "Home")).to.eql(["<b>Cook</b> 2 eggs"]);
  });

  it("filters both lists with the arrow keys, and keeps the focus when a ticked row leaves", async () => {
    const { page } = await open();
    await press(page, "Tab", "ArrowRight");
    await add(page, "Home", "Cook");
    await add(page, "Work", "Plan\nWrite");
    await press(page, "Tab", "Tab", "Space");
    expect(await focused(page)).to.equal("Write");
    await press(page, "3");
    expect([await itemsOf(page, "Work"), await itemsOf(page, "Home")]).to.eql([["Plan"], []]);
  });

  it("keeps the lists over a reload, and sets damaged text aside", async () => {
    const { page } = await open();
    await add(page, "Work", "Plan");
    await page.evaluate(() => localStorage.setItem("modulist#list#home", '[{"id":1,"te'));
    await page.reload();
    expect(await page.getByRole("alert").textContent()).to.include("could not be read");
    await add(page, "Home", "Cook");
    expect([await itemsOf(page, "Work"), await itemsOf(page, "Home")]).to.eql([["Plan"], ["Cook"]]);
    expect(await page.evaluate(() => localStorage.getItem("modulist#.copy/1/list#home"))).to.equal(
      '[{"id":1,"te',
    );
  });

  it("swaps an edited reducer into the open page, again and again, and keeps the state", async () => {
    const { page } = await open();
    await press(page, "2");
    await add(page, "Work", "Plan");
    await page.getByLabel("Add to Home").fill("half a thought");
    // What is still there afterwards can then only have come from the store.
    await page.evaluate(() => localStorage.clear());
    let loads = 0;
    page.on("load", () => loads++);

    await edit(page, "list/model.ts", "{ id, text, done", "{ id, text: text.toUpperCase(), done");
    await add(page, "Work", "Write");
    await edit(page, "adder/index.ts", '=> ({ draft: "" })', '=> ({ draft: "next" })');
    await edit(page, "list/model.ts", "text.toUpperCase()", "`${text}!`");
    await add(page, "Work", "Ship");

    expect(await itemsOf(page, "Work")).to.eql(["Plan", "WRITE", "Ship!"]);
    expect(await page.getByLabel("Add to Work").inputValue()).to.equal("next");
    expect(await page.getByLabel("Add to Home").inputValue()).to.equal("half a thought");
    expect(await page.getByRole("radio", { name: "open" }).isChecked()).to.equal(true);
    expect(loads).to.equal(0);
  });

  it("swaps a module whose dependency was run again because its view was edited", async () => {
    const { page } = await open();
    await press(page, "2");
    const view = join(root, "filter/FilterBar.tsx");
    writeFileSync(view, readFileSync(view, "utf8").replace("<div ", "<div data-edited "));
    await page.locator("[data-edited]").waitFor();

    await edit(page, "list/model.ts", "done: false", "done: !text");
    await add(page, "Work", "Plan");
    expect(await itemsOf(page, "Work")).to.have.length(1);
    expect(await page.getByRole("radio", { name: "open" }).isChecked()).to.equal(true);
  });
});
