import { join } from "node:path";
import { expect } from "chai";
import { runInProduction } from "../support/production.js";

const run = (script, ...args) => runInProduction(join(import.meta.dirname, "processes", script), ...args);

describe("what is left behind", function () {
  this.timeout(180_000);

  it("is no timer, effect or saga: the process exits after dispose", async () => {
    const { before, after } = await run("exit.ts");
    expect(before).to.be.at.least(7);
    expect(after).to.equal(0);
  });

  it("is not the state that each component and watcher last read", async () => {
    const { shown, retained } = await run("reads.tsx");
    expect(shown).to.equal("1".repeat(50));
    // The store has the current state, and the one before it.
    expect(retained).to.equal(2);
  });

  it("is not what a component's earlier renders read", async () => {
    const { shown, retained } = await run("arguments.tsx");
    expect(shown).to.equal("100");
    // React has the last render, and the one before it.
    expect(retained).to.be.at.most(2);
  });

  it("is not what a selector's earlier runs read", async () => {
    const { read, retained } = await run("branches.ts");
    expect(read).to.equal(100);
    expect(retained).to.be.at.most(2);
  });

  for (const [what, cycles] of [
    ["keys", "loads and releases with ever-new keys"],
    ["factories", "loads and releases of ever-new factories and classes"],
    ["apps", "apps created and disposed"],
    ["children", "child apps created and disposed"],
  ]) {
    it(`is no memory, after 10,000 ${cycles}`, async () => {
      const { bytesPerRound, retained, sampled } = await run("leak.ts", what, "10000");
      expect([retained, sampled]).to.eql([0, 110]);
      // One entry a round in any Map, with its key, would be more.
      expect(bytesPerRound).to.be.below(30);
    });
  }
});
