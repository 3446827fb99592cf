import { act, render, screen, within } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect } from "chai";
import { AppProvider, createApp, ModuleLoader } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { showFault } from "../../samples/todos/faults.js";
import { Page } from "../../samples/todos/page/index.js";
import released from "../fixtures/samples.v1.json" with { type: "json" };
import { useDom } from "../support/dom.js";

const KEY = "modulist#list#work";
const LEGACY_KEY = "todos.list#work";

describe("the todo sample", () => {
  useDom();
  const apps = [];
  afterEach(() => Promise.all(apps.splice(0).map((app) => app.dispose())));

  async function open(storage?) {
    const onError = (error, source) => showFault(app, error, source);
    const app = createApp({ modules: [Page], features: [persist.with({ storage })], onError });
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
  async function storedItems() {
    await act(() => apps.at(-1).feature(persist).flush());
    return JSON.parse(localStorage.getItem(KEY)).state.items;
  }
  const itemsOf = (name) =>
    within(screen.getByRole("region", { name }))
      .queryAllByRole("checkbox")
      .map((box) => box.parentElement.textContent);

  it("adds to one list only, and ignores a blank line", async () => {
    await open();
    await add(" Write ");
    await add("  ");
    expect([itemsOf("Work"), itemsOf("Home")]).to.eql([["Write"], []]);
    expect(await storedItems()).to.eql([{ id: 1, text: "Write", done: false }]);
  });

  it("opens what the first release stored", async () => {
    localStorage.setItem(LEGACY_KEY, released[LEGACY_KEY]);
    await open();
    expect(itemsOf("Work")).to.eql(["Plan", "Write"]);
    expect(await storedItems()).to.eql(JSON.parse(released[LEGACY_KEY]));
    expect(Object.keys(localStorage)).to.eql([KEY]);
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
    it(`leaves the stored text ${JSON.stringify(text)}, says so, and carries on`, async () => {
      localStorage.setItem(LEGACY_KEY, text);
      await open();
      await add("Write");
      expect(screen.getByRole("alert").textContent).to.include("could not be read").and.include(LEGACY_KEY);
      expect(await storedItems()).to.have.length(1);
      expect(localStorage.getItem(LEGACY_KEY)).to.equal(text);
    });
  }

  it("does not save over damaged text when there is no room for a copy", async () => {
    const text = "x".repeat(3_000_000);
    localStorage.setItem(KEY, text);
    await open();
    await add("Write");
    await act(() => apps[0].feature(persist).flush());
    expect(localStorage.getItem(KEY) === text).to.equal(true);
    expect(screen.getByRole("alert").textContent).to.include("changes are not stored");
  });

  it("works where the browser blocks storage", async () => {
    const deny = () => {
      throw new Error("Access is denied.");
    };
    await open({ getItem: deny, setItem: deny, removeItem: deny });
    await add("Write");
    expect(itemsOf("Work")).to.eql(["Write"]);
    expect(screen.getAllByRole("alert")[0].textContent).to.include("could not be saved");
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
