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
