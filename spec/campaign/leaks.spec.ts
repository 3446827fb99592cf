import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect } from "chai";

/** Runs a script in a process of its own, which must end by itself and print only JSON. */
async function run(script, ...args) {
  const flags = [
    "--expose-gc",
    // Optimised code lives in the heap too, and arrives over thousands of rounds.
    "--no-opt",
    "--import=./spec/support/register.js",
    "--conditions=modulist-source",
    "--disable-warning=DEP0180",
  ];
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [...flags, join(import.meta.dirname, "processes", script), ...args],
    {
      cwd: join(import.meta.dirname, "../.."),
      env: { ...process.env, NODE_ENV: "production", NODE_V8_COVERAGE: "" },
      timeout: 170_000,
    },
  );
  expect(stderr).to.equal("");
  return JSON.parse(stdout);
}

describe("what is left behind", function () {
  this.timeout(180_000);

  it("is no timer, effect or saga: the process exits after dispose", async () => {
    const { before, after } = await run("exit.ts");
    expect(before).to.be.at.least(7);
    expect(after).to.equal(0);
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
      expect(bytesPerRound).to.be.below(50);
    });
  }
});
