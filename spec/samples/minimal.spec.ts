import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect } from "chai";

describe("the minimal sample", () => {
  it("runs in Node and prints what its comments say", function () {
    this.timeout(60_000);
    const source = readFileSync("samples/minimal/index.ts", "utf8");
    const promised = [...source.matchAll(/^console\.log.*\/\/ (.*)$/gm)].map(([, line]) => line);
    const printed = execSync("npm run --silent --ignore-scripts minimal", { encoding: "utf8" });
    expect(promised).to.have.length(2);
    expect(printed.trim().split(/\r?\n/)).to.eql(promised);
  });
});
