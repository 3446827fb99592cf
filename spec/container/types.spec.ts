import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect } from "chai";

describe("classes in decorator syntax", function () {
  this.timeout(180_000);

  it("compile under strict", () => {
    const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
    const project = join(import.meta.dirname, "decorated");
    const { stdout, status } = spawnSync(process.execPath, [tsc, "-p", project], { encoding: "utf8" });
    expect([stdout, status]).to.eql(["", 0]);
  });
});
