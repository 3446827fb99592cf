import { render, screen } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect } from "chai";
import { inject, keyed, lazy, Modulist, provideValue } from "redux-modulist";
import { testModule } from "redux-modulist/testing";
import { useDom } from "../support/dom.js";
import { Api, rejectionOf, Todos } from "./todos.js";

describe("testModule", () => {
  useDom();
  const fakes = [[Api, { list: async () => ["tea"] }]] as const;

  it("starts a module with a partial fake, and binds its actions and selectors", async () => {
    const t = await testModule(Todos, { fakes });
    await t.actions.fetchAll();
    expect(t.values.items).to.eql(["tea"]);
    expect(t.state).to.eql({ items: ["tea"] });
    expect(t.module).to.equal(t.app.get(Todos));
    await t.finish();
  });

  it("lists the actions in order, from init on, without thunks or the library's own", async () => {
    const Eager = inject([Todos], (todos) =>
      Modulist({
        name: "eager",
        lifecycle: () => ({ init: ({ dispatch }) => void dispatch(todos.actions.added("first")) }),
      }),
    );
    const t = await testModule(Eager, { fakes });
    await t.app.bind(Todos).actions.fetchAll();
    t.app.reset();
    expect(t.dispatched.map(({ type }) => type)).to.eql([
      "todos/added",
      "todos/fetchAll/pending",
      "todos/fetchAll/fulfilled",
    ]);
    expect(t.state).to.equal(undefined);
    await t.finish();
  });

  it("lists an action that the test's own middleware swallows", async () => {
    const t = await testModule(Todos, { fakes, middleware: (all) => all().concat(() => () => () => null) });
    t.actions.added("lost");
    expect(await t.waitForAction("todos/added")).to.include({ payload: "lost" });
    expect(t.state.items).to.eql([]);
    await t.finish();
  });

  it("lets fakes win over bindings, and passes on the options of createApp", async () => {
    const t = await testModule(Todos, {
      fakes,
      bindings: [provideValue(Api, { list: async () => ["real"] } as any)],
      preloadedState: { todos: { items: ["old"] } },
    });
    expect(t.values.items).to.eql(["old"]);
    await t.actions.fetchAll();
    expect(t.values.items).to.eql(["tea"]);
    await t.finish();
  });

  it("fakes a whole module, whose own dependencies are then not needed", async () => {
    const Count = inject([Todos], (todos) =>
      Modulist({ name: "count", selectors: () => ({ all: (root) => todos.selectors.items(root).length }) }),
    );
    const t = await testModule(Count, { fakes: [[Todos, { selectors: { items: () => ["a", "b"] } }]] });
    expect(t.values.all).to.equal(2);
    await t.finish();
  });

  it("starts keyed and lazy modules, and one with a lazy dependency", async () => {
    const Later = lazy("todos", async () => Todos);
    const Page = inject([Later], () => Modulist({ name: "page" }));
    for (const [ref, instance, state] of [
      [keyed(Todos, "a/b"), "todos#a%2Fb", { items: [] }],
      [Later, "todos", { items: [] }],
      [Page, "page", undefined],
    ] as any) {
      const t = await testModule(ref, { fakes });
      expect([t.module.instance, t.state, t.app.status(ref)]).to.eql([instance, state, "ready"]);
      await t.finish();
    }
  });

  it("renders the view with Testing Library", async () => {
    const t = await testModule(Todos, { fakes });
    render(<t.view />, { wrapper: t.wrapper });
    await userEvent.click(screen.getByRole("button", { name: "0 to do" }));
    expect(screen.getByRole("button").textContent).to.equal("1 to do");
    expect(t.dispatched).to.eql([{ type: "todos/added", payload: "milk" }]);
    await t.finish();
  });

  it("rejects with the reason when the module cannot start, and leaves nothing running", async () => {
    expect((await rejectionOf(testModule(Todos))).code).to.equal("MISSING_BINDING");
    let stops = 0;
    const Broken = () =>
      Modulist({
        name: "broken",
        lifecycle: () => ({ init: () => Promise.reject(new Error("no disk")), stop: () => void stops++ }),
      });
    expect((await rejectionOf(testModule(Broken))).message).to.include("no disk");
    expect(stops).to.equal(1);
  });

  for (const [what, ref, options, text] of [
    ["options that are no object", Todos, [], "an object of options"],
    ["one pair in place of a list", Todos, { fakes: [Api, {}] }, "a list of pairs"],
    ["bindings that are no list", Todos, { bindings: {} }, "bindings must be an array"],
    ["an onError", Todos, { onError() {} }, "expectError()"],
    ["a misspelt option", Todos, { fake: [] }, 'Did you mean "fakes"'],
    ["a timeout that is no number", Todos, { timeout: "1s" }, "milliseconds"],
    ["a service", () => ({ list() {} }), {}, "module"],
  ] as any) {
    it(`refuses ${what}`, async () => {
      const error = await rejectionOf(testModule(ref, options));
      expect(error.code).to.equal("BAD_ARGUMENT");
      expect(error.message).to.include(text);
    });
  }
});
