import { expect } from "chai";
import { useBrowser } from "../support/browser.js";
import { useServedTodos } from "../support/servedTodos.js";

describe("the todo sample in Chromium", () => {
  const browser = useBrowser();
  const todos = useServedTodos();

  async function open() {
    const watched = await browser.open(todos.url);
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
    const oldView = await page.getByRole("region", { name: "Work" }).elementHandle();
    todos.write(file, from, to);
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

  it("opens with a stored list that is none, and drops its notice when saving works again", async () => {
    const { page } = await open();
    await page.evaluate(() =>
      localStorage.setItem("modulist#list#home", '{"format":1,"version":1,"state":{"items":null}}'),
    );
    await page.reload();
    await page.getByRole("alert").getByText("could not be read").waitFor();
    await page.evaluate(() => {
      const { setItem } = Storage.prototype;
      Storage.prototype.setItem = () => {
        Storage.prototype.setItem = setItem;
        throw new Error("Full");
      };
    });
    await add(page, "Home", "Cook");
    await page.getByRole("alert").getByText("could not be saved").waitFor();
    await add(page, "Home", "Eat");
    await page.waitForFunction(() => localStorage.getItem("modulist#list#home").includes("Eat"));
    await page.getByRole("alert").waitFor({ state: "detached" });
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
    todos.write("filter/FilterBar.tsx", "<div ", "<div data-edited ");
    await page.locator("[data-edited]").waitFor();

    await edit(page, "list/model.ts", "done: false", "done: !text");
    await add(page, "Work", "Plan");
    expect(await itemsOf(page, "Work")).to.have.length(1);
    expect(await page.getByRole("radio", { name: "open" }).isChecked()).to.equal(true);
  });
});
