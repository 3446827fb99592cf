import { expect } from "chai";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";

const root = join(import.meta.dirname, "../..");

function lockfilesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === "package-lock.json") return [join(folder, entry.name)];
    const ours = entry.isDirectory() && !/^(node_modules$|dist$|\.)/.test(entry.name);
    return ours ? lockfilesIn(join(folder, entry.name)) : [];
  });
}

describe("the lockfiles", () => {
  for (const file of lockfilesIn(root)) {
    it(`${relative(root, file)} names no registry, so it installs from any`, () => {
      const addresses = readFileSync(file, "utf8").match(/"resolved": *"https?:[^"]*"/g) ?? [];
      const fix = "Rewrite it with: npm install --omit-lockfile-registry-resolved";
      expect(addresses.slice(0, 3), fix).to.deep.equal([]);
    });
  }
});
