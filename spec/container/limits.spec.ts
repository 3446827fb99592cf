import { expect } from "chai";
import { createApp, inject, Modulist, own, provide, token } from "redux-modulist";
import { refusal } from "../module/support.js";

function chain(length, dependenciesOn, First = () => Modulist({ name: "m0" })) {
  let top = First;
  for (let at = 1; at < length; at++) top = inject(dependenciesOn(top), () => Modulist({ name: `m${at}` }));
  return top;
}

describe("the size of a graph", () => {
  it("may be a chain 10,000 deep", async () => {
    const app = createApp({ modules: [chain(10_000, (below) => [below])] });
    await app.start();
    const { instances } = app.graph();
    expect([instances.length, instances[0].label, instances.at(-1).label]).to.deep.equal([
      10_000,
      "m0",
      "m9999",
    ]);
    await app.dispose();
  });

  it("may hide a cycle 10,000 long, which is still found", () => {
    const Top = token("Top");
    const top = chain(
      10_000,
      (below) => [below],
      inject([Top], () => 1),
    );
    const error = refusal(() => createApp({ modules: [top], bindings: [provide(Top, top)] }), {
      code: "DEPENDENCY_CYCLE",
    });
    expect(error.path).to.have.length(10_001);
  });

  it("may lack a binding at each of 10,000 levels, which are all named, with the first 20 paths", () => {
    let count = 0;
    const top = chain(10_001, (below) => [below, token(`t${++count}`)]);
    const { problem } = refusal(() => createApp({ modules: [top] }), { code: "MISSING_BINDING" });
    const [names, ...paths] = problem.split("\n");
    expect([names.split(", ").length, paths.length]).to.eql([10_000, 20]);
  });

  it("grows in step with the modules that one factory wires by hand, which start in order", async () => {
    const started = [];
    const part = (at) =>
      Modulist({ name: "part", lifecycle: () => ({ init: async () => started.push(at) }) });
    const order = [...Array(1000).keys()];
    const app = createApp({ modules: [() => (order.forEach(part), Modulist({ name: "owner" }))] });
    await app.start();
    expect(started).to.eql(order);
    expect(app.graph().edges).to.have.length(1999);
  });

  it("may be a lattice of diamonds, in which each factory runs once", async () => {
    let runs = 0;
    let level = [];
    for (let depth = 0; depth < 100; depth++) {
      level = ["a", "b", "c"].map((side) => inject(level, () => (runs++, Modulist({ name: side + depth }))));
    }
    const app = createApp({ modules: level });
    await app.start();
    await app.dispose();
    expect(runs).to.equal(300);
  });

  it("lets own nest 32 deep, and no deeper", () => {
    const boot = (length) => createApp({ modules: [chain(length, (below) => [own(below)])] });
    expect(boot(33).graph().instances).to.have.length(33);
    refusal(() => boot(34), { code: "LIMIT_EXCEEDED" }, "32 deep");
  });

  it("lets one owner have 10,000 own instances, and no more", () => {
    const boot = (count) => createApp({ modules: [inject(Array(count).fill(own(() => 1)), () => 1)] });
    expect(boot(10_000).graph().instances).to.have.length(10_001);
    refusal(() => boot(10_001), { code: "LIMIT_EXCEEDED" });
  });

  it("is refused before any factory runs if own forks without bound", () => {
    const top = chain(
      30,
      (below) => [own(below), own(below)],
      () => expect.fail("It ran."),
    );
    refusal(() => createApp({ modules: [top] }), { code: "LIMIT_EXCEEDED" }, "10000 instances");
  });
});
