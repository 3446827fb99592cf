import { expect } from "chai";
import fc from "fast-check";
import { inject as injectId, injectable } from "inversify";
import {
  inject,
  instanceKey,
  keyed,
  lazy,
  optional,
  own,
  param,
  provide,
  service,
  serviceId,
  token,
} from "redux-modulist";
import { testModule } from "redux-modulist/testing";
import { add, counter, countOf, failure, labels, useApps } from "../app/support.js";
import { useCleanConsole } from "../support/console.js";

describe("params", () => {
  const { expectConsole } = useCleanConsole();
  const { start, create, faults } = useApps();
  const Workspace = counter("workspace", [param("ws")]);
  const Board = counter("board", [Workspace]);
  const Widget = counter("widget", [Board, param("id")]);
  const w1 = keyed(Widget, { ws: "acme", id: "w1", other: "ignored" });

  it("warn of a module that has half moved from instanceKey", async () => {
    expectConsole('its key is the value of param("ws")', "its key is made of the values of several params");
    const Half = counter("half", [Workspace, instanceKey]);
    const Tile = counter("tile", [keyed(Workspace, instanceKey), param("ws"), param("id")]);
    await start({ modules: [keyed(Half, "a"), keyed(Tile, { ws: "a", id: "1" })] });
  });

  it("give a module one instance for each set of the values that it needs", async () => {
    const app = await start();
    await app.load([w1, keyed(Widget, { id: "a&b", ws: "acme" })]);
    expect(labels(app)).to.eql([
      "workspace#acme",
      "board#acme",
      "widget#id=w1&ws=acme",
      "widget#id=a%2526b&ws=acme",
    ]);
    expect(app.get<any>(keyed(Widget, { id: "a&b", ws: "acme" })).key).to.equal("id=a%26b&ws=acme");
    expect(app.get(keyed(Workspace, "acme"))).to.equal(app.get(keyed(Workspace, { ws: "acme" })));
  });

  it("name a missing one and its path, before any factory runs", async () => {
    let runs = 0;
    const app = await start();
    const error = await failure(app.load(keyed(counter("top", [() => runs++, Widget]), { id: "w1" })));
    expect([error.code, runs, faults().length]).to.eql(["MISSING_BINDING", 0, 1]);
    expect(error.message.split("\n")[0]).to.include('"ws"');
  });

  it("reach services and classes, through lazy, optional, own and tokens", async () => {
    const Api = service(
      inject([param("ws")], (ws) => ({ ws })),
      { name: "api" },
    );
    @injectable()
    class Client {
      constructor(@injectId(serviceId(param("ws"))) readonly ws) {}
    }
    const API = token("API");
    const needs = [
      API,
      Client,
      own(counter("form", [Workspace])),
      optional(Workspace),
      keyed(Workspace, { ws: "demo" }),
    ];
    let seen;
    const Page = counter(
      "page",
      needs,
      (api, client, form, workspace, demo) => (
        (seen = [api.ws, client.ws, form.instance, workspace.key, demo.key]),
        {}
      ),
    );
    const app = await start({ bindings: [provide(API, Api)] });
    await app.load(
      keyed(
        lazy("page", async () => Page),
        { ws: "a" },
      ),
    );
    expect([seen, labels(app).includes("api#a")]).to.eql([["a", "a", "form#page#a", "a", "demo"], true]);
  });

  it("open state that instanceKey has stored", async () => {
    const before = await start({ modules: [keyed(counter("workspace", [instanceKey]), "acme")] });
    add(before, "workspace#acme", 5);
    const after = await start({ modules: [keyed(Board, { ws: "acme" })], snapshot: before.snapshot() });
    expect(countOf(after, keyed(Workspace, { ws: "acme" }))).to.equal(5);
  });

  it("bring a lazy instance back from a snapshot", async () => {
    const Late = lazy("widget", async () => Widget);
    const server = await start({ modules: [Late] });
    await server.load(keyed(Late, { ws: "a b", id: "&" }));
    add(server, keyed(Late, { ws: "a b", id: "&" }), 2);
    const browser = await start({ modules: [Late], snapshot: server.snapshot() });
    expect([labels(browser), countOf(browser, keyed(Late, { id: "&", ws: "a b" }))]).to.eql([
      labels(server),
      2,
    ]);
  });

  it("share a parent's instance with a child app, and keep state through a hot swap and a reset of another", async () => {
    const app = await start({ modules: [keyed(Board, { ws: "acme" }), keyed(Board, { ws: "other" })] });
    const child = app.child({ modules: [w1] });
    for (const ws of ["acme", "other"]) add(app, keyed(Workspace, { ws }));
    await app.replace(Workspace, counter("workspace", [param("ws")]));
    app.reset({ only: [keyed(Workspace, { ws: "other" })] });
    expect(app.store.getState()["workspace#"]).to.eql({ acme: { count: 1 }, other: { count: 0 } });
    expect(child.get(keyed(Board, { ws: "acme" }))).to.equal(app.get(keyed(Board, "acme")));
  });

  it("work in testModule", async () => {
    const test = await testModule<any>(w1);
    expect(test.module.instance).to.equal("widget#id=w1&ws=acme");
    await test.finish();
  });

  it("call for exactly the instances that are there, for any graph and any loads", async function () {
    this.timeout(60_000);
    const NAMES = ["a", "b", "c"];
    const value = fc.constantFrom("", "x", "a=1&b", "#/%");
    const fixed = fc.dictionary(fc.constantFrom(...NAMES), value, { maxKeys: 1, noNullPrototype: true });
    const node = fc.record({
      own: fc.subarray(NAMES),
      edges: fc.array(fc.tuple(fc.nat(), fixed), { maxLength: 3 }),
    });
    const load = fc.record({
      at: fc.nat(),
      values: fc.record({ a: value, b: value, c: value }),
      isReleased: fc.boolean(),
    });

    async function holds(nodes, loads) {
      const edgesOf = (at): [number, object][] =>
        at ? nodes[at].edges.map(([to, values]) => [to % at, values]) : [];
      const needsOf = (at) =>
        [
          ...new Set([
            ...nodes[at].own,
            ...edgesOf(at).flatMap(([to, values]) => needsOf(to).filter((name) => !(name in values))),
          ]),
        ].sort();
      function expected(at, values) {
        const pairs = needsOf(at).map((name) => [name, values[name]]);
        const key = pairs.length > 1 ? String(new URLSearchParams(pairs)) : pairs[0]?.[1];
        return [`m${at} ${key}`, ...edgesOf(at).flatMap(([to, own]) => expected(to, { ...values, ...own }))];
      }
      const factories = [];
      for (const [at, { own }] of nodes.entries())
        factories.push(
          counter(`m${at}`, [
            ...own.map((name) => param(name)),
            ...edgesOf(at).map(([to, values]) => keyed(factories[to], values)),
          ]),
        );

      const app = create();
      const held = [];
      for (const { at, values } of loads)
        held.push(await app.load(keyed(factories[at % nodes.length], values)));
      loads.forEach(({ isReleased }, at) => isReleased && held[at].release());
      const wanted = loads.flatMap(({ at, values, isReleased }) =>
        isReleased ? [] : expected(at % nodes.length, values),
      );
      const there = labels(app)
        .map((label) => app.get<any>(label))
        .map(
          ({ name, key }) =>
            `${name} ${needsOf(Number(name.slice(1))).length > 1 ? new URLSearchParams(key) : key}`,
        );
      expect(there).to.have.members([...new Set(wanted)]);
    }
    await fc.assert(
      fc.asyncProperty(
        fc.array(node, { minLength: 1, maxLength: 6 }),
        fc.array(load, { maxLength: 6 }),
        holds,
      ),
      {
        seed: 7,
        numRuns: 300,
      },
    );
  });
});
