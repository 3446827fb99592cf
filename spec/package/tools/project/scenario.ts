// Uses nothing of Node or of a test runner, so that any engine can run it.
import { createApp, inject, keyed, lazy, Modulist, provideValue } from "redux-modulist";
import { toMermaid } from "redux-modulist/inspector";
import { testModule } from "redux-modulist/testing";
import { entries } from "./entries.js";
import { Api, api, Form, Search, Todos } from "./modules.js";

function check(what: string, actual: unknown, expected: unknown): void {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`${what}: expected ${wanted}, got ${got}`);
}

export async function scenario(): Promise<string> {
  for (const [name, entry] of Object.entries(entries)) {
    check(`${name} has exports`, Object.keys(entry).length > 0, true);
  }

  const bindings = [provideValue(Api, api)];
  const app = createApp({ modules: [Todos, Search, Form], bindings });
  await app.start();
  const [todos, search, form] = [app.bind(Todos), app.bind(Search), app.bind(Form)];
  void todos.actions.fetchAll();
  search.actions.setQuery("tea");
  form.actions.setText("Hello");
  await app.settle();
  check("an effect", todos.values.items, ["tea", "milk"]);
  check("a saga", search.values.result, "Found tea");
  check("a logic", form.values.saved, true);
  check("the graph", toMermaid(app.graph()).includes("shop.todos"), true);

  const Row = inject([Todos], () =>
    Modulist({ name: "row", model: Modulist.model({ initialState: { n: 0 } }) }),
  );
  for (const ref of [keyed(Row, "a"), lazy("row", () => Promise.resolve(Row))]) {
    const { release } = await app.load(ref);
    check("a load", app.has(ref), true);
    await release();
    check("a release", app.has(ref), false);
  }

  const copy = createApp({ modules: [Todos, Search, Form], bindings, snapshot: app.snapshot() });
  await app.reset();
  check("a reset", todos.values.items, []);
  check("a snapshot", copy.bind(Todos).values.items, ["tea", "milk"]);
  await Promise.all([app.dispose(), copy.dispose()]);

  const cause = new Error("no disk");
  const Broken = () => {
    throw cause;
  };
  const failure = await testModule(Broken).catch((error) => error);
  check("an error", [failure.name, failure.cause === cause], ["ModulistError", true]);

  const t = await testModule(Todos, { fakes: [[Api, { list: () => Promise.resolve(["fake"]) }]] });
  void t.actions.fetchAll();
  check("a module test", await t.waitForState(({ items }) => items.length), { items: ["fake"] });
  await t.finish();
  return "The scenario passed.";
}
