import { expect } from "chai";
import { optional, own, provide, provideValue, token } from "redux-modulist";
import { counter, failure, labels, throwing, useApps } from "./support.js";

describe("app.graph", () => {
  const { create, start, faults } = useApps();

  it("describes instances and edges as plain JSON", async () => {
    const [Url, Extra] = [token("Url"), counter("extra")];
    const Api = () => ({});
    const Page = counter("shop.page", [Url, Api, own(counter("form")), optional(Extra)]);
    const modules = [Extra, Page, counter("off", [], { enabled: false })];
    const app = await start({ modules, bindings: [provideValue(Url, "/api")] });
    await app.load(Page);
    const graph = app.graph();
    const byLabel = Object.fromEntries(graph.instances.map((each) => [each.label, each]));
    const page = byLabel["shop.page"];
    expect(JSON.parse(JSON.stringify(graph))).to.eql(graph);
    expect(page).to.deep.include({
      type: "module",
      status: "ready",
      kinds: ["model"],
      holders: ["modules", "load"],
      statePath: ["shop", "page"],
    });
    expect(page.startTime).to.be.a("number");
    expect([byLabel.Url.type, byLabel.Api.type, byLabel.off.status]).to.eql(["value", "service", "disabled"]);
    const labelOf = (id) => graph.instances.find((each) => each.id === id).label;
    expect(graph.edges.map(({ from, type, to }) => `${labelOf(from)} ${type} ${labelOf(to)}`)).to.eql([
      "shop.page required Url",
      "shop.page required Api",
      "shop.page own form#shop.page",
      "shop.page optional extra",
    ]);
    expect(app.container.get(page.id).value).to.equal(app.get(Page));
  });

  it("gains a service when get() first asks for its token, but never a module", async () => {
    const [Api, Page] = [token("Api"), token("Page")];
    const app = create({ bindings: [provide(Api, () => ({})), provide(Page, counter("page"))] });
    expect(app.get(Api)).to.equal(app.get(Api));
    expect((await failure(() => app.get(Page))).code).to.equal("NOT_LOADED");
    expect(app.graph().instances.map(({ holders }) => holders)).to.eql([["get"]]);
  });

  it("shows a service that get() made in a running app as ready", async () => {
    const Api = token("Api");
    const app = await start({ bindings: [provide(Api, () => ({}))] });
    app.get(Api);
    expect([app.status(Api), app.graph().instances[0].status]).to.eql(["ready", "ready"]);
  });

  it("gains nothing when get() asks for an unbound token, which the error says", async () => {
    const app = create();
    const { code, problem } = await failure(() => app.get(token("Api")));
    expect([code, problem, labels(app)]).to.eql(["MISSING_BINDING", "Nothing is bound to Api.", []]);
  });

  it("tells listeners of each change until they leave, whatever another one throws", async () => {
    const app = await start();
    const seen = [];
    const leaveBad = app.onGraphChange(throwing("listener"));
    const leave = app.onGraphChange(() => seen.push(labels(app)));
    const { release } = await app.load(counter("a"));
    leaveBad();
    release();
    leave();
    await app.load(counter("b"));
    expect([seen, faults().length]).to.eql([[["a"], []], 1]);
  });
});
