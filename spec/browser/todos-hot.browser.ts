import { expect } from "chai";
import { build } from "vite";
import { useBrowser } from "../support/browser.js";
import { useServedTodos } from "../support/servedTodos.js";

describe("editing the todo sample while Vite runs", () => {
  const browser = useBrowser();
  const todos = useServedTodos();

  /** Opens the page, and types a draft, which a reload would lose. */
  async function open() {
    const watched = await browser.open();
    // For the first visit, Vite compiles the whole library.
    await watched.page.goto(todos.url, { timeout: 60_000 });
    await watched.page.getByLabel("Add to Home").fill("half a thought");
    return watched;
  }
  const draftIn = (page, list) => page.getByLabel(`Add to ${list}`).inputValue();

  async function edit(page, ...change) {
    const oldView = await page.getByLabel("Add to Work").elementHandle();
    todos.write(...change);
    await page.waitForFunction((element) => !element.isConnected, oldView);
  }

  it("gives a key that is added to initialState its default, and keeps the other keys", async () => {
    const { page } = await open();
    await edit(
      page,
      "adder/index.ts",
      'initialState: { draft: "" }',
      'initialState: { draft: "", hint: "more" }',
    );
    await edit(page, "adder/index.ts", '=> ({ draft: "" })', "=> ({ ..._state, draft: _state.hint })");
    await page.getByLabel("Add to Work").focus();
    await page.keyboard.type("Plan\n");
    expect([await draftIn(page, "Work"), await draftIn(page, "Home")]).to.eql(["more", "half a thought"]);
  });

  it("takes the edit that follows a version which threw", async () => {
    const { page, allow } = await open();
    allow("slip is not defined", "Failed to reload");
    const failed = page.waitForEvent("console", (message) => message.text().includes("Failed to reload"));
    todos.write("adder/index.ts", "export const Adder", "slip();\nexport const Adder");
    await failed;
    await edit(page, "adder/index.ts", "slip();\n", "");
    expect(await draftIn(page, "Home")).to.equal("half a thought");
  });

  it("reloads the page if the app has no hot option", async () => {
    todos.write("main.tsx", "hot: true", "hot: false");
    const { page } = await open();
    const reloaded = page.waitForEvent("load");
    todos.write("filter/index.ts", '{ show: "all" }', '{ show: "done" }');
    await reloaded;
    expect(await page.getByRole("radio", { name: "done" }).isChecked()).to.equal(true);
  });

  it("leaves nothing of it in a production build", async () => {
    const { configFile, root } = todos;
    const mode = process.env.NODE_ENV;
    // The server has set this to "development", and a build would go by it.
    process.env.NODE_ENV = "production";
    const { output } = await build({ configFile, root, logLevel: "error", build: { write: false } }).finally(
      () => (process.env.NODE_ENV = mode),
    );
    const files = Object.entries(output[0].modules).filter(([, { renderedLength }]) => renderedLength);
    const swapFiles = files.flatMap(([id]) => /lib\/app\/swap\/(\w+)/.exec(id)?.[1] ?? []);
    expect(swapFiles).to.include("replace").and.not.include("vite").and.not.include("hot");
  });
});
