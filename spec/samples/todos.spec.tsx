import { render, screen, within } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect } from "chai";
import { AppProvider, createApp, ModuleLoader, provideValue } from "redux-modulist";
import { Page } from "../../samples/todos/page/index.js";
import { createStorage, Storage } from "../../samples/todos/storage.js";
import { useDom } from "../support/dom.js";

const KEY = "todos.list#work";

describe("the todo sample", () => {
  useDom();
  const apps = [];
  afterEach(() => Promise.all(apps.splice(0).map((app) => app.dispose())));

  async function open(store = () => localStorage) {
    const app = createApp({ modules: [Page], bindings: [provideValue(Storage, createStorage(store))] });
    apps.push(app);
    await app.start();
    render(
      <AppProvider app={app}>
        <ModuleLoader module={Page} />
      </AppProvider>,
    );
    return app;
  }
  const add = (text) => userEvent.type(screen.getByLabelText("Add to Work"), `${text}{Enter}`);
  const itemsOf = (name) =>
    within(screen.getByRole("region", { name }))
      .queryAllByRole("checkbox")
      .map((box) => box.parentElement.textContent);

  it("adds to one list only, and ignores a blank line", async () => {
    await open();
    await add(" Write ");
    await add("  ");
    expect([itemsOf("Work"), itemsOf("Home")]).to.eql([["Write"], []]);
    expect(JSON.parse(localStorage.getItem(KEY))).to.eql([{ id: 1, text: "Write", done: false }]);
  });

  const twice = JSON.stringify(Array(2).fill({ id: 1, text: "a", done: false }));
  for (const text of [
    '[{"id":1,"text":"Wri',
    "",
    "null",
    "{}",
    "[null]",
    '[{"id":1,"text":{},"done":false}]',
    twice,
  ]) {
    it(`keeps a copy of the stored text ${JSON.stringify(text)}, says so, and carries on`, async () => {
      localStorage.setItem(KEY, text);
      await open();
      await add("Write");
      expect(screen.getByRole("alert").textContent).to.include(`${KEY}.damaged.1`);
      expect(localStorage.getItem(`${KEY}.damaged.1`)).to.equal(text);
      expect(JSON.parse(localStorage.getItem(KEY))).to.have.length(1);
    });
  }

  it("never overwrites an earlier copy, nor makes the same copy twice", async () => {
    localStorage.setItem(`${KEY}.damaged.1`, "older");
    localStorage.setItem(KEY, "newer");
    await open();
    await open();
    expect({ ...localStorage }).to.eql({
      [KEY]: "newer",
      [`${KEY}.damaged.1`]: "older",
      [`${KEY}.damaged.2`]: "newer",
    });
  });

  it("does not save over damaged text when there is no room for a copy", async () => {
    const text = "x".repeat(3_000_000);
    localStorage.setItem(KEY, text);
    await open();
    await add("Write");
    expect(localStorage.getItem(KEY) === text).to.equal(true);
    expect(screen.getByRole("alert").textContent).to.include("could not be saved");
  });

  it("works where the browser blocks storage", async () => {
    await open(() => {
      throw new Error("Access is denied.");
    });
    await add("Write");
    expect(itemsOf("Work")).to.eql(["Write"]);
    expect(screen.getByRole("alert").textContent).to.include("could not be saved");
  });

  it("has shortcuts that stay out of text fields and end with the app", async () => {
    const app = await open();
    await userEvent.keyboard("2{Control>}1{/Control}");
    await add("3");
    expect(app.store.getState().filter).to.eql({ show: "open" });
    await app.dispose();
    const seen = [];
    app.store.subscribe(() => seen.push("action"));
    await userEvent.tab();
    await userEvent.keyboard("3");
    expect(seen).to.eql([]);
  });
});
