import { readFileSync } from "node:fs";
import { join } from "node:path";

export const root = join(import.meta.dirname, "..");
export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** What users can import, with the paths that package.json gives each. */
export const entries = Object.entries(manifest.exports)
  .filter(([, target]) => target.types)
  .map(([subpath, target]) => ({
    subpath,
    specifier: manifest.name + subpath.slice(1),
    source: target["modulist-source"],
    module: target.import,
    types: target.types.import,
    commonJs: target.default,
    commonJsTypes: target.types.default,
  }));

/** The released commits, oldest first. Programs that were written against them must keep working. */
export const RELEASES = [
  "dcfe598b790211dac441b8e795d51f4802e2af6b",
  "7ff7158cb97d34afb4921932b8caa744cd0b808a",
];
