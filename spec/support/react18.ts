// Loaded by `npm run test:react18` alone. It lives here, where React would resolve to 19 without the redirect.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { sep } from "node:path";
import { version as react } from "react";
import { version as reactDom } from "react-dom";
import { version as server } from "react-dom/server";

const require = createRequire(import.meta.url);

before("React 18 is what import and require() give", () => {
  const required = (require("react") as { version: string }).version;
  for (const version of [react, reactDom, server, required]) assert.match(version, /^18\./);
});

after("no other React was loaded", () => {
  const files = Object.keys(require.cache).map((file) => file.replaceAll(sep, "/"));
  const others = files.filter((file) => /(?<!\/react18)\/node_modules\/react(-dom)?\//.test(file));
  assert.deepEqual(others, []);
});
