import { createRequire, register } from "node:module";
import { pathToFileURL } from "node:url";

register("./hooks.js", import.meta.url);

// Mocha tries require() before import(). That hides the real error of a spec that throws while it
// loads, and on Node 24 it bypasses ts-node. Sending both extensions to import() cures both.
const { extensions } = createRequire(import.meta.url);
for (const extension of [".ts", ".tsx"]) {
  extensions[extension] = (module, file) => {
    module.exports = import(pathToFileURL(file).href);
  };
}
