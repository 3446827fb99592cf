import { expect } from "chai";
import fc from "fast-check";
import { createApp, inject, keyed, optional, own, provideValue, token, Modulist } from "redux-modulist";
import { toMermaid } from "redux-modulist/inspector";
import { holding } from "./apps.js";

describe("toMermaid", () => {
  const labelOf = (label: string) => {
    const instances = [{ id: label, label, type: "module", status: "ready" }] as any;
    return /^flowchart LR\n {2}n0\["(.*)"\]\n$/.exec(toMermaid({ instances, edges: [] }))![1];
  };

  it("draws modules, values, a status worth noting and each type of edge", () => {
    const [Api, Log] = [token("Api"), holding("log", {})];
    const Cart = holding("shop.cart", {}, [Api, optional(Log), own(holding("form", {}))]);
    const Off = () => Modulist({ name: "off", enabled: false });
    const app = createApp({ modules: [Log, Cart, Off], bindings: [provideValue(Api, 1)] });
    expect(toMermaid(app.graph()).trim().split("\n  ")).to.eql([
      "flowchart LR",
      'n0["log"]',
      'n1(["Api"])',
      'n2["form#35;shop.cart"]',
      'n3["shop.cart"]',
      'n4["off is disabled"]',
      "n3 --> n1",
      "n3 -.->|optional| n0",
      "n3 ==>|own| n2",
    ]);
  });

  it("keeps a key from users' data on its own line", () => {
    const app = createApp({ modules: [keyed(holding("a", {}), '"]\nend\nclick n0 call x()')] });
    expect(toMermaid(app.graph()).trim().split("\n")).to.have.length(2);
  });

  it("writes any name as letters, digits and character codes that spell it again", () => {
    const part = fc.oneof(fc.string(), fc.string({ unit: "grapheme" }), fc.constantFrom("\n", "%%", "#35;"));
    const property = fc.property(fc.array(part), (parts) => {
      const name = parts.join("") || "x";
      expect(labelOf(name)).to.match(/^([\p{L}\p{N}. -]|#\d+;)+$/u);
      expect(labelOf(name).replace(/#(\d+);/g, (_, code) => String.fromCodePoint(+code))).to.equal(name);
    });
    fc.assert(property, { seed: 1 });
  });

  it("breaks up what Mermaid acts on even inside quotes, and never writes an empty label", () => {
    expect(["direction TB", "www.a.b", ""].map(labelOf)).to.eql(["direction#32;TB", "www#46;a.b", " "]);
  });

  it("leaves out the edges of instances that were filtered out", () => {
    const graph = createApp({ modules: [holding("a", {}, [inject([], () => 1)])] }).graph();
    const instances = graph.instances.filter(({ type }) => type === "module");
    expect(toMermaid({ ...graph, instances })).to.equal('flowchart LR\n  n0["a"]\n');
  });

  it("refuses an app in place of its graph", () => {
    expect(() => toMermaid(createApp() as any)).to.throw("takes what app.graph() returns");
  });
});
