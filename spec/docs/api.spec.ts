import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { readText, root } from "./pages.js";

describe("the API reference", () => {
  const reference = readText("docs/api.md");

  for (const report of readdirSync(join(root, "api"))) {
    it(`names every export in api/${report}`, () => {
      const exported = readText(`api/${report}`).matchAll(
        /^export (?:class|const|function|interface|type) (\w+)/gm,
      );
      const names = [...exported].map(([, name]) => name);
      expect(names).not.to.eql([]);
      expect(names.filter((name) => !new RegExp(`\`<?${name}\\b`).test(reference))).to.eql([]);
    });
  }
});
